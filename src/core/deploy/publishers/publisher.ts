export interface PublicFile {
  /** Its path in the folder, with `/` between the parts. */
  readonly name: string;
  /** Its media type. */
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** Storage for folders of files. A folder's URI follows from its content, so to publish it twice changes nothing. */
export interface Publisher {
  /** The URI that the folder has or would have, without a trailing slash. */
  locate(files: readonly PublicFile[]): Promise<string>;
  /** Stores the folder, and gives that URI. */
  publish(files: readonly PublicFile[]): Promise<string>;
}

export function urlPath(name: string): string {
  return name.split('/').map(encodeURIComponent).join('/');
}

export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}
