/** Token amounts, ids and times, put into words. */
import { formatAmount, type Unit } from '../protocol/amounts.js';
import type { Balances } from '../protocol/balances.js';
import { coinBySymbol, coinOf } from '../protocol/coins.js';
import {
  FULL,
  formatIds,
  intersectRanges,
  MAX_UINT64,
  mergeRanges,
  type Ranges,
  sameRanges,
} from '../protocol/ranges.js';
import type { AliasPath, ConversionWithoutDenom, TokenCollection, UintRange } from '../protocol/schema/index.js';
import { formatTime } from '../protocol/time.js';
import { listOf, quote } from '../text/quote.js';
import { backingOf } from './paths.js';

export const PLAIN_TOKENS: Unit = { symbol: 'tokens', decimals: 0 };

/** No amount has more digits. */
const MOST_DECIMALS = 77n;
const ITEMS_SHOWN = 4;

/** A time before April 1970 is meant as a plain number, not as a date. */
const FIRST_DATE = 10n ** 10n;

/**
 * What amounts of some tokens are shown in: the backing coin or an alias's display unit, where one token is one of its
 * base units, and else plain tokens. Such a unit names one token id. Without `tokenIds`, it is the collection's only one.
 */
export function tokenUnit(collection: TokenCollection, tokenIds?: Ranges): Unit {
  const meant = tokenIds && (isOneId(tokenIds) ? tokenIds : intersectRanges(tokenIds, collection.validTokenIds));
  const fits = (conversion: ConversionWithoutDenom | undefined): boolean => {
    const [tokens, ...others] = conversion?.sideB ?? [];
    if (!tokens || others.length > 0 || tokens.amount !== conversion?.sideA?.amount) return false;
    return isOneId(tokens.tokenIds) && sameRanges(tokens.tokenIds, meant ?? tokens.tokenIds);
  };
  const backing = backingOf(collection)?.conversion;
  if (backing?.sideA && fits(backing)) {
    const { symbol, decimals } = coinOf(backing.sideA.denom);
    return { symbol, decimals };
  }
  const aliases = collection.aliasPaths.filter(({ conversion }) => fits(conversion));
  const named = new Set(aliases.map(({ conversion }) => conversion?.sideB[0]?.tokenIds[0]?.start));
  return aliases[0] && named.size === 1 ? displayUnit(aliases[0]) : PLAIN_TOKENS;
}

/** An alias that borrows the symbol of a real coin must not pass for that coin. */
function displayUnit({ denomUnits }: AliasPath): Unit {
  const unit = denomUnits.find(({ isDefaultDisplay }) => isDefaultDisplay) ?? denomUnits[0];
  if (!unit?.symbol || unit.decimals > MOST_DECIMALS || coinBySymbol(unit.symbol)) return PLAIN_TOKENS;
  const symbol = /^[\w.-]{1,32}$/.test(unit.symbol) ? unit.symbol : quote(unit.symbol, 32);
  return { symbol, decimals: Number(unit.decimals) };
}

/** "100 USDC", "3 tokens" or "1 token". */
export function formatTokens(amount: bigint, unit: Unit): string {
  return unit === PLAIN_TOKENS && amount === 1n ? '1 token' : formatAmount(amount, unit);
}

/** Balances for a sentence: "100 USDC", or "2 of token 7 and 1 of each of tokens 8-9 owned from 2030-01-01 00:00 UTC on". */
export function formatBalances(balances: Balances, collection: TokenCollection): string {
  if (balances.length === 0) return formatTokens(0n, tokenUnit(collection, collection.validTokenIds));
  return formatSome(balances, ({ amount, tokenIds, ownershipTimes }) => {
    const when = sameRanges(ownershipTimes, FULL) ? '' : ` owned ${formatTimes(ownershipTimes)}`;
    const single = isOneId(tokenIds);
    const unit = single ? tokenUnit(collection, tokenIds) : PLAIN_TOKENS;
    const saysWhich = unit !== PLAIN_TOKENS || (single && sameRanges(tokenIds, collection.validTokenIds));
    if (saysWhich) return `${formatTokens(amount, unit)}${when}`;
    return `${amount} of ${single ? '' : 'each of '}${formatTokenIds(tokenIds)}${when}`;
  });
}

/** "token 7", "tokens 1-5, 9" or "all tokens". */
export function formatTokenIds(tokenIds: Ranges): string {
  const merged = mergeRanges(tokenIds);
  if (merged.length === 0) return 'no tokens';
  if (sameRanges(merged, FULL)) return 'all tokens';
  const more = merged.length > ITEMS_SHOWN ? ' and others' : '';
  return `${isOneId(merged) ? 'token' : 'tokens'} ${formatIds(merged.slice(0, ITEMS_SHOWN))}${more}`;
}

/** "from 2030-01-01 00:00 UTC to 2030-02-01 00:00 UTC", "until …", "at all times". */
export function formatTimes(times: Ranges): string {
  const moment = (time: bigint): string => (time < FIRST_DATE ? `time ${time}` : formatTime(time));
  const period = ({ start, end }: UintRange): string => {
    if (start <= 1n) return end >= MAX_UINT64 ? 'at all times' : `until ${moment(end)}`;
    if (start === end) return `at ${moment(start)}`;
    return end >= MAX_UINT64 ? `from ${moment(start)} on` : `from ${moment(start)} to ${moment(end)}`;
  };
  return formatSome(mergeRanges(times), period) || 'at no time';
}

/** The first few items as prose, and a count of the rest. */
export function formatSome<Item>(items: readonly Item[], format: (item: Item) => string): string {
  const shown = items.slice(0, ITEMS_SHOWN).map(format);
  return listOf(items.length > ITEMS_SHOWN ? [...shown, `${items.length - ITEMS_SHOWN} more`] : shown);
}

function isOneId(tokenIds: Ranges): boolean {
  return tokenIds.length === 1 && tokenIds[0]?.start === tokenIds[0]?.end;
}
