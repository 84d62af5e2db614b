import { z } from 'zod';
import { absolutePath } from '../core/settings/general.js';
import { FolderStore } from '../core/store/folder-store.js';
import { defineRecords, type Records } from '../core/store/records.js';

export interface KVStoreSetOptions {
  readonly ttlSeconds?: number;
}

/** Where conversations are kept, by session id. */
export interface KVStore {
  get(key: string): Promise<string | null>;
  set(key: string, value: string, options?: KVStoreSetOptions): Promise<void>;
  delete(key: string): Promise<void>;
}

const Entry = z.object({ value: z.string(), expiresAt: z.number().optional() });
type Entry = z.infer<typeof Entry>;

function entryOf(value: string, { ttlSeconds }: KVStoreSetOptions = {}): Entry {
  return { value, expiresAt: ttlSeconds ? Date.now() + ttlSeconds * 1000 : undefined };
}

function hasExpired({ expiresAt = Number.POSITIVE_INFINITY }: Entry): boolean {
  return expiresAt <= Date.now();
}

export class MemoryStore implements KVStore {
  readonly #entries = new Map<string, Entry>();

  async get(key: string): Promise<string | null> {
    const entry = this.#entries.get(key);
    return entry && !hasExpired(entry) ? entry.value : null;
  }

  async set(key: string, value: string, options?: KVStoreSetOptions): Promise<void> {
    for (const [name, entry] of this.#entries) if (hasExpired(entry)) this.#entries.delete(name);
    this.#entries.set(key, entryOf(value, options));
  }

  async delete(key: string): Promise<void> {
    this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }
}

export interface FileStoreOptions {
  /** Default: `~/.bitbadges/agent-sessions`. */
  readonly dir?: string;
}

/** The folder holds nothing else, so its records need no folder of their own. */
const entryRecords = defineRecords({ kind: '.', format: 1, schema: Entry });

/** One file a key, written whole or not at all and readable by its owner alone. A key may be any text. */
export class FileStore implements KVStore {
  readonly #records: Records<Entry>;

  constructor({ dir = '~/.bitbadges/agent-sessions' }: FileStoreOptions = {}) {
    this.#records = entryRecords(new FolderStore(absolutePath(dir)));
  }

  async get(key: string): Promise<string | null> {
    const entry = await this.#records.get(key);
    if (!entry || !hasExpired(entry)) return entry?.value ?? null;
    await this.delete(key);
    return null;
  }

  set(key: string, value: string, options?: KVStoreSetOptions): Promise<void> {
    return this.#records.put(key, entryOf(value, options));
  }

  delete(key: string): Promise<void> {
    return this.#records.remove(key);
  }
}
