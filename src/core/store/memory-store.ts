import type { LockOptions, Store } from './store.js';
import { DEFAULT_LOCK_WAIT_MS, Turns } from './turns.js';

/** A store that lives and dies with its process. */
export class InMemoryStore implements Store {
  readonly #folders = new Map<string, Map<string, string>>();
  readonly #turns = new Turns();

  async read(folder: string, name: string): Promise<string | undefined> {
    return this.#folders.get(folder)?.get(name);
  }

  async write(folder: string, name: string, text: string): Promise<void> {
    this.#folders.set(folder, (this.#folders.get(folder) ?? new Map()).set(name, text));
  }

  async remove(folder: string, name: string): Promise<void> {
    this.#folders.get(folder)?.delete(name);
  }

  async list(folder: string): Promise<string[]> {
    return [...(this.#folders.get(folder)?.keys() ?? [])];
  }

  async clear(folder: string): Promise<void> {
    for (const path of this.#folders.keys()) if (`${path}/`.startsWith(`${folder}/`)) this.#folders.delete(path);
  }

  withLock<T>(name: string, work: () => Promise<T>, options: LockOptions = {}): Promise<T> {
    return this.#turns.take(name, options.waitMs ?? DEFAULT_LOCK_WAIT_MS, work);
  }

  locate(folder: string, name: string): string {
    return `${folder}/${name} in memory`;
  }

  async close(): Promise<void> {}
}
