/** Tokens, changes and events in the form that answers give them. */
import type { LedgerEvent } from '../ledger/outcome.js';
import type { StateReader } from '../ledger/tables.js';
import { PLAIN_TOKENS, tokenUnit } from '../ledger/units.js';
import { type DisplayAmount, displayCoin, toDecimal } from '../protocol/amounts.js';
import type { Balances } from '../protocol/balances.js';
import { FULL, formatIds, sameRanges } from '../protocol/ranges.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import { isoTime } from '../protocol/time.js';
import type { JsonObject } from '../text/json.js';
import { netChanges } from './net-changes.js';

export interface DisplayTokens {
  readonly collectionId: string;
  readonly tokenIds: string;
  /** Of each id. */
  readonly amount: string;
  readonly symbol: string;
  readonly baseAmount: string;
  /** Left out where they are owned for all time. */
  readonly ownershipTimes?: { start: string; end: string }[];
}

export type DisplayChanges = Record<string, { coins: DisplayAmount[]; tokens: DisplayTokens[] }>;

export function displayTokens(
  collectionId: bigint,
  collection: TokenCollection | undefined,
  balances: Balances,
): DisplayTokens[] {
  return balances.map(({ amount, tokenIds, ownershipTimes }) => {
    const { symbol, decimals } = collection ? tokenUnit(collection, tokenIds) : PLAIN_TOKENS;
    const times = ownershipTimes.map(({ start, end }) => ({ start: isoTime(start), end: isoTime(end) }));
    return {
      collectionId: collectionId.toString(),
      tokenIds: formatIds(tokenIds),
      amount: toDecimal(amount, decimals),
      symbol,
      baseAmount: amount.toString(),
      ...(!sameRanges(ownershipTimes, FULL) && { ownershipTimes: times }),
    };
  });
}

export function displayChanges(state: StateReader, events: readonly LedgerEvent[]): DisplayChanges {
  const entries = netChanges(state, events).map(({ address, coins, tokens }) => [
    address,
    {
      coins: coins.map(displayCoin),
      tokens: tokens.flatMap(({ collectionId, balances }) => tokensIn(state, collectionId, balances)),
    },
  ]);
  return Object.fromEntries(entries);
}

export function displayEvent(state: StateReader, event: LedgerEvent): JsonObject {
  if (event.type === 'coins') return { ...event, ...displayCoin(event) };
  if (event.type !== 'tokens') return withDecimalStrings(event);
  const { collectionId, balances, approvalsUsed: _listedApart, ...parties } = event;
  return { ...parties, tokens: tokensIn(state, collectionId, balances) };
}

/** Each approval once, however many legs used it. */
export function displayApprovalsUsed(events: readonly LedgerEvent[]): JsonObject[] {
  const used = events.flatMap((event) =>
    event.type === 'tokens'
      ? event.approvalsUsed.map((approval) => withDecimalStrings({ collectionId: event.collectionId, ...approval }))
      : [],
  );
  return [...new Map(used.map((approval) => [JSON.stringify(approval), approval])).values()];
}

function tokensIn(state: StateReader, collectionId: bigint, balances: Balances): DisplayTokens[] {
  return displayTokens(collectionId, state.get('collection', [collectionId.toString()]), balances);
}

function withDecimalStrings(flat: object): JsonObject {
  return Object.fromEntries(
    Object.entries(flat).map(([key, value]) => [key, typeof value === 'bigint' ? value.toString() : value]),
  );
}
