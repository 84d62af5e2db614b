import { describe, expect, it } from 'vitest';
import { backingAddress } from '../../src/core/protocol/addresses.js';
import { USDC_NOBLE } from '../../src/core/protocol/coins.js';
import { TEST_TIME } from '../support/client.js';
import {
  AGENT,
  approval,
  BACKED,
  BACKING,
  backing,
  type Case,
  checker,
  collection,
  DAILY,
  DEPOSIT,
  exit,
  expectFindings,
  FOREVER,
  FULL,
  LOCK,
  LOCKED,
  limit,
  MANAGER,
  OPEN_HOLDERS,
  OUT,
  OWNER,
  one,
  PAYEE,
  range,
  SCOPE,
  summary,
  USDC,
  vault,
} from './support.js';

const PER_INITIATOR = limit('perInitiatedByAddressApprovalAmount');
const PER_SENDER = limit('perFromAddressApprovalAmount');
const TRANSFER = approval('transfer', ['!Mint', 'All']);
const SECOND = 'critical limit_second_address!';
const forAgent = (approvals, fields = {}) =>
  collection([{ ...DEPOSIT, toListId: AGENT }, ...approvals], { ...backing(), ...fields });
const AGENTS_EXIT = exit(limit(), AGENT, AGENT);
const schedule = (startTime, intervalLength) => ({
  approvalAmounts: { ...limit().approvalAmounts, resetTimeIntervals: { startTime, intervalLength } },
});

describe('a withdrawal limit', () => {
  const holderLimit = {
    approvalId: 'cap',
    toListId: BACKING,
    initiatedByListId: AGENT,
    ...SCOPE,
    approvalCriteria: limit(),
  };
  const twoFactor = {
    mustOwnTokens: [{ collectionId: '9', amountRange: FULL[0], tokenIds: range(1), overrideWithCurrentTime: true }],
  };
  it.each<Case>([
    ['holds when it is overall', vault([exit(limit()), TRANSFER])],
    ['holds for each initiator of a closed list', forAgent([exit(PER_INITIATOR, AGENT, AGENT)])],
    [
      'holds for each initiator when holders must sign and cannot transfer',
      vault([exit({ ...PER_INITIATOR, requireFromEqualsInitiatedBy: true })]),
    ],
    ['holds for each sender when tokens cannot change hands', vault([exit(PER_SENDER)])],
    [
      'holds when shared out under an overall one',
      vault([
        exit({
          approvalAmounts: { ...limit('overallApprovalAmount', 500).approvalAmounts, ...PER_INITIATOR.approvalAmounts },
        }),
      ]),
    ],
    ['holds beside a tier that needs 2FA', forAgent([AGENTS_EXIT, exit(twoFactor, AGENT, AGENT, 'more')])],
    [
      'holds beside an exit that opens next century',
      forAgent([AGENTS_EXIT, { ...exit({}, AGENT, AGENT, 'later'), transferTimes: range(4102444800000, FULL[0].end) }]),
    ],
    ["falls to the holder's outgoing approval", vault([exit(PER_INITIATOR)]), SECOND],
    [
      'falls to a delegate although only one address holds',
      forAgent([exit(PER_INITIATOR, AGENT, 'AllWithoutMint')]),
      SECOND,
    ],
    ['falls to a holder transfer, for each sender', vault([exit(PER_SENDER), TRANSFER]), SECOND],
    [
      'falls to a holder transfer, when holders must sign',
      vault([exit({ ...PER_INITIATOR, requireFromEqualsInitiatedBy: true }), TRANSFER]),
      SECOND,
    ],
    [
      'falls when it counts withdrawals for each initiator',
      vault([exit({ maxNumTransfers: { perInitiatedByAddressMaxNumTransfers: '3', ...DAILY } })]),
      SECOND,
    ],
    [
      'is in doubt when a second address needs a 2FA token too',
      vault([exit({ ...PER_INITIATOR, ...twoFactor })]),
      'warning limit_second_address',
    ],
    [
      'is undone by a second, unlimited exit',
      forAgent([AGENTS_EXIT, exit({}, AGENT, AGENT, 'other')]),
      'critical limit_undone!',
      'warning approval_shadowed',
    ],
    [
      'is undone by an exit for anyone else',
      vault([AGENTS_EXIT, exit({}, `!Mint:${AGENT}`, 'All', 'others'), TRANSFER]),
      'critical limit_undone!',
    ],
    [
      'adds up with that of a second exit',
      forAgent([AGENTS_EXIT, exit(limit(), AGENT, AGENT, 'other')]),
      'critical limits_add_up!',
    ],
    ['of 0 is none', forAgent([exit(limit('overallApprovalAmount', 0), AGENT, AGENT)]), 'critical limit_is_zero!'],
    ['never resets from startTime 0', vault([exit(schedule('0', '86400000'))]), 'critical limit_never_resets'],
    ['never resets with no interval', vault([exit(schedule('1', '0'))]), 'critical limit_never_resets'],
    [
      'resets late from a distant start',
      vault([exit(schedule('4102444800000', '86400000'))]),
      'warning limit_resets_late',
    ],
    [
      'resets too soon when its day is in seconds',
      vault([exit(schedule('1', '86400'))]),
      'critical limit_period_in_seconds!',
    ],
    [
      'is tiny when written in whole coins',
      vault([exit({ approvalAmounts: { overallApprovalAmount: '100', ...DAILY } })]),
      'warning limit_tiny',
    ],
    [
      'is muddled by a count under the same tracker',
      vault([
        exit({
          ...limit(),
          maxNumTransfers: {
            overallMaxNumTransfers: '5',
            amountTrackerId: 'day',
            resetTimeIntervals: { startTime: '1', intervalLength: '3600000' },
          },
        }),
      ]),
      'warning tracker_shared',
    ],
    [
      "is the holder's to lift when it sits in their unlocked approvals",
      forAgent([exit({}, AGENT, AGENT)], {
        defaultBalances: {
          ...OPEN_HOLDERS,
          autoApproveSelfInitiatedOutgoingTransfers: false,
          outgoingApprovals: [holderLimit],
        },
      }),
      'critical holder_can_lift_limit!',
    ],
  ])('%s', expectFindings);

  it('has a witness in which twice the limit leaves within one block time', async () => {
    const [{ replay }] = (await (await checker()).check(vault([exit(PER_INITIATOR)]))).findings;
    const paid = Object.values<any>(replay.final.coins).map((coins) => coins[USDC]);
    expect(paid).toEqual(['100000000', '100000000']);
    expect(new Set(replay.steps.map(({ time }) => time)).size).toBe(1);
  });
});

describe("a vault's manager", () => {
  const LIFTS = 'critical manager_can_lift_limit!';
  const EDITS = 'warning transfer_rules_editable';
  const locks = (...entries) =>
    forAgent([AGENTS_EXIT], {
      collectionPermissions: { ...LOCKED, canUpdateCollectionApprovals: entries },
      ...backing(USDC, { noForcefulPostMintTransfers: true }),
    });
  const neutral = { ...LOCK, permanentlyForbiddenTimes: [] };
  it.each<Case>([
    ['is bound by a whole lock', locks(LOCK)],
    ['is bound by a lock on the one backed token', locks({ ...LOCK, tokenIds: range(1) })],
    ['lifts the limit with no lock', locks(), LIFTS, EDITS],
    [
      'lifts it past a lock that an earlier entry shadows',
      locks(neutral, LOCK),
      LIFTS,
      EDITS,
      'warning lock_ineffective',
    ],
    [
      'lifts it past a lock whose ranges are empty',
      locks({ ...LOCK, tokenIds: [] }),
      LIFTS,
      EDITS,
      'warning lock_ineffective',
    ],
    [
      'lifts it when the lock expires',
      locks({ ...LOCK, permanentlyForbiddenTimes: range(1, TEST_TIME + 1e10) }),
      LIFTS,
      EDITS,
    ],
    [
      'lifts it before the lock begins',
      locks({ ...LOCK, permanentlyForbiddenTimes: range(TEST_TIME + 1e10, FULL[0].end) }),
      LIFTS,
      EDITS,
    ],
    [
      'lifts it for the transfer times that the lock omits',
      locks({ ...LOCK, transferTimes: range(1, TEST_TIME + 1e10) }),
      LIFTS,
      EDITS,
    ],
    ['lifts it past a lock on one approval id', locks({ ...LOCK, approvalId: 'withdraw' }), LIFTS, EDITS],
    ['lifts it past a lock on every other approval id', locks({ ...LOCK, approvalId: '!withdraw' }), LIFTS, EDITS],
    ['lifts it past a lock on one initiator', locks({ ...LOCK, initiatedByListId: AGENT }), LIFTS, EDITS],
    ['lifts it past a lock on another token id', locks({ ...LOCK, tokenIds: range(2) }), LIFTS, EDITS],
    [
      'takes deposits where forceful transfers are possible',
      vault([exit()], { collectionPermissions: { ...LOCKED, canUpdateCollectionApprovals: [] } }),
      'critical manager_can_take_funds!',
      EDITS,
    ],
    [
      'may freeze',
      vault([exit()], { collectionPermissions: { ...LOCKED, canArchiveCollection: [] } }),
      'warning manager_can_freeze',
    ],
    [
      'may delete',
      vault([exit()], { collectionPermissions: { ...LOCKED, canDeleteCollection: [] } }),
      'warning manager_can_delete',
    ],
  ])('%s', expectFindings);
});

describe('the ways in and out', () => {
  const alias = (decimals, denom = 'uvault', amount = '1') => ({
    denom,
    conversion: { sideA: { amount }, sideB: one() },
    denomUnits: [{ decimals, symbol: denom.slice(1), isDefaultDisplay: true }],
  });
  const backedBy = (denom) => {
    const address = backingAddress(denom);
    return collection(
      [approval('deposit', [address, 'All'], BACKED), approval('withdraw', ['!Mint', address], BACKED)],
      backing(denom),
    );
  };
  const lockedIn = {
    autoApproveAllIncomingTransfers: true,
    userPermissions: {
      canUpdateAutoApproveSelfInitiatedOutgoingTransfers: [FOREVER],
      canUpdateOutgoingApprovals: [
        { ...SCOPE, ...FOREVER, toListId: 'All', initiatedByListId: 'All', approvalId: 'All' },
      ],
    },
  };
  const recovery = [approval('recover', [AGENT, OWNER, OWNER], OUT), exit({}, OWNER, OWNER, 'owner-exit')];
  it.each<Case>([
    ['no withdrawal', vault([]), 'critical no_way_out'],
    [
      'a withdrawal that lacks its flag',
      vault([approval('withdraw', ['!Mint', BACKING])]),
      'critical no_way_out',
      'warning approval_unusable',
    ],
    [
      'a withdrawal that has expired',
      vault([{ ...exit(), transferTimes: range(1, 1700000000000) }]),
      'critical no_way_out',
      'warning approval_expired',
    ],
    ['a withdrawal for someone who gets no deposit', forAgent([exit({}, PAYEE)]), 'critical no_way_out'],
    ['holders who can never send', vault([exit()], { defaultBalances: lockedIn }), 'critical no_way_out'],
    [
      'a withdrawal that will expire',
      vault([{ ...exit(), transferTimes: range(1, 4102444800000) }]),
      'warning way_out_expires',
    ],
    ['deposits for those who cannot withdraw', vault([AGENTS_EXIT]), 'warning deposits_can_strand'],
    ['no deposit', collection([exit()], backing()), 'critical no_way_in'],
    [
      'an override on deposits',
      collection([{ ...DEPOSIT, approvalCriteria: { ...BACKED, ...OUT } }, exit()], backing()),
      'critical deposit_override',
    ],
    ['an override on withdrawals', vault([exit(OUT)]), 'critical anyone_can_seize!'],
    [
      "the manager's override on withdrawals",
      vault([exit(), exit(OUT, '!Mint', MANAGER, 'sweep')]),
      'critical forced_transfer!',
    ],
    ['a declared recovery address', forAgent([AGENTS_EXIT, ...recovery])],
    [
      "another coin's backing address",
      vault([exit(), approval('old', ['!Mint', backingAddress(USDC_NOBLE.denom)])]),
      'critical wrong_backing_address',
    ],
    ['a symbol for the backing denom', backedBy('uusdc'), 'critical denom_is_symbol'],
    ['an unknown backing denom', backedBy('ufoo'), 'warning denom_unknown'],
    ['the older USDC', backedBy(USDC_NOBLE.denom), 'warning deprecated_usdc'],
    ['the right decimals', vault([exit()], { aliasPathsToAdd: [alias('6'), alias('9', 'ufine', '1000')] })],
    [
      'wrong decimals on the second alias',
      vault([exit()], { aliasPathsToAdd: [alias('6'), alias('18', 'uother')] }),
      'critical wrong_decimals',
    ],
  ])('%s', expectFindings);
});

describe('the vault template', () => {
  const variants = [
    {},
    { agent: AGENT, owner: OWNER },
    { agent: AGENT, emergencyRecovery: OWNER, withdrawUntil: '2031-01-01' },
    { payees: [PAYEE] },
    { payees: [PAYEE, MANAGER], agent: AGENT, owner: OWNER, maxWithdrawals: '3' },
    { require2fa: '1' },
    { require2fa: '1', twoFactorAbove: '20', maxWithdrawals: '3', period: '1h' },
    { require2fa: '1', twoFactorAbove: '20', payees: [PAYEE, MANAGER], withdrawHours: '09-17' },
    { require2fa: '1', twoFactorAbove: '20', dailyWithdrawLimit: undefined },
    { backingCoin: 'BADGE', withdrawFrom: '2031-01-01' },
  ];
  it.each(variants)('passes with %j, in a short answer', async (params) => {
    const { data, check } = await checker();
    const { draft } = await data('build', { template: 'vault', params: { dailyWithdrawLimit: '100', ...params } });
    const report = await check(draft);
    expect(summary(report)).toEqual([]);
    expect(JSON.stringify(report).length).toBeLessThan(700);
  });

  it('passes once it is live and its agent holds a 2FA token', async () => {
    const { data, check } = await checker();
    const deploy = async (built) => data('deploy', { input: (await built).draft });
    const { address } = await data('sandbox', { action: 'status' });
    await deploy(data('build', { template: 'custom-2fa', params: { name: 'Second factor' } }));
    const issue = { from: 'Mint', toAddresses: [address], balances: one() };
    await data('deploy', {
      input: { typeUrl: '/tokenization.MsgTransferTokens', value: { collectionId: '1', transfers: [issue] } },
    });
    for (const payees of [undefined, [PAYEE, OWNER]]) {
      const params = { dailyWithdrawLimit: '100', require2fa: '1', twoFactorAbove: '20', payees };
      const { collectionId } = await deploy(data('build', { template: 'vault', params }));
      expect(await check(collectionId)).toEqual({ valid: true, verdict: 'pass', findings: [] });
    }
  });
});
