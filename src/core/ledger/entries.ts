/** Where the chain goes by the entries of a balance list, and not only by the amounts that they add up to. */
import { type Balances, combineBalances, normalizeBalances } from '../protocol/balances.js';
import { mergeRanges } from '../protocol/ranges.js';
import type { Balance } from '../protocol/schema/index.js';
import { cellsOf } from './effort.js';

/** Larger lists keep their entries, which mean the same, so that checking a message stays quick. */
const MOST_CELLS_SUMMED = 1000;

/**
 * A list as the chain reads it from a message: overlaps added up, and the smallest amount first. Only that amount has
 * its ranges joined; each larger one has an entry for every range of ids and of times.
 */
export function summed(balances: Balances): Balances {
  if (balances.length <= 1 || !isSmallEnoughToSum(balances)) return balances.map(withMergedRanges);
  const apart = entriesOverlap(balances) ? normalizeBalances(balances) : balances;
  const sorted = apart.toSorted((a, b) => Number(a.amount - b.amount));
  const isSmallest = ({ amount }: Balance): boolean => amount === sorted[0]?.amount;
  return [
    ...normalizeBalances(sorted.filter(isSmallest)),
    ...sorted.filter((entry) => !isSmallest(entry)).flatMap(cells),
  ];
}

export function isSmallEnoughToSum(balances: Balances): boolean {
  return cellsOf(balances) <= MOST_CELLS_SUMMED;
}

export function entriesOverlap(balances: Balances): boolean {
  if (balances.length <= 1) return false;
  return normalizeBalances(balances.map((entry) => ({ ...entry, amount: 1n }))).some(({ amount }) => amount > 1n);
}

/**
 * What a transfer must be to match a list that the chain has not summed. It holds the transfer against each entry on
 * its own, so an amount that is repeated at a point counts once. Undefined where two amounts differ: nothing matches.
 */
export function agreedBalances(entries: Balances): Balances | undefined {
  if (!entriesOverlap(entries)) return entries;
  const byAmount = new Map<bigint, Balance[]>();
  for (const entry of entries) {
    const group = byAmount.get(entry.amount);
    if (group) group.push(entry);
    else byAmount.set(entry.amount, [entry]);
  }
  const agreed = [...byAmount].flatMap(([amount, group]) => combineBalances(group, [], (sum) => sum && amount));
  return entriesOverlap(agreed) ? undefined : agreed;
}

function withMergedRanges({ amount, ownershipTimes, tokenIds }: Balance): Balance {
  return { amount, ownershipTimes: mergeRanges(ownershipTimes), tokenIds: mergeRanges(tokenIds) };
}

function cells({ amount, ownershipTimes, tokenIds }: Balance): Balances {
  return tokenIds.flatMap((ids) =>
    ownershipTimes.map((times) => ({ amount, ownershipTimes: [times], tokenIds: [ids] })),
  );
}
