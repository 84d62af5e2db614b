/**
 * A balance list maps each point (token id, ownership time) to an amount; overlapping entries add up.
 * All arithmetic is on ranges, so its cost follows the number of ranges and never their width.
 * Results are canonical: equal values give equal lists.
 */
import { BadgesmithError } from '../errors.js';
import { FULL, includesPoint, intersectRanges, larger, mergeRanges, type Ranges, smaller, span } from './ranges.js';
import type { Balance, UintRange } from './schema/index.js';
import { type Steps, sameSteps, zipSteps } from './steps.js';

export type Balances = readonly Balance[];

type Operation = (a: bigint, b: bigint) => bigint;

/** Token ids, then ownership times, to a non-zero amount. */
type Grid = Steps<Steps<bigint>>;

/** A few thousand overlapping entries can cut each other into more cells than memory holds. */
const MAX_CELLS = 2_000_000;

const plus: Operation = (a, b) => a + b;
const minus: Operation = (a, b) => a - b;

/** The list of one entry: by default, of token 1 for all time. */
export function balanceOf(amount: bigint, tokenIds: Ranges = span(1n), ownershipTimes: Ranges = FULL): Balances {
  return [{ amount, ownershipTimes, tokenIds }];
}

/** Applies an operation at every point. It must take two zeros to zero. */
export function combineBalances(a: Balances, b: Balances, operation: Operation): Balances {
  const cell = sharedCell(a, b);
  if (!cell) return fromGrid(zipGrids(toGrid(a), toGrid(b), operation));
  const amount = operation(a[0]?.amount ?? 0n, b[0]?.amount ?? 0n);
  return amount === 0n ? [] : balanceOf(amount, cell.tokenIds, cell.ownershipTimes);
}

export function normalizeBalances(balances: Balances): Balances {
  return combineBalances(balances, [], plus);
}

export function addBalances(a: Balances, b: Balances): Balances {
  return combineBalances(a, b, plus);
}

/** `a - b`, where amounts may be negative. */
export function balanceDifference(a: Balances, b: Balances): Balances {
  return combineBalances(a, b, minus);
}

/** `a - b`, or undefined if that is below zero anywhere. */
export function subtractBalances(a: Balances, b: Balances): Balances | undefined {
  const difference = balanceDifference(a, b);
  return difference.some(({ amount }) => amount < 0n) ? undefined : difference;
}

/** `a - b`, stopping at zero. */
export function excessBalances(a: Balances, b: Balances): Balances {
  return combineBalances(a, b, (x, y) => larger(x - y, 0n));
}

export function minBalances(a: Balances, b: Balances): Balances {
  return combineBalances(a, b, smaller);
}

export function sameBalances(a: Balances, b: Balances): boolean {
  return balanceDifference(a, b).length === 0;
}

export function scaleBalances(balances: Balances, factor: bigint): Balances {
  return combineBalances(balances, [], (amount) => amount * factor);
}

/** The part that lies within some ids and times. */
export function sliceBalances(balances: Balances, tokenIds: Ranges, ownershipTimes: Ranges): Balances {
  return normalizeBalances(
    balances.map((entry) => ({
      amount: entry.amount,
      ownershipTimes: intersectRanges(entry.ownershipTimes, ownershipTimes),
      tokenIds: intersectRanges(entry.tokenIds, tokenIds),
    })),
  );
}

export function amountAt(balances: Balances, tokenId: bigint, time: bigint): bigint {
  const covers = (entry: Balance): boolean =>
    includesPoint(entry.tokenIds, tokenId) && includesPoint(entry.ownershipTimes, time);
  return balances.reduce((sum, entry) => (covers(entry) ? sum + entry.amount : sum), 0n);
}

/** Most balances are one amount of one range, where arithmetic is that of two numbers. */
function sharedCell(a: Balances, b: Balances): Balance | undefined {
  const [x, y] = [a[0] ?? b[0], b[0] ?? a[0]];
  if (!x || !y || a.length > 1 || b.length > 1) return undefined;
  return sameSingle(x.tokenIds, y.tokenIds) && sameSingle(x.ownershipTimes, y.ownershipTimes) ? x : undefined;
}

function sameSingle(a: Ranges, b: Ranges): boolean {
  if (a.length !== 1 || b.length !== 1) return false;
  const [x, y] = [a[0] as UintRange, b[0] as UintRange];
  return x.start === y.start && x.end === y.end && x.start <= x.end;
}

function zipGrids(a: Grid, b: Grid, operation: Operation): Grid {
  const amounts = (x = 0n, y = 0n): bigint | undefined => operation(x, y) || undefined;
  let cells = 0;
  const times = (x: Steps<bigint> = [], y: Steps<bigint> = []): Steps<bigint> | undefined => {
    const row = zipSteps(x, y, amounts, Object.is);
    cells += x.length + y.length;
    if (cells > MAX_CELLS) throw tooIntricate();
    return row.length > 0 ? row : undefined;
  };
  return zipSteps(a, b, times, sameSteps);
}

function tooIntricate(): BadgesmithError {
  return new BadgesmithError(
    'too_large',
    `Some balances overlap so as to make more than ${MAX_CELLS} cells of ids and times.`,
    {
      hint: 'Use fewer entries, or entries that do not overlap.',
    },
  );
}

/** Halving keeps a list of n entries at n log n. */
function toGrid(balances: Balances): Grid {
  if (balances.length > 1) {
    const half = balances.length >> 1;
    return zipGrids(toGrid(balances.slice(0, half)), toGrid(balances.slice(half)), plus);
  }
  const [entry] = balances;
  if (!entry) return [];
  const row = mergeRanges(entry.ownershipTimes).map(({ start, end }) => ({ start, end, value: entry.amount }));
  return mergeRanges(entry.tokenIds).map(({ start, end }) => ({ start, end, value: row }));
}

function fromGrid(grid: Grid): Balances {
  const entries = new Map<string, Balance & { tokenIds: UintRange[] }>();
  for (const ids of grid) {
    for (const [amount, ownershipTimes] of timesByAmount(ids.value)) {
      const key = `${amount}@${ownershipTimes.map(({ start, end }) => `${start}-${end}`)}`;
      const tokenIds = entries.get(key)?.tokenIds ?? [];
      if (tokenIds.length === 0) entries.set(key, { amount, ownershipTimes, tokenIds });
      tokenIds.push({ start: ids.start, end: ids.end });
    }
  }
  return [...entries.values()].map((entry) => ({ ...entry, tokenIds: mergeRanges(entry.tokenIds) }));
}

function timesByAmount(row: Steps<bigint>): Map<bigint, UintRange[]> {
  const times = new Map<bigint, UintRange[]>();
  for (const { start, end, value } of row) {
    const ranges = times.get(value);
    if (ranges) ranges.push({ start, end });
    else times.set(value, [{ start, end }]);
  }
  return times;
}
