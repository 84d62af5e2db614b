/**
 * The sandbox's state as a map of text, with changes that commit whole or not at all.
 *
 * Each entry is a record of its own, so a call costs the same however many there are. A commit is the one write of
 * the head, which holds the changed entries as a journal. The next commit first copies that journal out to the
 * records, which can be repeated after a crash. So the state is always the records overlaid with the journal.
 */
import { z } from 'zod';
import type { Services } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { defineRecords, type Records } from '../../store/records.js';

const Head = z.object({
  scope: z.string(),
  height: z.int().nonnegative(),
  /** How far the clock has been moved ahead of the wall clock. */
  offsetMs: z.int().nonnegative(),
  /** The clock's last reading, below which it never falls. */
  lastTime: z.int().nonnegative(),
  /** An entry that was deleted is null. */
  journal: z.array(z.tuple([z.string(), z.string().nullable()])),
});
type Head = z.infer<typeof Head>;

const heads = defineRecords({ kind: 'sandbox', format: 1, schema: Head });
const entries = defineRecords({ kind: 'sandbox-state', format: 1, schema: z.string() });
const HEAD = 'head';

export type StorageServices = Pick<Services, 'store' | 'now' | 'randomBytes'>;

export interface Snapshot {
  readonly height: bigint;
  readonly time: bigint;
  get(id: string): Promise<string | undefined>;
}

export interface Change {
  /** An entry with no value is deleted. */
  readonly entries?: ReadonlyMap<string, string | undefined>;
  readonly addsBlock?: boolean;
  readonly advanceMs?: bigint;
}

export class SandboxStorage {
  readonly #services: StorageServices;
  readonly #heads: Records<Head>;

  constructor(services: StorageServices) {
    this.#services = services;
    this.#heads = heads(services.store);
  }

  /** Writes nothing, even where there is no sandbox yet. */
  async snapshot(): Promise<Snapshot> {
    return this.#view(await this.#head());
  }

  /** Names this life of the sandbox, from its first use or a reset to the next reset. */
  async scope(): Promise<string> {
    const head = (await this.#head()) ?? (await this.#heads.withLock(HEAD, () => this.#headOrNew()));
    return head.scope;
  }

  /** Runs `work` alone among all who share the store. It may commit once. */
  exclusively<T>(work: (state: Snapshot, commit: (change: Change) => Promise<void>) => Promise<T>): Promise<T> {
    return this.#heads.withLock(HEAD, async () => {
      const head = await this.#headOrNew();
      const state = this.#view(head);
      return work(state, (change) => this.#commit(head, state.time, change));
    });
  }

  reset(): Promise<void> {
    return this.#heads.withLock(HEAD, async () => {
      await this.#begin();
      await entries(this.#services.store).clear();
    });
  }

  #head(): Promise<Head | undefined> {
    return this.#heads.get(HEAD).catch(suggestReset);
  }

  async #headOrNew(): Promise<Head> {
    return (await this.#head()) ?? this.#begin();
  }

  async #begin(): Promise<Head> {
    const scope = `sandbox-${Buffer.from(this.#services.randomBytes(8)).toString('hex')}`;
    const head = { scope, height: 0, offsetMs: 0, lastTime: 0, journal: [] };
    await this.#heads.put(HEAD, head);
    return head;
  }

  #view(head: Head | undefined): Snapshot {
    const journal = new Map(head?.journal);
    const records = head && entries(this.#services.store, head.scope);
    return {
      height: BigInt(head?.height ?? 0),
      time: BigInt(Math.max(Math.floor(this.#services.now()) + (head?.offsetMs ?? 0), head?.lastTime ?? 0)),
      get: async (id) => (journal.has(id) ? (journal.get(id) ?? undefined) : records?.get(id).catch(suggestReset)),
    };
  }

  async #commit(head: Head, time: bigint, change: Change): Promise<void> {
    const records = entries(this.#services.store, head.scope);
    const leaving = head.journal.filter(([id]) => !change.entries?.has(id));
    await Promise.all(leaving.map(([id, text]) => (text === null ? records.remove(id) : records.put(id, text))));
    const advanceMs = Number(change.advanceMs ?? 0n);
    await this.#heads.put(HEAD, {
      scope: head.scope,
      height: head.height + (change.addsBlock ? 1 : 0),
      offsetMs: head.offsetMs + advanceMs,
      lastTime: Number(time) + advanceMs,
      journal: [...(change.entries ?? [])].map(([id, text]) => [id, text ?? null]),
    });
  }
}

/** Play money is not worth a backup, so the way out of a damaged sandbox is simpler than for other records. */
export function suggestReset(error: unknown): never {
  if (!(error instanceof BadgesmithError) || error.code !== 'corrupt_record') throw error;
  throw new BadgesmithError(error.code, error.message, {
    hint: 'It was kept as it is. The sandbox tool with action "reset" starts an empty sandbox.',
  });
}
