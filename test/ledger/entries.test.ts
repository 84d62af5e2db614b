import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { credited, debited } from '../../src/core/ledger/transfer/nearby.js';
import { addBalances, normalizeBalances, subtractBalances } from '../../src/core/protocol/balances.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { FULL, MAX_UINT64, span } from '../../src/core/protocol/ranges.js';
import { DAY } from '../../src/core/protocol/time.js';
import {
  create,
  createVault,
  deposit,
  holder,
  ids,
  message,
  mint,
  minting,
  named,
  START,
  tokens,
  World,
} from './world.js';

const [EARLY, LATE] = [span(1n, 100n), span(101n, MAX_UINT64)];

const selling = (incrementedBalances) =>
  minting({ predeterminedBalances: { incrementedBalances, orderCalculationMethod: { useOverallNumTransfers: true } } });

describe('start balances that come to overlap when their times are replaced', () => {
  const today = span(START, START + DAY - 1n);
  const lasting = (startBalances) =>
    new World(create({ collectionApprovals: [selling({ startBalances, durationFromTimestamp: DAY })] }));
  const buy = (amount: number) => mint(holder, tokens(amount, ids(1), today), { via: 'mint' });

  it('match no transfer if their amounts differ, not even their sum', () => {
    const world = lasting([...tokens(1, ids(1), EARLY), ...tokens(2, ids(1), LATE)]);
    for (const amount of [1, 2, 3]) expect(world.refusal(buy(amount)).message).toContain('two different amounts');
  });

  it('count once if their amounts agree', () => {
    const world = lasting([...tokens(1, ids(2)), ...tokens(2, ids(1), [...EARLY, ...LATE])]);
    const taking = (amount: number) =>
      mint(holder, [...tokens(1, ids(2), today), ...tokens(amount, ids(1), today)], { via: 'mint' });
    expect(world.refusal(taking(4)).code).toBe(71);
    world.send(taking(2));
    expect(world.holds(holder)).toBe(2n);
  });

  it('cannot be precalculated', () => {
    const world = lasting([...tokens(1, ids(1), EARLY), ...tokens(2, ids(1), LATE)]);
    const refusal = world.refusal(mint(holder, [], { via: 'mint', precalculateBalancesFromApproval: named('mint') }));
    expect(refusal).toMatchObject({ code: 71, message: expect.stringContaining('overlap') });
  });
});

describe('a backed path whose entries overlap', () => {
  const backedBy = (...sideB) => {
    const cosmosCoinBackedPath = { conversion: { sideA: { amount: 10n, denom: USDC.denom }, sideB: sideB.flat() } };
    return new World(createVault({}, { invariants: { cosmosCoinBackedPath } })).fund(holder, 100, USDC.denom);
  };

  it('counts a repeated amount once', () => {
    const world = backedBy(tokens(1), tokens(1));
    world.send(deposit(holder, 3n));
    expect(world.coins(holder, USDC.denom)).toBe(70n);
  });

  it('exchanges nothing if the amounts differ', () => {
    const world = backedBy(tokens(2), tokens(1));
    for (const amount of [2n, 3n, 6n]) expect(world.run(deposit(holder, amount)).outcome).toBe('failure');
  });
});

describe('a list with several amounts', () => {
  it('crashes the chain where they add up past 2^256 - 1', () => {
    const half = 2n ** 255n;
    const creating = (other) =>
      create({ collectionApprovals: [selling({ startBalances: [...tokens(half), ...other] })] });
    expect(new World().refusal(creating(tokens(half))).code).toBe(111_222);
    expect(new World().run(creating(tokens(half, ids(2)))).outcome).toBe('success');
  });

  it('has its ranges joined for the smallest alone, as noCustomOwnershipTimes notices', () => {
    const world = new World(create({ invariants: { noCustomOwnershipTimes: true } }));
    const halves = [...EARLY, ...LATE];
    world.send(mint(holder, [...tokens(1, ids(1), halves), ...tokens(2, ids(2))]));
    expect(world.refusal(mint(holder, [...tokens(1, ids(1)), ...tokens(2, ids(2), halves)])).code).toBe(1527);
  });

  it('makes an edit of an approval when a larger amount is cut up in another way', () => {
    const sale = (larger) => [selling({ startBalances: [...tokens(1, ids(9)), ...tokens(2, larger)] })];
    const world = new World(create({ collectionApprovals: sale(ids(1, 2)) }));
    const versionAfter = (collectionApprovals) => {
      world.send(message('SetCollectionApprovals', { collectionApprovals }));
      return world.collection.collectionApprovals[0].version;
    };
    expect(versionAfter(sale(ids(1, 2)))).toBe(0n);
    expect(versionAfter(sale([...ids(1), ...ids(2)]))).toBe(1n);
    expect(versionAfter(world.collection.collectionApprovals)).toBe(1n);
  });
});

describe('a holding of many scattered ids', () => {
  const amounts = fc.array(fc.integer({ min: 0, max: 2 }), { minLength: 300, maxLength: 300 });
  const holding = amounts.map((each) => normalizeBalances(each.flatMap((amount, at) => tokens(amount, ids(at + 1)))));
  const move = fc
    .tuple(fc.integer({ min: 1, max: 2 }), fc.integer({ min: 1, max: 305 }), fc.constantFrom(0, 0, 1, 9))
    .chain(([amount, id, more]) =>
      fc.constantFrom(FULL, FULL, FULL, FULL, FULL, EARLY).map((times) => tokens(amount, ids(id, id + more), times)),
    );

  it('changes exactly as by plain arithmetic', () => {
    fc.assert(
      fc.property(holding, fc.array(move, { minLength: 1, maxLength: 6 }), (first, moves) => {
        let held = first;
        for (const moved of moves) {
          const [more, less] = [credited(held, moved), debited(held, moved)];
          expect(more).toEqual(addBalances(held, moved));
          expect(less).toEqual(subtractBalances(held, moved));
          held = less ?? more;
        }
      }),
      { numRuns: 50 },
    );
  });
});
