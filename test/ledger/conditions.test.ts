import { describe, expect, it } from 'vitest';
import { unmetConditions } from '../../src/core/ledger/conditions/index.js';
import { describeLimit, limitsOf } from '../../src/core/ledger/conditions/limits.js';
import { MAX_UINT64, span } from '../../src/core/protocol/ranges.js';
import { DAY, HOUR } from '../../src/core/protocol/time.js';
import {
  approval,
  backing,
  buyer,
  create,
  dailyLimit,
  fundedVault,
  holder,
  ids,
  manager,
  message,
  mint,
  minting,
  named,
  START,
  stranger,
  tokens,
  transfer,
  usdc,
  World,
  withdraw,
} from './world.js';

const gated = (criteria) => new World(create({ collectionApprovals: [minting(criteria)] }));
const passes = (world: World, ...messages) => world.run(...messages).outcome === 'success';

describe('ownership', () => {
  function withPass(requirement, pass = tokens(1)) {
    const mustOwnTokens = [
      {
        collectionId: 2n,
        tokenIds: ids(1, 2),
        overrideWithCurrentTime: true,
        amountRange: { start: 1n, end: MAX_UINT64 },
        ...requirement,
      },
    ];
    return new World(
      create({ collectionApprovals: [minting({ mustOwnTokens })] }),
      create(),
      mint(holder, pass, { collectionId: 2n }),
    );
  }

  it('of any of the ids will do, unless all are required', () => {
    expect([
      passes(withPass({}), mint(holder)),
      passes(withPass({ mustSatisfyForAllAssets: true }), mint(holder)),
    ]).toEqual([true, false]);
    expect(withPass({}).refusal(mint(buyer)).message).toContain(
      `requires that ${buyer} owns at least 1 of any of tokens 1-2 in collection 2, and it owns 0 tokens`,
    );
  });

  it('can be required to be none', () => {
    const world = withPass({ tokenIds: ids(1), amountRange: {} });
    expect([passes(world, mint(holder)), passes(world, mint(buyer))]).toEqual([false, true]);
  });

  it('is judged at the present time', () => {
    const world = withPass({}, tokens(1, ids(1), span(START, START + HOUR)));
    expect(passes(world, mint(holder))).toBe(true);
    world.time += DAY;
    expect(passes(world, mint(holder))).toBe(false);
  });

  it('is of the party that the approval names', () => {
    expect(passes(withPass({ ownershipCheckParty: 'recipient' }), mint(holder, tokens(1), { by: stranger }))).toBe(
      true,
    );
    expect(passes(withPass({ ownershipCheckParty: 'anything else' }), mint(holder, tokens(1), { by: stranger }))).toBe(
      false,
    );
  });

  it('fails for a missing collection, even where none would do', () => {
    expect(withPass({ collectionId: 9n, amountRange: {} }).refusal(mint(holder)).message).toContain(
      'collection 9, which does not exist',
    );
  });
});

describe('a dynamic store', () => {
  const inStore = (type, fields = {}) => message(type, { storeId: 1n, ...fields });

  it('admits by value, else by default, and nobody while it is off or gone', () => {
    const world = gated({ dynamicStoreChallenges: [{ storeId: 1n }] });
    world.send(
      message('CreateDynamicStore', { defaultValue: true }),
      inStore('SetDynamicStoreValue', { address: buyer, value: false }),
    );
    expect([passes(world, mint(holder)), passes(world, mint(buyer))]).toEqual([true, false]);
    world.send(inStore('UpdateDynamicStore', { defaultValue: true }));
    expect(world.refusal(mint(holder)).message).toContain('is switched off');
    world.send(inStore('DeleteDynamicStore'));
    expect(world.refusal(mint(holder)).message).toContain('does not exist');
  });

  it('obeys only its creator', () => {
    expect(
      new World(message('CreateDynamicStore')).refusal(inStore('DeleteDynamicStore', { creator: stranger })).code,
    ).toBe(1600);
  });
});

describe('the calendar', () => {
  it.each([
    [{ offlineHours: ids(9, 16) }, 'in the hour from 09:00 (UTC)', '2030-01-01 17:00'],
    [{ offlineHours: ids(14), timezoneOffsetMinutes: 330n }, 'in the hour from 14:00 (UTC+05:30)', '2030-01-01 09:30'],
    [
      { offlineDays: ids(1), timezoneOffsetMinutes: 600n, timezoneOffsetNegative: true },
      'on Mondays (UTC-10:00)',
      '2030-01-01 10:00',
    ],
    [{ offlineMonths: ids(1) }, 'in January', '2030-02-01 00:00'],
    [{ offlineDaysOfMonth: ids(1, 3) }, 'on day 1 of the month', '2030-01-04 00:00'],
    [{ offlineWeeksOfYear: ids(1) }, 'in week 1 of the year', '2030-01-07 00:00'],
  ])('closes an approval with %o', (altTimeChecks, when, opens) => {
    expect(gated({ altTimeChecks }).refusal(mint(holder))).toMatchObject({
      message: expect.stringContaining(`is closed ${when}`),
      fix: `Wait until ${opens} UTC.`,
    });
  });

  it('counts the first days of January in week 53 where ISO 8601 does', () => {
    const world = gated({ altTimeChecks: { offlineWeeksOfYear: ids(53) } });
    world.time = BigInt(Date.UTC(2033, 0, 2));
    expect(passes(world, mint(holder))).toBe(false);
    world.time += DAY;
    expect(passes(world, mint(holder))).toBe(true);
  });
});

describe('the initiator', () => {
  it('can be required to be the recipient, or not to be', () => {
    const outcomes = (criteria) =>
      [holder, buyer].map((by) => passes(gated(criteria), mint(holder, tokens(1), { by })));
    expect(outcomes({ requireToEqualsInitiatedBy: true })).toEqual([true, false]);
    expect(outcomes({ requireToDoesNotEqualInitiatedBy: true })).toEqual([false, true]);
  });
});

describe('votes', () => {
  const voters = [
    { address: manager, weight: 2n },
    { address: stranger, weight: 1n },
  ];
  const proposal = (fields = {}) => ({
    votingChallenges: [{ proposalId: 'p', quorumThreshold: 66n, voters, ...fields }],
  });
  const vote = (creator: string, yesWeight = 100n, approvalName = named('mint')) =>
    message('CastVote', { creator, ...approvalName, proposalId: 'p', yesWeight });

  it('must reach the quorum, by weight, from listed voters', () => {
    const world = gated(proposal());
    world.send(vote(stranger));
    expect(world.refusal(mint(holder)).message).toContain('needs 66% of the votes on proposal "p", and has 33%');
    expect(world.refusal(vote(holder)).code).toBe(1527);
    expect(passes(world, vote(manager), mint(holder))).toBe(true);
  });

  it('can be good for one use', () => {
    const world = gated(proposal({ resetAfterExecution: true }));
    expect([passes(world, vote(manager), mint(holder)), passes(world, mint(holder))]).toEqual([true, false]);
  });

  it('start a delay, which starts again if the quorum is lost', () => {
    const world = gated(proposal({ delayAfterQuorum: DAY }));
    world.send(vote(manager));
    world.time += HOUR;
    world.send(vote(stranger));
    expect(world.refusal(mint(holder)).fix).toBe('Wait until 2030-01-02 09:00 UTC.');
    world.send(vote(manager, 0n), vote(manager));
    world.time += DAY - 1n;
    expect(passes(world, mint(holder))).toBe(false);
    world.time += 1n;
    expect(passes(world, mint(holder))).toBe(true);
  });

  it("can guard a holder's own approval", () => {
    const world = new World(
      create(),
      mint(holder),
      message('SetOutgoingApproval', { creator: holder, approval: approval('joint', proposal()) }),
    );
    const taking = transfer(holder, buyer, tokens(1), { by: buyer });
    expect([
      passes(world, taking),
      passes(world, vote(manager, 100n, named('joint', 'outgoing', holder)), taking),
    ]).toEqual([false, true]);
  });
});

describe('a caller that asks about one approval', () => {
  it('gets every unmet condition, and what its limits leave', () => {
    const world = fundedVault({
      ...dailyLimit(usdc(100)),
      altTimeChecks: { offlineDays: ids(3) },
      requireFromEqualsInitiatedBy: true,
    });
    world.send(withdraw(holder, usdc(60)));
    const { state, collection } = world;
    const use = {
      state,
      now: START,
      collection,
      approval: collection.collectionApprovals[1],
      level: 'collection' as const,
      approver: '',
      from: holder,
      to: backing,
      initiator: holder,
    };
    expect(unmetConditions(use)).toEqual([]);
    expect(limitsOf(use).map((limit) => describeLimit(limit, use))).toEqual([
      'limit 100 USDC a day, 40 left, resets at 00:00 UTC',
    ]);
    expect(unmetConditions({ ...use, now: START + DAY, initiator: buyer }).map(({ cause }) => cause)).toEqual([
      'is closed on Wednesdays (UTC)',
      'requires that the sender initiates the transfer',
    ]);
  });
});
