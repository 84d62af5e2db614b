/** Which tokens, and how many, a call means where it leaves that out. */
import type { Context } from '../../context.js';
import { invalidInput } from '../../errors.js';
import { formatTokenIds, PLAIN_TOKENS, tokenUnit } from '../../ledger/units.js';
import { formatAmount, parseAmount, type Unit } from '../../protocol/amounts.js';
import { FULL, type Ranges, sameRanges } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { soleId } from '../parts/reading.js';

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

/**
 * The official command line counts tokens in base units, and scripts rely on it. So in the templates that it also has,
 * a bare number is base units, and only one with the token's symbol is in display units.
 */
export function baseUnitsUnlessNamed(typed: string, unit: Unit, path: string, context: Context): bigint {
  if (unit.decimals === 0 || /\p{L}/u.test(typed)) return parseAmount(typed, unit, path);
  const inDisplayUnits = `Write "${typed.trim().slice(0, 40)} ${unit.symbol}" to mean whole ${unit.symbol}.`;
  if (typed.includes('.'))
    throw invalidInput(path, 'a bare number here counts base units, which have no fractions.', inDisplayUnits);
  const amount = parseAmount(typed, PLAIN_TOKENS, path);
  const message = `${path} was read as ${amount} base units, which is ${formatAmount(amount, unit)}. ${inDisplayUnits}`;
  context.warn({ code: 'amount_in_base_units', message });
  return amount;
}

export function unitOf(collection: TokenCollection | undefined, tokenIds: Ranges | undefined): Unit {
  return collection ? tokenUnit(collection, tokenIds) : PLAIN_TOKENS;
}
