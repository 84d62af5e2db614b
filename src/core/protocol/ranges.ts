import { invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import type { UintRange } from './schema/index.js';

export type Ranges = readonly UintRange[];

export const MAX_UINT64 = 2n ** 64n - 1n;

/** Every token id, or all of time. */
export const FULL: Ranges = [{ start: 1n, end: MAX_UINT64 }];

/** The list of one inclusive range, by default of one point. */
export function span(start: bigint, end: bigint = start): Ranges {
  return [{ start, end }];
}

export function byStart(a: UintRange, b: UintRange): number {
  return a.start < b.start ? -1 : Number(a.start > b.start);
}

/** The same points, sorted, with touching and overlapping ranges joined. */
export function mergeRanges(ranges: Ranges): Ranges {
  if (ranges.length < 2 && ranges.every(({ start, end }) => start <= end)) return ranges;
  const merged: UintRange[] = [];
  for (const { start, end } of ranges.toSorted(byStart)) {
    const last = merged.at(-1);
    if (start > end) continue;
    if (!last || start > last.end + 1n) merged.push({ start, end });
    else if (end > last.end) merged[merged.length - 1] = { start: last.start, end };
  }
  return merged;
}

export function intersectRanges(a: Ranges, b: Ranges): Ranges {
  const [left, right] = [mergeRanges(a), mergeRanges(b)];
  const shared: UintRange[] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length; ) {
    const [x, y] = [left[i] as UintRange, right[j] as UintRange];
    const [start, end] = [larger(x.start, y.start), smaller(x.end, y.end)];
    if (start <= end) shared.push({ start, end });
    if (x.end < y.end) i++;
    else j++;
  }
  return shared;
}

export function subtractRanges(from: Ranges, removed: Ranges): Ranges {
  const kept = mergeRanges(from);
  const gaps: UintRange[] = [];
  let start = kept[0]?.start ?? 0n;
  for (const range of mergeRanges(removed)) {
    gaps.push({ start, end: range.start - 1n });
    start = range.end + 1n;
  }
  gaps.push({ start, end: kept.at(-1)?.end ?? 0n });
  return intersectRanges(kept, gaps);
}

export function includesPoint(ranges: Ranges, point: bigint): boolean {
  return ranges.some(({ start, end }) => start <= point && point <= end);
}

export function rangesOverlap(a: Ranges, b: Ranges): boolean {
  return intersectRanges(a, b).length > 0;
}

export function coversRanges(outer: Ranges, inner: Ranges): boolean {
  const [first] = outer;
  if (first && inner.every(({ start, end }) => first.start <= start && end <= first.end)) return true;
  return subtractRanges(inner, outer).length === 0;
}

/** Whether two lists hold the same points, however they are cut up. */
export function sameRanges(a: Ranges, b: Ranges): boolean {
  return identicalRanges(a, b) || identicalRanges(mergeRanges(a), mergeRanges(b));
}

/** Whether two lists are the same range for range. */
export function identicalRanges(a: Ranges, b: Ranges): boolean {
  return a.length === b.length && a.every(({ start, end }, index) => start === b[index]?.start && end === b[index].end);
}

export function countPoints(ranges: Ranges): bigint {
  return mergeRanges(ranges).reduce((count, { start, end }) => count + end - start + 1n, 0n);
}

export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** Token ids for people: `1-5, 9` or `all`. */
export function formatIds(ranges: Ranges): string {
  if (sameRanges(ranges, FULL)) return 'all';
  const parts = mergeRanges(ranges).map(({ start, end }) => (start === end ? `${start}` : `${start}-${end}`));
  return parts.join(', ') || 'none';
}

/** Reads token ids as people type them: `7`, `1-5`, `1,3,5` or `all`. */
export function parseIds(typed: string, path: string): Ranges {
  const hint = 'Write ids such as "7", "1-5", "1, 3, 5" or "all".';
  if (typed.trim().toLowerCase() === 'all') return FULL;
  const ranges = typed.split(',').map((part) => {
    const [, first, last = first] = /^([1-9]\d{0,19})(?:\s*[-–]\s*([1-9]\d{0,19}))?$/.exec(part.trim()) ?? [];
    if (!first || !last) throw invalidInput(path, `${quote(part.trim())} is not an id from 1, or a range.`, hint);
    const [start, end] = [BigInt(first), BigInt(last)];
    if (start > end) throw invalidInput(path, `the range ${start}-${end} runs backwards.`, hint);
    if (end > MAX_UINT64) throw invalidInput(path, `${end} is above the highest id, ${MAX_UINT64}.`, hint);
    return { start, end };
  });
  return mergeRanges(ranges);
}
