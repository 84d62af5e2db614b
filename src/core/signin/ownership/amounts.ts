/** The amounts of an ownership requirement, whose unit is not known until the collection has been read. */
import { invalidInput } from '../../errors.js';
import { PLAIN_TOKENS, tokenUnit } from '../../ledger/units.js';
import { formatAmount, parseAmount, type Unit } from '../../protocol/amounts.js';
import { memberPath } from '../../protocol/codec/read-json.js';
import { MAX_UINT64, type Ranges, rangesOverlap } from '../../protocol/ranges.js';
import type { TokenCollection, UintRange } from '../../protocol/schema/index.js';

/** An inclusive range of base units, with the unit in which to speak of it. */
export interface Amounts extends UintRange {
  readonly unit: Unit;
}

export interface TypedAmounts {
  readonly minAmount?: string | undefined;
  readonly maxAmount?: string | undefined;
}

const BASE_UNITS: Unit = { symbol: '', decimals: 0 };
const ANY_PRECISION: Unit = { symbol: '', decimals: 18 };

export function baseAmounts(range: UintRange = { start: 1n, end: MAX_UINT64 }): Amounts {
  return { ...range, unit: BASE_UNITS };
}

/** Refuses what is no amount in any unit. Tells whether the amounts ask that something be held. */
export function asksForHolding({ minAmount, maxAmount }: TypedAmounts, path: string): boolean {
  const [min, max] = [minAmount, maxAmount].map((typed) => typed?.replace(/\s+[a-z]\S*\s*$/i, ''));
  return read({ minAmount: min, maxAmount: max }, ANY_PRECISION, path).start > 0n;
}

/** In the unit that `get_balance` shows, so that "5" of a USDC vault's token is not five millionths. */
export function displayAmounts(typed: TypedAmounts, collection: TokenCollection, ids: Ranges, path: string): Amounts {
  if (typed.minAmount === undefined && Number(typed.maxAmount ?? 0) === 0) return read(typed, BASE_UNITS, path);
  const unit = tokenUnit(collection, ids);
  if (unit !== PLAIN_TOKENS) return read(typed, unit, path);
  const aliased = collection.aliasPaths.flatMap(({ conversion }) => conversion?.sideB ?? []);
  if (aliased.some(({ tokenIds }) => rangesOverlap(tokenIds, ids) && tokenUnit(collection, tokenIds).decimals > 0)) {
    throw invalidInput(
      memberPath(path, 'tokenIds'),
      'these tokens have different units.',
      'Name one id for an amount.',
    );
  }
  return read(typed, BASE_UNITS, path);
}

export function describeAmounts({ start, end, unit }: Amounts): string {
  if (end >= MAX_UINT64) return `at least ${formatAmount(start, unit)}`;
  return start === end
    ? `exactly ${formatAmount(end, unit)}`
    : `${formatAmount(start, unit)} to ${formatAmount(end, unit)}`;
}

function read(typed: TypedAmounts, unit: Unit, path: string): Amounts {
  const [min, max] = (['minAmount', 'maxAmount'] as const).map((name) => {
    const text = typed[name];
    return text === undefined ? undefined : parseAmount(text, unit, memberPath(path, name), { allowZero: true });
  });
  const start = min ?? (max === 0n ? 0n : 1n);
  if (max !== undefined && start > max)
    throw invalidInput(memberPath(path, 'minAmount'), 'it is above maxAmount.', 'Swap them.');
  return { start, end: max ?? MAX_UINT64, unit };
}
