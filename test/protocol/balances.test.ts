import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as balances from '../../src/core/protocol/balances.js';
import * as ranges from '../../src/core/protocol/ranges.js';

const POINTS = [1n, 2n, 3n, 4n, 5n, 6n, 7n];
const range = fc.tuple(fc.bigInt(1n, 6n), fc.bigInt(1n, 6n)).map(([a, b]) => ({
  start: ranges.smaller(a, b),
  end: ranges.larger(a, b),
}));
const rangeList = fc.array(range, { maxLength: 3 });
const balanceList = fc.array(fc.record({ amount: fc.bigInt(0n, 4n), ownershipTimes: rangeList, tokenIds: rangeList }), {
  maxLength: 4,
});
const table = (list) => POINTS.flatMap((id) => POINTS.map((time) => balances.amountAt(list, id, time)));
const pointwise = (a, b, operation) => table(a).map((amount, index) => operation(amount, table(b)[index]));

describe('balance arithmetic', () => {
  it('agrees with arithmetic at each point', () => {
    fc.assert(
      fc.property(balanceList, balanceList, (a, b) => {
        expect(table(balances.addBalances(a, b))).toEqual(pointwise(a, b, (x, y) => x + y));
        expect(table(balances.minBalances(a, b))).toEqual(pointwise(a, b, ranges.smaller));
        expect(table(balances.excessBalances(a, b))).toEqual(pointwise(a, b, (x, y) => (x > y ? x - y : 0n)));
        expect(balances.subtractBalances(a, b) === undefined).toBe(pointwise(a, b, (x, y) => x < y).includes(true));
      }),
    );
  });

  it('gives equal values the same form', () => {
    fc.assert(
      fc.property(balanceList, balanceList, (a, b) => {
        expect(balances.subtractBalances(balances.addBalances(b, a), b)).toEqual(balances.normalizeBalances(a));
      }),
    );
  });

  it('slices to exactly the given ids and times', () => {
    fc.assert(
      fc.property(balanceList, rangeList, rangeList, (list, ids, times) => {
        const mask = balances.balanceOf(1n, ids, times);
        expect(table(balances.sliceBalances(list, ids, times))).toEqual(pointwise(list, mask, (x, y) => x * y));
      }),
    );
  });

  it('refuses a list that would cut itself into millions of cells', () => {
    const staircase = (step: number) => ranges.span(BigInt(step + 1), BigInt(step + 5000));
    const list = Array.from({ length: 5000 }, (_, step) =>
      balances.balanceOf(1n, staircase(step), staircase(step)),
    ).flat();
    expect(() => balances.normalizeBalances(list)).toThrow(/cells/);
  });

  it('takes one id out of all 2^64 - 1', () => {
    const rest = balances.subtractBalances(
      balances.balanceOf(1n, ranges.FULL),
      balances.balanceOf(1n, ranges.span(5n)),
    );
    expect(rest).toEqual(balances.balanceOf(1n, [...ranges.span(1n, 4n), ...ranges.span(6n, ranges.MAX_UINT64)]));
  });
});

describe('ranges', () => {
  it('behave as sets of points', () => {
    const members = (list) => POINTS.filter((point) => ranges.includesPoint(list, point));
    fc.assert(
      fc.property(rangeList, rangeList, (a, b) => {
        expect(members(ranges.intersectRanges(a, b))).toEqual(members(a).filter((p) => members(b).includes(p)));
        expect(members(ranges.subtractRanges(a, b))).toEqual(members(a).filter((p) => !members(b).includes(p)));
        expect(ranges.countPoints(a)).toBe(BigInt(members(a).length));
        expect(ranges.sameRanges(a, b)).toBe(`${members(a)}` === `${members(b)}`);
      }),
    );
  });

  it('are read as people type them', () => {
    expect(ranges.formatIds(ranges.parseIds(' 5, 1 – 3,4 ,9', 'ids'))).toBe('1-5, 9');
    expect(ranges.parseIds('ALL', 'ids')).toEqual(ranges.FULL);
    for (const typed of ['0', '5-1', '1,000', '1-', '', '18446744073709551616']) {
      expect(() => ranges.parseIds(typed, 'ids')).toThrow(/^ids: /);
    }
  });
});
