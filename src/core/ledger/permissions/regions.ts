/** What a permission or an approval speaks of is a box in a space of parties, approval ids, token ids and times. */
import { intersectRanges, type Ranges, rangesOverlap, subtractRanges } from '../../protocol/ranges.js';
import { complement, intersectSets, isEmptySet, type MemberSet, setsOverlap } from '../address-lists.js';
import type { Effort } from '../effort.js';

/** The product of its axes. Regions that are compared have the same axes; with none, a region is one point. */
export interface Region {
  readonly sets: readonly MemberSet[];
  readonly ranges: readonly Ranges[];
}

export interface Decided<Entry> {
  readonly region: Region;
  /** Undefined where no entry covers the region. */
  readonly entry: Entry | undefined;
}

export const POINT: Region = { sets: [], ranges: [] };

export function idRegion(tokenIds: Ranges): Region {
  return { sets: [], ranges: [tokenIds] };
}

/** Cuts a region into parts, each with the first of the entries that covers it. */
export function* firstMatches<Entry extends { readonly region: Region }>(
  whole: Region,
  entries: readonly Entry[],
  effort: Effort,
): Generator<Decided<Entry>> {
  const pending: [region: Region, from: number][] = isEmpty(whole) ? [] : [[whole, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [region, from] = next;
    let index = from;
    while (index < entries.length && !overlap(region, (entries[index] as Entry).region, effort)) index++;
    const entry = entries[index];
    if (!entry) {
      yield { region, entry };
      continue;
    }
    const { inside, outside } = split(region, entry.region, effort);
    yield { region: inside, entry };
    for (const part of outside) pending.push([part, index + 1]);
  }
}

export function subtractRegion(from: Region, removed: Region, effort: Effort): Region[] {
  return overlap(from, removed, effort) ? split(from, removed, effort).outside : [from];
}

/** Whether a region has ids and times, but a list with no member. */
export function namesNobody({ sets, ranges }: Region): boolean {
  return sets.some(isEmptySet) && ranges.every((axis) => axis.length > 0);
}

function isEmpty({ sets, ranges }: Region): boolean {
  return sets.some(isEmptySet) || ranges.some((axis) => axis.length === 0);
}

function overlap(a: Region, b: Region, effort: Effort): boolean {
  const setsMeet = (set: MemberSet, axis: number): boolean => {
    const other = b.sets[axis] as MemberSet;
    effort.spend(1 + Math.min(set.addresses.size, other.addresses.size) / 4);
    return setsOverlap(set, other);
  };
  const rangesMeet = (ranges: Ranges, axis: number): boolean => {
    const other = b.ranges[axis] as Ranges;
    effort.spend(ranges.length + other.length);
    return rangesOverlap(ranges, other);
  };
  return a.sets.every(setsMeet) && a.ranges.every(rangesMeet);
}

/** Peels off, one axis at a time, what lies outside a region that overlaps this one. */
function split(region: Region, by: Region, effort: Effort): { inside: Region; outside: Region[] } {
  const [sets, ranges] = [[...region.sets], [...region.ranges]];
  const outside: Region[] = [];
  region.sets.forEach((set, axis) => {
    const other = by.sets[axis] as MemberSet;
    effort.spend(4 + set.addresses.size + other.addresses.size);
    const rest = intersectSets(set, complement(other));
    if (!isEmptySet(rest)) outside.push({ sets: sets.with(axis, rest), ranges: [...ranges] });
    sets[axis] = intersectSets(set, other);
  });
  region.ranges.forEach((own, axis) => {
    const other = by.ranges[axis] as Ranges;
    effort.spend(4 + 2 * (own.length + other.length));
    const rest = subtractRanges(own, other);
    if (rest.length > 0) outside.push({ sets, ranges: ranges.with(axis, rest) });
    ranges[axis] = intersectRanges(own, other);
  });
  return { inside: { sets, ranges }, outside };
}
