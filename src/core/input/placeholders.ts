/** The official builder's stand-ins for metadata and images that are yet to be uploaded. */
import type { JsonObject } from '../text/json.js';

export const isPlaceholder = (uri: string): boolean => uri.startsWith('ipfs://METADATA_');
export const isImagePlaceholder = (link: string): boolean => /^IMAGE_\d+$/.test(link);

/** The content that a stand-in URI has in `_meta`. A range's URI ends in `/{id}`, which its key lacks. */
export function placeholderAt(
  placeholders: Readonly<Record<string, JsonObject>> = {},
  uri = '',
): JsonObject | undefined {
  const key = [uri, uri.replace(/\/\{id\}$/, '')].find((each) => Object.hasOwn(placeholders, each));
  return key === undefined ? undefined : placeholders[key];
}
