import { smaller } from './ranges.js';

/** One stretch of a step function over whole numbers. */
export interface Step<Value> {
  readonly start: bigint;
  readonly end: bigint;
  readonly value: Value;
}

/** Sorted and disjoint, with no two touching steps equal. Where there is no step, there is no value. */
export type Steps<Value> = readonly Step<Value>[];

/** Combines two step functions point by point, in time linear in their number of steps. */
export function zipSteps<Value>(
  a: Steps<Value>,
  b: Steps<Value>,
  combine: (x: Value | undefined, y: Value | undefined) => Value | undefined,
  equal: (x: Value, y: Value) => boolean,
): Steps<Value> {
  const result: Step<Value>[] = [];
  let [i, j] = [0, 0];
  let start = smaller(a[0]?.start ?? 0n, b[0]?.start ?? 0n);
  while (i < a.length || j < b.length) {
    const [x, y] = [a[i], b[j]];
    const [endOfX, endOfY] = [x && sameUntil(x, start), y && sameUntil(y, start)];
    const end = smaller((endOfX ?? endOfY) as bigint, (endOfY ?? endOfX) as bigint);
    const [left, right] = [valueFrom(x, start), valueFrom(y, start)];
    const value = left === undefined && right === undefined ? undefined : combine(left, right);
    if (value !== undefined) {
      const last = result.at(-1);
      if (last && last.end + 1n === start && equal(last.value, value)) result[result.length - 1] = { ...last, end };
      else result.push({ start, end, value });
    }
    if (x?.end === end) i++;
    if (y?.end === end) j++;
    start = end + 1n;
  }
  return result;
}

export function sameSteps<Value>(a: Steps<Value>, b: Steps<Value>): boolean {
  const same = (x: Step<Value>, y?: Step<Value>): boolean =>
    x.start === y?.start && x.end === y.end && x.value === y.value;
  return a.length === b.length && a.every((step, index) => same(step, b[index]));
}

/** The last point at which a function, whose next step is given, has the value that it has at `point`. */
function sameUntil(next: Step<unknown>, point: bigint): bigint {
  return next.start > point ? next.start - 1n : next.end;
}

function valueFrom<Value>(next: Step<Value> | undefined, point: bigint): Value | undefined {
  return next && next.start <= point ? next.value : undefined;
}
