/** The sandbox as the agent sees it: the creator has play money, and live collections can be brought in. */
import { z } from 'zod';
import type { ChainServices } from '../core/chain/open-chain.js';
import { Sandbox } from '../core/chain/sandbox/sandbox.js';
import type { Context } from '../core/context.js';
import { BadgesmithError } from '../core/errors.js';
import { callApi } from '../core/indexer/api.js';
import { readInput } from '../core/input/read-input.js';
import type { Table, TableKeys, TableValue } from '../core/ledger/tables.js';
import { assertReadable } from '../core/protocol/codec/read-json.js';
import { COINS } from '../core/protocol/coins.js';
import type { TokenCollection } from '../core/protocol/schema/index.js';
import { messageOf } from './errors.js';
import type { OnChainSnapshotFetcher } from './options.js';

export const PLAY_MONEY = 10n ** 36n;

/** Beside live collections, a new one takes an id that none of them has. */
const FIRST_OWN_ID = 1_000_000_000n;

export interface Cast {
  creator(): string;
  /** Undefined where there is no source of live collections. */
  readonly liveCollection: ((id: string) => Promise<TokenCollection | undefined>) | undefined;
}

export class Stage extends Sandbox {
  readonly #cast: Cast;
  readonly #live = new Map<string, TokenCollection | undefined>();

  constructor(services: ChainServices, cast: Cast) {
    super(services);
    this.#cast = cast;
  }

  override async read<T extends Table>(table: T, key: TableKeys[T]): Promise<TableValue<T> | undefined> {
    return ((await this.#staged(table, key[0] ?? '')) as TableValue<T> | undefined) ?? super.read(table, key);
  }

  async #staged(table: Table, id: string): Promise<unknown> {
    const { creator, liveCollection } = this.#cast;
    if (table === 'coins' && id === creator())
      return { coins: COINS.map(({ denom }) => ({ denom, amount: PLAY_MONEY })) };
    if (!liveCollection) return undefined;
    if (table === 'nextId' && id === 'collection') return { value: FIRST_OWN_ID };
    if (table !== 'collection' || id === '0' || BigInt(id) >= FIRST_OWN_ID) return undefined;
    if (!this.#live.has(id)) this.#live.set(id, await liveCollection(id));
    return this.#live.get(id);
  }
}

/** From the caller's fetcher if there is one, else from the hosted API. */
export async function fetchLiveCollection(
  context: Context,
  id: string,
  fetchCollection: OnChainSnapshotFetcher = (wanted) => fromApi(context, wanted),
): Promise<TokenCollection | undefined> {
  const json = await (async () => fetchCollection(id))().catch((error: unknown) => {
    throw new BadgesmithError('network_error', `Collection ${id} could not be fetched: ${messageOf(error)}`);
  });
  if (json === null || json === undefined) return undefined;
  const subject = await readInput(context, json, { offline: true });
  if (subject.kind !== 'collection') {
    throw new BadgesmithError('invalid_input', `What was fetched as collection ${id} is a transaction.`);
  }
  assertReadable(subject.problems);
  return { ...subject.collection, collectionId: BigInt(id) };
}

function fromApi(context: Context, id: string): Promise<unknown> {
  return callApi(context, { path: `/collection/${id}` }, z.object({ collection: z.unknown() })).then(
    ({ collection }) => collection,
    (error: unknown) => (error instanceof BadgesmithError && error.code === 'not_found' ? null : Promise.reject(error)),
  );
}
