import { describe, expect, it } from 'vitest';
import { span } from '../../src/core/protocol/ranges.js';
import { DAY, HOUR, WEEK } from '../../src/core/protocol/time.js';
import {
  approval,
  badge,
  buyer,
  create,
  DAILY,
  holder,
  ids,
  MIDNIGHT,
  manager,
  message,
  mint,
  minting,
  named,
  START,
  tokens,
  transfer,
  World,
} from './world.js';

const prescribing = (settings, criteria = {}) =>
  new World(
    create({
      collectionApprovals: [
        minting({
          predeterminedBalances: { orderCalculationMethod: { useOverallNumTransfers: true }, ...settings },
          ...criteria,
        }),
      ],
    }),
  );
const incrementing = (settings, criteria = {}) =>
  prescribing({ incrementedBalances: { startBalances: tokens(1), ...settings } }, criteria);
const claim = (to: string | string[], precalculationOptions = {}, version = 0n) =>
  mint(to, [], { via: 'mint', precalculateBalancesFromApproval: { ...named('mint'), version, precalculationOptions } });

describe('predetermined balances', () => {
  it('give each use the next id', () => {
    const world = incrementing({ incrementTokenIdsBy: 1n });
    world.send(claim([holder, buyer]));
    expect([world.holds(holder, 1), world.holds(buyer, 2)]).toEqual([1n, 1n]);
    expect(world.refusal(mint(holder, tokens(1, ids(7)), { via: 'mint' })).message).toContain(
      'must move exactly 1 of token 3 this time',
    );
  });

  it('cannot count past the valid ids', () => {
    const world = incrementing({ startBalances: tokens(1, ids(100)), incrementTokenIdsBy: 1n });
    expect([world.run(claim(holder)).outcome, world.refusal(claim(holder)).code]).toEqual(['success', 1527]);
  });

  it('come from a list, past whose end a precalculated transfer moves nothing', () => {
    const world = prescribing({ manualBalances: [{ balances: tokens(5) }] });
    world.send(claim(holder), claim(buyer));
    expect([world.holds(holder), world.holds(buyer)]).toEqual([5n, 0n]);
    expect(world.refusal(mint(buyer, tokens(5), { via: 'mint' })).message).toContain('no predetermined balances left');
  });

  it('last from now, or from a chosen time where that is allowed', () => {
    const timesOf = (allowOverrideTimestamp: boolean) => {
      const world = incrementing({ durationFromTimestamp: DAY, allowOverrideTimestamp });
      world.send(claim(holder, { overrideTimestamp: START + WEEK }));
      return world.record(holder)?.balances[0].ownershipTimes;
    };
    expect(timesOf(false)).toEqual(span(START, START + DAY - 1n));
    expect(timesOf(true)).toEqual(span(START + WEEK, START + WEEK + DAY - 1n));
  });

  it('recur, and can be charged only just before each period', () => {
    const world = incrementing({ recurringOwnershipTimes: { ...DAILY, chargePeriodLength: HOUR } });
    expect(world.refusal(claim(holder))).toMatchObject({
      code: 1552,
      message: expect.stringContaining('2030-01-01 23:00 UTC'),
    });
    world.time = MIDNIGHT + DAY - HOUR;
    world.send(claim(holder));
    expect(world.record(holder)?.balances).toEqual(tokens(1, ids(1), span(MIDNIGHT + DAY, MIDNIGHT + 2n * DAY - 1n)));
  });

  it('let the transfer choose one valid id', () => {
    const world = incrementing({ allowOverrideWithAnyValidToken: true });
    world.send(claim(holder, { tokenIdsOverride: ids(42) }));
    expect(world.holds(holder, 42)).toBe(1n);
    expect(
      [ids(101), ids(1, 2), []].map((tokenIdsOverride) => world.refusal(claim(holder, { tokenIdsOverride })).code),
    ).toEqual([1554, 1554, 1554]);
  });

  it('scale by a whole number up to a maximum, and the price with them', () => {
    const price = { coinTransfers: [{ to: manager, coins: [badge(10)] }] };
    const world = incrementing(
      { startBalances: tokens(5), allowAmountScaling: true, maxScalingMultiplier: 4n },
      price,
    ).fund(holder, 100);
    world.send(claim(holder, { scalingMultiplier: 3n }));
    expect([world.holds(holder), world.coins(manager)]).toEqual([15n, 30n]);
    expect(world.refusal(claim(holder, { scalingMultiplier: 5n })).code).toBe(76);
    expect(world.refusal(mint(holder, tokens(7), { via: 'mint' })).message).toContain(
      'only whole multiples of 5 of token 1',
    );
    expect(world.refusal(mint(holder, tokens(25), { via: 'mint' })).message).toContain('at most 20 of token 1');
  });
});

describe('precalculation', () => {
  it('needs predetermined balances, the right version, and priority of its own', () => {
    const world = incrementing({});
    expect(new World(create()).refusal(claim(holder)).code).toBe(76);
    expect(world.refusal(claim(holder, {}, 1n)).code).toBe(1551);
    expect(world.refusal(mint(holder, [], { precalculateBalancesFromApproval: named('mint') })).code).toBe(71);
  });

  it("needs a maxNumTransfers on a user's approval", () => {
    const predeterminedBalances = {
      orderCalculationMethod: { useOverallNumTransfers: true },
      manualBalances: [{ balances: tokens(1) }],
    };
    const world = new World(
      create(),
      message('SetOutgoingApproval', { creator: holder, approval: approval('a', { predeterminedBalances }) }),
    );
    expect(
      world.refusal(transfer(holder, buyer, [], { precalculateBalancesFromApproval: named('a', 'outgoing', holder) }))
        .code,
    ).toBe(1613);
  });
});
