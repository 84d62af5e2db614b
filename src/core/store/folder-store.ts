import { readFileSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import writeFileAtomic from 'write-file-atomic';
import { BadgesmithError, systemErrorCode } from '../errors.js';
import { fingerprint } from '../protocol/hash.js';
import type { LockOptions, Store } from './store.js';
import { busy, DEFAULT_LOCK_WAIT_MS, Turns } from './turns.js';

const EXTENSION = '.json';
const LOCK_STALE_MS = 10_000;
const LOCK_RENEWAL_MS = 1000;
const LOCK_POLL_MS = 15;

/** One file an entry, readable by its owner alone. Several processes may share the folder. */
export class FolderStore implements Store {
  readonly #root: string;
  readonly #turns = new Turns();

  constructor(root: string) {
    this.#root = root;
  }

  /** Records are small, and four trips through the thread pool cost far more than the read itself. */
  async read(folder: string, name: string): Promise<string | undefined> {
    try {
      return readFileSync(this.locate(folder, name), 'utf8');
    } catch (error) {
      return this.#ifMissing(error, undefined);
    }
  }

  async write(folder: string, name: string, text: string): Promise<void> {
    await this.#makeFolder(folder);
    await writeFileAtomic(this.locate(folder, name), text, { mode: 0o600 }).catch((error) => this.#fail(error));
  }

  remove(folder: string, name: string): Promise<void> {
    return rm(this.locate(folder, name), { force: true }).catch((error) => this.#fail(error));
  }

  async list(folder: string): Promise<string[]> {
    const files = await readdir(join(this.#root, folder)).catch((error) => this.#ifMissing<string[]>(error, []));
    return files.filter((file) => file.endsWith(EXTENSION)).map((file) => file.slice(0, -EXTENSION.length));
  }

  clear(folder: string): Promise<void> {
    return rm(join(this.#root, folder), { recursive: true, force: true }).catch((error) => this.#fail(error));
  }

  withLock<T>(name: string, work: () => Promise<T>, options: LockOptions = {}): Promise<T> {
    const waitMs = options.waitMs ?? DEFAULT_LOCK_WAIT_MS;
    const giveUpAt = performance.now() + waitMs;
    return this.#turns.take(name, waitMs, async () => {
      const release = await this.#acquire(name, giveUpAt);
      try {
        return await work();
      } finally {
        await release();
      }
    });
  }

  locate(folder: string, name: string): string {
    return join(this.#root, folder, name + EXTENSION);
  }

  async close(): Promise<void> {}

  async #acquire(name: string, giveUpAt: number): Promise<() => Promise<void>> {
    await this.#makeFolder('locks');
    const path = join(this.#root, 'locks', fingerprint(name));
    do {
      // Two waiters who both found a dead holder's lock stale could each remove it and each take it,
      // so a second, momentary lock lets only one try at a time.
      const leaveGate = await this.#tryLock(`${path}-gate`);
      const release = leaveGate && (await this.#tryLock(path).finally(leaveGate));
      if (release) return release;
      await sleep(LOCK_POLL_MS);
    } while (performance.now() < giveUpAt);
    throw busy();
  }

  async #tryLock(path: string): Promise<(() => Promise<void>) | undefined> {
    let lost = false;
    const onCompromised = (): void => {
      lost = true;
    };
    try {
      const release = await lock(path, {
        realpath: false,
        stale: LOCK_STALE_MS,
        update: LOCK_RENEWAL_MS,
        onCompromised,
      });
      return async () => (lost ? undefined : release());
    } catch (error) {
      return systemErrorCode(error) === 'ELOCKED' ? undefined : this.#fail(error);
    }
  }

  async #makeFolder(folder: string): Promise<void> {
    await mkdir(join(this.#root, folder), { recursive: true, mode: 0o700 }).catch((error) => this.#fail(error));
  }

  #ifMissing<T>(error: unknown, fallback: T): T {
    return systemErrorCode(error) === 'ENOENT' ? fallback : this.#fail(error);
  }

  #fail(cause: unknown): never {
    const code = systemErrorCode(cause);
    if (!code) throw cause;
    throw new BadgesmithError('store_unavailable', `The data folder ${this.#root} cannot be used (${code}).`, {
      cause,
      path: 'BADGESMITH_HOME',
      hint: 'Point BADGESMITH_HOME at a folder that this user can write to and that has free space.',
    });
  }
}
