/** Finds, among many routes, one that covers all the transfers of another, without comparing every pair. */
import { coversRanges } from '../../protocol/ranges.js';
import type { UintRange } from '../../protocol/schema/index.js';
import { coversSet, type Route } from './routes.js';

const SIDES = ['from', 'to', 'by'] as const;
/** How many of the routes that reach furthest are compared in full. */
const CANDIDATES = 8;

interface Entry extends UintRange {
  readonly route: Route;
}

/** Routes in order of their first token id. `furthest[n]` are those up to n whose ids reach highest. */
interface Shelf {
  readonly starts: readonly bigint[];
  readonly furthest: readonly (readonly Entry[])[];
}

export function indexCovers(
  routes: readonly Route[],
): (route: Route, accept: (cover: Route) => boolean) => Route | undefined {
  const counts = new Map<string, number>();
  for (const key of routes.flatMap((route) => keysOf(route).flat())) counts.set(key, (counts.get(key) ?? 0) + 1);
  const crowd = (keys: readonly string[]): number =>
    Math.max(...keys.slice(0, CANDIDATES).map((key) => counts.get(key) ?? 0));

  // A route is filed under the members of its most telling closed list, or under '' if all three are open.
  const filed = new Map<string, Entry[]>();
  for (const route of routes) {
    const [keys = ['']] = keysOf(route).sort((a, b) => crowd(a) - crowd(b));
    const entry = { route, ...hullOf(route) };
    for (const key of keys) if (!filed.get(key)?.push(entry)) filed.set(key, [entry]);
  }
  const shelves = new Map([...filed].map(([key, entries]) => [key, shelve(entries)]));

  return (route, accept) => {
    const { start, end } = hullOf(route);
    const fits = (entry: Entry): boolean =>
      entry.end >= end && entry.route !== route && covers(entry.route, route) && accept(entry.route);
    for (const key of ['', ...keysOf(route).map(([first = '']) => first)]) {
      const shelf = shelves.get(key);
      const cover = shelf?.furthest[lastAtMost(shelf.starts, start)]?.find(fits);
      if (cover) return cover.route;
    }
    return undefined;
  };
}

function keysOf(route: Route): string[][] {
  return SIDES.filter((side) => route[side].whitelist).map((side) =>
    [...route[side].addresses].map((member) => `${side} ${member}`),
  );
}

function hullOf({ approval: { tokenIds } }: Route): UintRange {
  let { start, end } = tokenIds[0] ?? { start: 0n, end: 0n };
  for (const range of tokenIds)
    [start, end] = [range.start < start ? range.start : start, range.end > end ? range.end : end];
  return { start, end };
}

function shelve(entries: Entry[]): Shelf {
  entries.sort((a, b) => Number(a.start - b.start));
  let best: Entry[] = [];
  const furthest = entries.map((entry) => {
    const place = best.findIndex(({ end }) => end < entry.end);
    best = best.toSpliced(place < 0 ? best.length : place, 0, entry).slice(0, CANDIDATES);
    return best;
  });
  return { starts: entries.map(({ start }) => start), furthest };
}

function lastAtMost(sorted: readonly bigint[], value: bigint): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as bigint) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function covers(outer: Route, inner: Route): boolean {
  const axes = ['tokenIds', 'transferTimes', 'ownershipTimes'] as const;
  return (
    outer.kind === inner.kind &&
    SIDES.every((side) => coversSet(outer[side], inner[side])) &&
    axes.every((axis) => coversRanges(outer.approval[axis], inner.approval[axis]))
  );
}
