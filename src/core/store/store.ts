/**
 * Text by folder and name, with locks. Names are made of `a-z 0-9 _ -`; a folder is such names joined by `/`.
 * Use it through `defineRecords`, which adds safe names, types and format versions.
 */
export interface Store {
  read(folder: string, name: string): Promise<string | undefined>;
  /** Whole or not at all, and durable once it returns. */
  write(folder: string, name: string, text: string): Promise<void>;
  remove(folder: string, name: string): Promise<void>;
  /** The names directly in a folder. */
  list(folder: string): Promise<string[]>;
  /** Removes a folder and all below it. */
  clear(folder: string): Promise<void>;
  /**
   * Runs `work` while nobody else who shares the store holds this lock. It is not re-entrant.
   * The lock of a process that died is free again after some seconds.
   */
  withLock<T>(name: string, work: () => Promise<T>, options?: LockOptions): Promise<T>;
  /** Where an entry is, for a message to the operator. */
  locate(folder: string, name: string): string;
  close(): Promise<void>;
}

export interface LockOptions {
  /** How long to wait before failing with the code `busy`. */
  readonly waitMs?: number;
}
