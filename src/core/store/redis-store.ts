import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { BadgesmithError } from '../errors.js';
import { fingerprint } from '../protocol/hash.js';
import { RedisConnection } from './redis-connection.js';
import type { LockOptions, Store } from './store.js';
import { busy, DEFAULT_LOCK_WAIT_MS, Turns } from './turns.js';

const DATA = 'badgesmith:data:';
const LOCKS = 'badgesmith:lock:';
const LEASE_MS = 10_000;
const RENEWALS_A_LEASE = 5;
const LOCK_POLL_MS = 10;

/** KEYS are a target and then some locks; ARGV is those locks' owners, a command and its arguments after the key. */
const IF_STILL_HELD = `
for i = 2, #KEYS do
  if redis.call('GET', KEYS[i]) ~= ARGV[i - 1] then return 0 end
end
redis.call(ARGV[#KEYS], KEYS[1], unpack(ARGV, #KEYS + 1))
return 1`;

interface Lease {
  readonly key: string;
  readonly owner: string;
  released: boolean;
}

/** One hash a folder. Any number of replicas may share it. */
export class RedisStore implements Store {
  readonly #redis: RedisConnection;
  readonly #leaseMs: number;
  readonly #turns = new Turns();
  /** The locks inside which the running code was started. */
  readonly #held = new AsyncLocalStorage<readonly Lease[]>();

  /** `leaseMs` is how long a lock outlives a holder that has died. */
  constructor(url: string, leaseMs = LEASE_MS) {
    this.#redis = new RedisConnection(url);
    this.#leaseMs = leaseMs;
  }

  async read(folder: string, name: string): Promise<string | undefined> {
    return (await this.#redis.send<string | null>('HGET', DATA + folder, name)) ?? undefined;
  }

  write(folder: string, name: string, text: string): Promise<void> {
    return this.#change('HSET', DATA + folder, name, text);
  }

  remove(folder: string, name: string): Promise<void> {
    return this.#change('HDEL', DATA + folder, name);
  }

  list(folder: string): Promise<string[]> {
    return this.#redis.send('HKEYS', DATA + folder);
  }

  async clear(folder: string): Promise<void> {
    await this.#change('UNLINK', DATA + folder);
    let cursor = '0';
    do {
      const scan = ['SCAN', cursor, 'MATCH', `${DATA}${folder}/*`, 'COUNT', '1000'];
      const [next, keys] = await this.#redis.send<[string, string[]]>(...scan);
      await Promise.all(keys.map((key) => this.#change('UNLINK', key)));
      cursor = next;
    } while (cursor !== '0');
  }

  withLock<T>(name: string, work: () => Promise<T>, options: LockOptions = {}): Promise<T> {
    const waitMs = options.waitMs ?? DEFAULT_LOCK_WAIT_MS;
    const giveUpAt = performance.now() + waitMs;
    return this.#turns.take(name, waitMs, async () => {
      const lease = await this.#acquire(name, giveUpAt);
      // If Redis is away, the lease runs out by itself, and the next write finds that out.
      const onLease = (command: string, ...args: string[]): Promise<boolean> =>
        this.#ifStillHeld([lease], command, lease.key, args).catch(() => false);
      const renewal = setInterval(() => onLease('PEXPIRE', `${this.#leaseMs}`), this.#leaseMs / RENEWALS_A_LEASE);
      renewal.unref();
      try {
        return await this.#held.run([...this.#leases(), lease], work);
      } finally {
        clearInterval(renewal);
        lease.released = true;
        await onLease('DEL');
      }
    });
  }

  locate(folder: string, name: string): string {
    return `${name} in the hash ${DATA}${folder} of ${this.#redis.place}`;
  }

  async close(): Promise<void> {
    this.#redis.close();
  }

  async #acquire(name: string, giveUpAt: number): Promise<Lease> {
    const lease = { key: LOCKS + fingerprint(name), owner: randomUUID(), released: false };
    do {
      if (await this.#redis.send('SET', lease.key, lease.owner, 'NX', 'PX', `${this.#leaseMs}`)) return lease;
      await sleep(LOCK_POLL_MS);
    } while (performance.now() < giveUpAt);
    throw busy();
  }

  /** A holder that stalled past its lease may have a successor. Redis itself refuses its writes, so no race is left. */
  async #change(command: string, key: string, ...args: string[]): Promise<void> {
    if (await this.#ifStillHeld(this.#leases(), command, key, args)) return;
    throw new BadgesmithError('store_unavailable', 'This call was stalled until its lock ran out, so it was stopped.', {
      hint: 'Repeat the same call, with the same idempotencyKey if it has one.',
    });
  }

  async #ifStillHeld(leases: readonly Lease[], command: string, key: string, args: string[]): Promise<boolean> {
    const keys = [key, ...leases.map((lease) => lease.key)];
    const values = [...leases.map((lease) => lease.owner), command, ...args];
    return (await this.#redis.send('EVAL', IF_STILL_HELD, `${keys.length}`, ...keys, ...values)) === 1;
  }

  #leases(): Lease[] {
    return this.#held.getStore()?.filter((lease) => !lease.released) ?? [];
  }
}
