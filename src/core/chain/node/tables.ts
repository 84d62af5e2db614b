/**
 * Where a node keeps each of the ledger's tables. A query serves where it tells an absent row from a default one.
 * The rest is read from the module's store, by a one-byte prefix and the key.
 */
import { QueryAllBalancesRequest, QueryAllBalancesResponse } from 'cosmjs-types/cosmos/bank/v1beta1/query';
import { BadgesmithError } from '../../errors.js';
import { TABLES, type Table, type TableKeys, type TableValue } from '../../ledger/tables.js';
import { isAddress } from '../../protocol/addresses.js';
import { decode, encode } from '../../protocol/codec/protobuf.js';
import { QUERIES } from '../../protocol/queries.js';
import { MAX_UINT64 } from '../../protocol/ranges.js';
import type { Schema } from '../../protocol/schema/define.js';
import { type Coin, DynamicStoreValue } from '../../protocol/schema/index.js';
import type { NodeClient } from './client.js';

const PREFIXES = {
  holder: 0x02,
  nextCollectionId: 0x03,
  addressList: 0x06,
  approvalVersion: 0x0b,
  nextStoreId: 0x0e,
  dynamicStoreValue: 0x0f,
  quorumTime: 0x16,
};

const COINS_A_PAGE = 1000n;
const MAX_COIN_PAGES = 10;
const NO_COLLECTION = /invalid collection ?id/i;
/** Matches nothing: for a query that answers even when there is no row. */
const ALWAYS_ANSWERS = /(?!)/;

type Reader<T extends Table> = (node: NodeClient, key: TableKeys[T]) => Promise<TableValue<T> | undefined>;

const READERS: { readonly [T in Table]: Reader<T> } = {
  params: async (node) => (await ask(node, QUERIES.Params, {}))?.params,
  nextId: (node, [of]) => stored(node, of === 'collection' ? 'nextCollectionId' : 'nextStoreId', '', asCount),
  coins: readCoins,
  collection: async (node, [collectionId]) =>
    isId(collectionId)
      ? (await ask(node, QUERIES.GetCollection, { collectionId }, NO_COLLECTION))?.collection
      : undefined,
  holder: (node, key) => stored(node, 'holder', key.join('-'), as(TABLES.holder)),
  async supply(node, [collectionId]) {
    const stats = (await ask(node, QUERIES.GetCollectionStats, { collectionId }, NO_COLLECTION))?.stats;
    return stats && { balances: stats.balances };
  },
  approvalVersion: (node, [collectionId, approver, level, approvalId]) =>
    stored(node, 'approvalVersion', [collectionId, level, approver, approvalId].join('-'), asCount),
  async tracker(node, key) {
    const [collectionId, approverAddress, approvalId, amountTrackerId, approvalLevel, trackerType, approvedAddress] =
      key;
    const request = {
      collectionId,
      approverAddress,
      approvalId,
      amountTrackerId,
      approvalLevel,
      trackerType,
      approvedAddress,
    };
    return (await ask(node, QUERIES.GetApprovalTracker, request, /invalid request|not found/))?.tracker;
  },
  async leafUses(node, key) {
    const request = { ...approvalOf(key), challengeTrackerId: key[4], leafIndex: key[5] };
    return uses(await ask(node, QUERIES.GetChallengeTracker, request));
  },
  async voucherUses(node, key) {
    const request = { ...approvalOf(key), challengeTrackerId: key[4], signature: key[5] };
    return uses(await ask(node, QUERIES.GetETHSignatureTracker, request));
  },
  async vote(node, key) {
    const request = { ...approvalOf(key), proposalId: key[4], voterAddress: key[5] };
    return (await ask(node, QUERIES.GetVote, request, /not found/))?.vote;
  },
  quorumTime: (node, key) => stored(node, 'quorumTime', key.join('-'), as(TABLES.quorumTime)),
  addressList: (node, [listId]) => stored(node, 'addressList', listId, as(TABLES.addressList)),
  dynamicStore: async (node, [storeId]) =>
    isId(storeId) ? (await ask(node, QUERIES.GetDynamicStore, { storeId }, /not found/))?.store : undefined,
  async dynamicStoreValue(node, [storeId, address]) {
    if (!isId(storeId)) return undefined;
    const key = Buffer.concat([Buffer.alloc(8), Buffer.from(address)]);
    key.writeBigUInt64BE(BigInt(storeId));
    const entry = await stored(node, 'dynamicStoreValue', key, as(DynamicStoreValue));
    return entry && { value: entry.value };
  },
  async reservedAddress(node, [address]) {
    if (!isAddress(address)) return undefined;
    const answer = await ask(node, QUERIES.IsAddressReservedProtocol, { address });
    return answer?.isReservedProtocol ? { value: true } : undefined;
  },
};

export function readTable<T extends Table>(
  node: NodeClient,
  table: T,
  key: TableKeys[T],
): Promise<TableValue<T> | undefined> {
  return READERS[table](node, key);
}

function ask<Request, Response>(
  node: NodeClient,
  query: { path: string; request: Schema<Request>; response: Schema<Response> },
  request: Request,
  absent = ALWAYS_ANSWERS,
): Promise<Response | undefined> {
  return node.find(query.path, encode(query.request, request), as(query.response), absent);
}

async function stored<Value>(
  node: NodeClient,
  prefix: keyof typeof PREFIXES,
  key: string | Uint8Array,
  read: (bytes: Uint8Array) => Value,
): Promise<Value | undefined> {
  const fullKey = Buffer.concat([Uint8Array.of(PREFIXES[prefix]), Buffer.from(key)]);
  return (await node.query('/store/tokenization/key', fullKey, (bytes) => (bytes.length ? read(bytes) : undefined)))
    .value;
}

/** Anyone can send an address a thousand worthless denoms, so one page is not enough. */
async function readCoins(node: NodeClient, [address]: TableKeys['coins']): Promise<TableValue<'coins'> | undefined> {
  if (!isAddress(address)) return undefined;
  const coins: Coin[] = [];
  let key: Uint8Array | undefined;
  for (let page = 0; page < MAX_COIN_PAGES; page++) {
    const request = QueryAllBalancesRequest.fromPartial({ address, pagination: { key, limit: COINS_A_PAGE } });
    const { value } = await node.query(
      '/cosmos.bank.v1beta1.Query/AllBalances',
      QueryAllBalancesRequest.encode(request).finish(),
      (bytes) => QueryAllBalancesResponse.decode(bytes),
    );
    coins.push(...value.balances.map(({ denom, amount }) => ({ denom, amount: BigInt(amount) })));
    key = value.pagination?.nextKey;
    if (!key?.length) return coins.length > 0 ? { coins } : undefined;
  }
  throw new BadgesmithError('too_large', `${address} holds more than ${coins.length} kinds of coin.`, {
    hint: 'Badgesmith cannot work with this address. Use another.',
  });
}

function as<Value>(schema: Schema<Value>): (bytes: Uint8Array) => Value {
  return (bytes) => decode(schema, bytes, { skipUnknown: true });
}

/** Counters are stored as decimal text. */
function asCount(bytes: Uint8Array): { value: bigint } {
  return { value: BigInt(Buffer.from(bytes).toString()) };
}

function uses(answer: { numUsed: string } | undefined): { value: bigint } | undefined {
  const value = BigInt(answer?.numUsed ?? 0);
  return value > 0n ? { value } : undefined;
}

function approvalOf([collectionId, approverAddress, approvalLevel, approvalId]: TableKeys['vote']): Record<
  'collectionId' | 'approverAddress' | 'approvalLevel' | 'approvalId',
  string
> {
  return { collectionId, approverAddress, approvalLevel, approvalId };
}

/** Anything else makes the node's query panic. */
function isId(text: string): boolean {
  return /^[1-9]\d*$/.test(text) && BigInt(text) <= MAX_UINT64;
}
