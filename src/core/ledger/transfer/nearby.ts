/** A holder of thousands of scattered ids should not pay for all of them in a transfer of one. */
import { addBalances, type Balances, subtractBalances } from '../../protocol/balances.js';
import { byStart, identicalRanges, mergeRanges, type Ranges } from '../../protocol/ranges.js';
import type { Balance, UintRange } from '../../protocol/schema/index.js';

/** Up to this many ranges of ids, plain arithmetic is as quick. */
const FEW_RANGES = 32;

/** The lists of ids made here, which need not be checked for order again. */
const knownTidy = new WeakSet<Ranges>();

/** Where the ranges at or beside the moving ids lie in one entry's list. */
interface Stretch {
  readonly entry: Balance;
  readonly from: number;
  readonly to: number;
}

export function credited(held: Balances, moved: Balances): Balances {
  const stretches = stretchesNear(held, moved);
  return stretches ? rejoin(stretches, addBalances(stretches.map(contentOf), moved)) : addBalances(held, moved);
}

/** Undefined if too little is held. */
export function debited(held: Balances, moved: Balances): Balances | undefined {
  const stretches = stretchesNear(held, moved);
  if (!stretches) return subtractBalances(held, moved);
  const left = subtractBalances(stretches.map(contentOf), moved);
  return left && rejoin(stretches, left);
}

/** Undefined unless the holding has many ranges in a few entries, which differ in their amounts alone. */
function stretchesNear(held: Balances, moved: Balances): Stretch[] | undefined {
  const [first] = held;
  if (!first || held.length > FEW_RANGES || !held.some(({ tokenIds }) => tokenIds.length > FEW_RANGES))
    return undefined;
  const sameTimes = [...held, ...moved].every((entry) => identicalRanges(entry.ownershipTimes, first.ownershipTimes));
  const amounts = new Set(held.map(({ amount }) => amount));
  const ids = mergeRanges(moved.flatMap(({ tokenIds }) => tokenIds));
  const [lowest, highest] = [ids[0]?.start, ids.at(-1)?.end];
  if (!lowest || !highest || !sameTimes || amounts.size < held.length || !held.every(hasTidyIds)) return undefined;
  return held.map((entry) => ({
    entry,
    from: firstWhere(entry.tokenIds, ({ end }) => end + 1n >= lowest),
    to: firstWhere(entry.tokenIds, ({ start }) => start > highest + 1n),
  }));
}

function contentOf({ entry, from, to }: Stretch): Balance {
  return { ...entry, tokenIds: entry.tokenIds.slice(from, to) };
}

/** Puts the new content of the stretches between the ranges that lay outside them. */
function rejoin(stretches: readonly Stretch[], changed: Balances): Balances {
  const byAmount = new Map(changed.map((entry) => [entry.amount, entry]));
  for (const { entry, from, to } of stretches) {
    const inside = byAmount.get(entry.amount)?.tokenIds ?? [];
    const tokenIds = entry.tokenIds.slice(0, from).concat(inside, entry.tokenIds.slice(to));
    knownTidy.add(tokenIds);
    if (tokenIds.length > 0) byAmount.set(entry.amount, { ...entry, tokenIds });
  }
  return [...byAmount.values()].sort((a, b) => byStart(a.tokenIds[0] as UintRange, b.tokenIds[0] as UintRange));
}

/** Sorted, with a gap between each range and the next. A node's lists need not be. */
function hasTidyIds({ tokenIds }: Balance): boolean {
  return knownTidy.has(tokenIds) || identicalRanges(tokenIds, mergeRanges(tokenIds));
}

/** A binary search for the first range from which a test holds. */
function firstWhere(ranges: Ranges, holds: (range: UintRange) => boolean): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(ranges[middle] as UintRange)) high = middle;
    else low = middle + 1;
  }
  return low;
}
