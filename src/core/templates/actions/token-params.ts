/** Which tokens, and how many, a call means where it leaves that out. */

import type { Context } from '../../context.js';
import { invalidInput } from '../../errors.js';
import { formatTokenIds, PLAIN_TOKENS, tokenUnit } from '../../ledger/units.js';
import { formatAmount, parseAmount, type Unit } from '../../protocol/amounts.js';
import {
  countPoints,
  FULL,
  includesPoint,
  intersectRanges,
  type Ranges,
  sameRanges,
  span,
} from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { flag } from '../parts/params.js';
import { allAlike, soleId } from '../parts/reading.js';

export function holdsUniqueTokens(collection: TokenCollection): boolean {
  return collection.invariants?.maxSupplyPerId === 1n;
}

/** Only a unique token has just one possible amount. */
export function requiredAmount(typed: string | undefined, collection: TokenCollection | undefined): string {
  if (typed !== undefined) return typed;
  if (collection && holdsUniqueTokens(collection)) return '1';
  throw invalidInput('params.amount', 'it is required.', 'Say how many tokens.');
}

export function chosenIds(given: Ranges | undefined, collection: TokenCollection | undefined): Ranges {
  const valid = collection?.validTokenIds;
  if (given) return valid && sameRanges(given, FULL) ? valid : given;
  if (valid && soleId(valid) !== undefined) return valid;
  const cause = valid ? `the collection has ${formatTokenIds(valid)}.` : 'it is required.';
  throw invalidInput('params.tokenIds', cause, 'Say which, as in "7", "1-5" or "all".');
}

export const BARE_NUMBER =
  'A bare number is base units unless baseUnits is false; with the symbol it is display units.';

export const baseUnits = flag(
  'Whether a bare number of tokens counts base units. Default: true in build, as in the official command line, and false in build_action.',
);

/** For the templates that the official command line also has: it counts tokens in base units, and scripts rely on it. */
export function tokenCount(
  typed: string,
  unit: Unit,
  { path, inBaseUnits }: { path: string; inBaseUnits: boolean | undefined },
  context: Context,
): bigint {
  if (inBaseUnits === false || unit.decimals === 0 || /\p{L}/u.test(typed)) return parseAmount(typed, unit, path);
  const inDisplayUnits = `Write "${typed.trim().slice(0, 40)} ${unit.symbol}" to mean whole ${unit.symbol}.`;
  if (typed.includes('.'))
    throw invalidInput(path, 'a bare number here counts base units, which have no fractions.', inDisplayUnits);
  const amount = parseAmount(typed, PLAIN_TOKENS, path);
  const message = `${path} was read as ${amount} base units, which is ${formatAmount(amount, unit)}. ${inDisplayUnits}`;
  if (!inBaseUnits) context.warn({ code: 'amount_in_base_units', message });
  return amount;
}

/** What an amount of each of some tokens is typed in. With no ids, any of the collection's may be meant. */
export function unitOf(collection: TokenCollection | undefined, tokenIds: Ranges = FULL): Unit {
  if (!collection || holdsUniqueTokens(collection)) return PLAIN_TOKENS;
  const ids = intersectRanges(tokenIds, collection.validTokenIds);
  if (countPoints(ids) <= 1n) return tokenUnit(collection, tokenIds);
  const aliased = collection.aliasPaths.flatMap(({ conversion }) => soleId(conversion?.sideB[0]?.tokenIds ?? []) ?? []);
  const places = [...new Set(aliased)]
    .filter((id) => includesPoint(ids, id))
    .map((id) => tokenUnit(collection, span(id)).decimals);
  const [decimals] = places.filter(Boolean);
  if (!decimals) return PLAIN_TOKENS;
  if (BigInt(places.length) === countPoints(ids) && allAlike(places)) return { ...PLAIN_TOKENS, decimals };
  throw invalidInput('params.tokenIds', `${formatTokenIds(ids)} have different decimals.`, 'Name one id at a time.');
}
