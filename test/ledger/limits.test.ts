import { describe, expect, it } from 'vitest';
import { currentTally, nextReset } from '../../src/core/ledger/trackers.js';
import { DAY, HOUR, WEEK } from '../../src/core/protocol/time.js';
import {
  buyer,
  create,
  DAILY,
  dailyLimit,
  fundedVault,
  holder,
  ids,
  MIDNIGHT,
  message,
  mint,
  minting,
  START,
  stranger,
  tokens,
  transfer,
  usdc,
  World,
  withdraw,
} from './world.js';

const counting = (maxNumTransfers) =>
  new World(
    create({ collectionApprovals: [minting({ maxNumTransfers: { amountTrackerId: 't', ...maxNumTransfers } })] }),
  );
const capped = (limit: number, amountTrackerId = 't') =>
  minting({ approvalAmounts: { overallApprovalAmount: BigInt(limit), amountTrackerId } });

describe('an amount limit', () => {
  it('says what is left and when it resets', () => {
    const world = fundedVault(dailyLimit(usdc(100)));
    world.send(withdraw(holder, usdc(60)));
    expect(world.refusal(withdraw(holder, usdc(60)))).toMatchObject({
      code: 71,
      message: `The collection does not approve withdrawing 60 USDC from ${holder}: approval "withdraw" has too little left (overall limit 100 USDC a day, 40 left, resets at 00:00 UTC).`,
      fix: 'Ask for at most 40 USDC, or wait until 2030-01-02 00:00 UTC.',
    });
  });

  it('gives the date too when its period is longer than a day', () => {
    const resetTimeIntervals = { startTime: MIDNIGHT, intervalLength: WEEK };
    const world = fundedVault({
      approvalAmounts: { overallApprovalAmount: usdc(2.5), amountTrackerId: 't', resetTimeIntervals },
    });
    expect(world.refusal(withdraw(holder, usdc(3))).message).toContain(
      'limit 2.5 USDC every 7 days, 2.5 left, resets at 2030-01-08 00:00 UTC',
    );
  });

  it('resets at the edge of a fixed window, and no sooner', () => {
    const world = fundedVault(dailyLimit(usdc(100)));
    world.send(withdraw(holder, usdc(100)));
    world.time = MIDNIGHT + DAY - 1n;
    expect(world.run(withdraw(holder, 1n)).outcome).toBe('failure');
    world.time += 1n;
    expect(world.run(withdraw(holder, usdc(100))).outcome).toBe('success');
  });

  it('never resets with a start time of zero', () => {
    const world = fundedVault({
      approvalAmounts: { ...dailyLimit(usdc(1)).approvalAmounts, resetTimeIntervals: { intervalLength: DAY } },
    });
    world.send(withdraw(holder, usdc(1)));
    world.time += WEEK;
    expect(world.refusal(withdraw(holder, 1n)).message).toContain('limit 1 USDC in total, 0 left, never resets');
  });

  it('gives each initiator a tally of its own', () => {
    const world = fundedVault({
      approvalAmounts: { perInitiatedByAddressApprovalAmount: usdc(100), amountTrackerId: 't' },
    });
    world.send(withdraw(holder, usdc(100)), transfer(holder, buyer, tokens(usdc(100))), withdraw(buyer, usdc(100)));
    expect(world.refusal(withdraw(holder, 1n)).message).toContain('per-initiator limit');
  });

  it('holds for each token id apart', () => {
    const world = new World(
      create({ collectionApprovals: [capped(5)] }),
      mint(holder, tokens(5)),
      mint(holder, tokens(2, ids(2))),
    );
    expect(world.refusal(mint(holder, tokens(4, ids(2)))).message).toContain('limit 5 tokens in total, 3 left');
  });

  it('leaves the excess to a later approval', () => {
    const world = new World(create({ collectionApprovals: [capped(5), minting({}, { approvalId: 'rest' })] }));
    expect(world.used(mint(holder, tokens(8))).slice(0, 2)).toEqual(['collection:mint', 'collection:rest']);
  });

  it('stops every id once it is lowered below a tally, and starts afresh under a new tracker id', () => {
    const world = new World(create({ collectionApprovals: [capped(5)] }), mint(holder, tokens(5)));
    world.send(message('SetCollectionApprovals', { collectionApprovals: [capped(4)] }));
    expect(world.run(mint(holder, tokens(1, ids(2)))).outcome).toBe('failure');
    world.send(message('SetCollectionApprovals', { collectionApprovals: [capped(4, 'new')] }));
    expect(world.run(mint(holder, tokens(4))).outcome).toBe('success');
  });
});

describe('a count limit', () => {
  it('counts each recipient as one transfer', () => {
    const world = counting({ overallMaxNumTransfers: 3n, resetTimeIntervals: DAILY });
    world.send(mint([holder, buyer, stranger]));
    expect(world.refusal(mint(holder)).message).toContain('limit 3 transfers a day, 0 left, resets at 00:00 UTC');
  });

  it('can hold for each recipient', () => {
    const world = counting({ perToAddressMaxNumTransfers: 1n });
    expect([holder, buyer, holder].map((to) => world.run(mint(to)).outcome)).toEqual(['success', 'success', 'failure']);
  });

  it('follows its own schedule beside an amount limit', () => {
    const hourly = {
      overallMaxNumTransfers: 1n,
      amountTrackerId: 'daily',
      resetTimeIntervals: { startTime: MIDNIGHT, intervalLength: HOUR },
    };
    const world = fundedVault({ ...dailyLimit(usdc(100)), maxNumTransfers: hourly });
    world.send(withdraw(holder, usdc(60)));
    expect(world.refusal(withdraw(holder, usdc(1))).message).toContain(
      'limit 1 transfer an hour, 0 left, resets at 10:00 UTC',
    );
    world.time += HOUR;
    expect(world.refusal(withdraw(holder, usdc(60))).message).toContain('40 left');
  });
});

describe('a tally', () => {
  const tracker = { numTransfers: 2n, amounts: tokens(7), lastUpdatedAt: START };

  it('reads as stored within its window, and as zero after it', () => {
    expect(currentTally(tracker, DAILY, START + HOUR)).toMatchObject({ numTransfers: 2n, amounts: tokens(7) });
    expect(currentTally(tracker, DAILY, START + DAY)).toMatchObject({ numTransfers: 0n, amounts: [] });
  });

  it('is left alone until its schedule starts, which is its first reset', () => {
    const later = { startTime: START + WEEK, intervalLength: DAY };
    expect(currentTally(tracker, later, START + 3n * DAY)).toEqual(tracker);
    expect(nextReset(later, START)).toBe(START + WEEK);
    expect(nextReset(undefined, START)).toBeUndefined();
  });
});
