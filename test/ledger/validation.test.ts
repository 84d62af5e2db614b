import { describe, expect, it } from 'vitest';
import { createdCollection, updatedCollection } from '../../src/core/ledger/collection/foresee.js';
import { validateMessage } from '../../src/core/ledger/validate/index.js';
import { COMMUNITY_POOL_ADDRESS } from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { MAX_UINT64, span } from '../../src/core/protocol/ranges.js';
import {
  approval,
  BACKED,
  badge,
  buyer,
  create,
  createVault,
  dailyLimit,
  FORBIDDEN,
  holder,
  ids,
  manager,
  message,
  mint,
  named,
  stranger,
  tokens,
  transfer,
  World,
} from './world.js';

const faultsOf = (msg) => validateMessage(msg).map(({ code, path }) => [code, path]);
const withApproval = (criteria, fields = {}) => create({ collectionApprovals: [approval('a', criteria, fields)] });
const incrementing = (settings) =>
  withApproval({
    predeterminedBalances: {
      orderCalculationMethod: { useOverallNumTransfers: true },
      incrementedBalances: { startBalances: tokens(1), ...settings },
    },
  });
const path = (fields = {}) => ({ denom: 'utoken', conversion: { sideA: { amount: 1n }, sideB: tokens(1) }, ...fields });
const query = (fields) =>
  withApproval({
    evmQueryChallenges: [{ contractAddress: `0x${'1'.repeat(40)}`, calldata: '70a08231$initiator', ...fields }],
  });
const vote = (fields) =>
  withApproval({ votingChallenges: [{ proposalId: 'p', voters: [{ address: holder, weight: 1n }], ...fields }] });
const mistyped = `${holder.slice(0, -1)}${holder.endsWith('q') ? 'p' : 'q'}`;

const A = 'collectionApprovals[0]';
const C = `${A}.approvalCriteria`;
const I = `${C}.predeterminedBalances.incrementedBalances`;

describe('a creation is refused, by validation and by the ledger alike, for', () => {
  it.each<[string, any, number, string]>([
    ['an upper-case creator', create({ creator: manager.toUpperCase() }), 1526, 'creator'],
    ['a manager that is no address', create({ manager: 'me' }), 1, 'manager'],
    ['a range from zero', create({ validTokenIds: ids(0, 5) }), 1514, 'validTokenIds[0]'],
    ['a reversed range', withApproval({}, { tokenIds: ids(5, 2) }), 1507, `${A}.tokenIds[0]`],
    [
      'a range past 2^64 - 1',
      withApproval({}, { transferTimes: span(1n, MAX_UINT64 + 1n) }),
      1545,
      `${A}.transferTimes[0]`,
    ],
    ['overlapping ranges', withApproval({}, { tokenIds: [...ids(4, 9), ...ids(1, 4)] }), 1513, `${A}.tokenIds`],
    ['valid ids with a gap', create({ validTokenIds: [...ids(1), ...ids(3)] }), 1533, 'validTokenIds'],
    ['a URI with a space', create({ collectionMetadata: { uri: 'https://a b' } }), 1503, 'collectionMetadata.uri'],
    [
      'two metadata entries for one id',
      create({ tokenMetadata: [{ tokenIds: ids(1, 3) }, { tokenIds: ids(3) }] }),
      1513,
      'tokenMetadata[1].tokenIds',
    ],
    ['a reserved approval id', withApproval({}, { approvalId: 'All' }), 1527, `${A}.approvalId`],
    ['an approval id with a space', withApproval({}, { approvalId: 'a b' }), 1527, `${A}.approvalId`],
    [
      'a repeated approval id',
      create({ collectionApprovals: [approval('a'), approval('a')] }),
      1527,
      'collectionApprovals[1].approvalId',
    ],
    ['an approval with no token ids', withApproval({}, { tokenIds: [] }), 1510, `${A}.tokenIds`],
    ['an empty list id', withApproval({}, { toListId: '' }), 1526, `${A}.toListId`],
    ['Mint as a recipient', withApproval({}, { toListId: 'Mint' }), 1527, `${A}.toListId`],
    ['an upper-case address as a list id', withApproval({}, { toListId: holder.toUpperCase() }), 1526, `${A}.toListId`],
    ['a mistyped address as a list id', withApproval({}, { toListId: `!${mistyped}` }), 73, `${A}.toListId`],
    ['a list id that no list could have', withApproval({}, { toListId: 'my-friends' }), 73, `${A}.toListId`],
    ['Mint among other senders', withApproval({}, { fromListId: 'All' }), 98, `${A}.fromListId`],
    [
      'a mint that does not override',
      withApproval({}, { fromListId: 'Mint' }),
      1527,
      `${C}.overridesFromOutgoingApprovals`,
    ],
    [
      'a limit with no tracker',
      withApproval({ maxNumTransfers: { overallMaxNumTransfers: 1n } }),
      1527,
      `${C}.maxNumTransfers.amountTrackerId`,
    ],
    [
      'a payment of zero',
      withApproval({ coinTransfers: [{ to: manager, coins: [badge(0)] }] }),
      1527,
      `${C}.coinTransfers[0].coins[0].amount`,
    ],
    [
      'an unlimited payout',
      withApproval({ coinTransfers: [{ to: manager, coins: [badge(1)], overrideFromWithApproverAddress: true }] }),
      1527,
      `${C}.coinTransfers[0].overrideFromWithApproverAddress`,
    ],
    [
      'a reusable claim code',
      withApproval({ merkleChallenges: [{ root: 'ab', maxUsesPerLeaf: 2n }] }),
      1516,
      `${C}.merkleChallenges[0].maxUsesPerLeaf`,
    ],
    ['ownership of no stated amount', withApproval({ mustOwnTokens: [{}] }), 1508, `${C}.mustOwnTokens[0].amountRange`],
    ['dynamic store 0', withApproval({ dynamicStoreChallenges: [{}] }), 1514, `${C}.dynamicStoreChallenges[0].storeId`],
    ['a quorum above 100', vote({ quorumThreshold: 101n }), 1527, `${C}.votingChallenges[0].quorumThreshold`],
    ['a vote with no voters', vote({ voters: [] }), 1527, `${C}.votingChallenges[0].voters`],
    [
      'hours that wrap around',
      withApproval({ altTimeChecks: { offlineHours: ids(22, 6) } }),
      1527,
      `${C}.altTimeChecks.offlineHours[0]`,
    ],
    ['calldata that is not hex', query({ calldata: 'balanceOf()' }), 1527, `${C}.evmQueryChallenges[0].calldata`],
    ['a query with too much gas', query({ gasLimit: 500_001n }), 1527, `${C}.evmQueryChallenges[0].gasLimit`],
    [
      'empty predetermined balances',
      withApproval({ predeterminedBalances: {} }),
      1527,
      `${C}.predeterminedBalances.orderCalculationMethod`,
    ],
    ['two ways to set the times', incrementing({ durationFromTimestamp: 1n, incrementOwnershipTimesBy: 1n }), 1527, I],
    ['scaling with no maximum', incrementing({ allowAmountScaling: true }), 1527, `${I}.maxScalingMultiplier`],
    [
      'two entries for one action',
      create({ collectionPermissions: { canDeleteCollection: [FORBIDDEN, FORBIDDEN] } }),
      1523,
      'collectionPermissions.canDeleteCollection',
    ],
    [
      'times both permitted and forbidden',
      create({ collectionPermissions: { canUpdateManager: [{ ...FORBIDDEN, permanentlyPermittedTimes: ids(5) }] } }),
      1513,
      'collectionPermissions.canUpdateManager[0]',
    ],
    ['starting balances', create({ defaultBalances: { balances: tokens(1) } }), 1527, 'defaultBalances.balances'],
    ['a digit in a denom', create({ aliasPathsToAdd: [path({ denom: 'token1' })] }), 1527, 'aliasPathsToAdd[0].denom'],
    [
      'stray braces in a denom',
      create({ aliasPathsToAdd: [path({ denom: 'a{b}' })] }),
      1527,
      'aliasPathsToAdd[0].denom',
    ],
    [
      '{id} without its override',
      create({ cosmosCoinWrapperPathsToAdd: [path({ denom: 'u{id}' })] }),
      1527,
      'cosmosCoinWrapperPathsToAdd[0].allowOverrideWithAnyValidToken',
    ],
    [
      'a repeated symbol',
      create({ aliasPathsToAdd: [path({ symbol: 'X', denomUnits: [{ symbol: 'X', decimals: 6n }] })] }),
      106,
      'aliasPathsToAdd[0].denomUnits[0].symbol',
    ],
    [
      'a supply cap on a backed collection',
      createVault({}, { invariants: { ...BACKED, maxSupplyPerId: 5n } }),
      1527,
      'invariants.maxSupplyPerId',
    ],
    ['a mint in a backed collection', create({ invariants: BACKED }), 1527, `${A}.fromListId`],
    [
      'deposits with no backing',
      withApproval({ allowBackedMinting: true, mustPrioritize: true }),
      1527,
      `${C}.allowBackedMinting`,
    ],
    [
      'deposits from another address',
      createVault({}, { collectionApprovals: [approval('a', { allowBackedMinting: true, mustPrioritize: true })] }),
      1527,
      A,
    ],
    [
      'a withdrawal that need not be named',
      createVault({ mustPrioritize: false }),
      1527,
      'collectionApprovals[1].approvalCriteria.mustPrioritize',
    ],
    [
      'custom times against the invariant',
      create({
        invariants: { noCustomOwnershipTimes: true },
        collectionApprovals: [approval('a', {}, { ownershipTimes: ids(1, 9) })],
      }),
      1527,
      `${A}.ownershipTimes`,
    ],
    [
      'an override against the invariant',
      create({
        invariants: { noForcefulPostMintTransfers: true },
        collectionApprovals: [approval('a', { overridesToIncomingApprovals: true })],
      }),
      1527,
      `${C}.overridesToIncomingApprovals`,
    ],
  ])('%s', (_name, msg, code, at) => {
    expect(faultsOf(msg)).toEqual([[code, at]]);
    expect(new World().refusal(msg)).toEqual(validateMessage(msg)[0]);
  });
});

describe('another message is refused whatever the state for', () => {
  const send = (fields) =>
    createMessage('Send', { fromAddress: holder, toAddress: buyer, amount: [badge(1)], ...fields });
  const lists = (...addressLists) => message('CreateAddressLists', { addressLists });

  it.each<[string, any, number, string]>([
    ['having no transfer', message('TransferTokens'), 1544, 'transfers'],
    ['sending to the sender', transfer(holder, holder, tokens(1)), 1543, 'transfers[0].toAddresses[0]'],
    ['a repeated recipient', mint([holder, holder]), 1506, 'transfers[0].toAddresses[1]'],
    ['an amount of zero', mint(holder, tokens(0)), 1505, 'transfers[0].balances[0].amount'],
    ['a balance with no times', mint(holder, tokens(1, ids(1), [])), 1510, 'transfers[0].balances[0].ownershipTimes'],
    ['a collection id past 2^64 - 1', mint(holder, tokens(1), { collectionId: 2n ** 64n }), 1527, 'collectionId'],
    [
      "precalculating from a stranger's approval",
      mint(holder, [], { precalculateBalancesFromApproval: named('a', 'incoming', stranger) }),
      69,
      'transfers[0].precalculateBalancesFromApproval.approverAddress',
    ],
    ['changing invariants', message('UniversalUpdateCollection', { invariants: {} }), 112, 'invariants'],
    ['setting a field of collection 0', message('SetManager', { collectionId: 0n }), 4, 'collectionId'],
    [
      'a bad permission in a Set message',
      message('SetManager', { canUpdateManager: [FORBIDDEN, FORBIDDEN] }),
      1523,
      'canUpdateManager',
    ],
    [
      'setting approvals that mix Mint in',
      message('SetCollectionApprovals', { collectionApprovals: [approval('a', {}, { fromListId: 'All' })] }),
      98,
      `${A}.fromListId`,
    ],
    [
      "a mistyped address in a user's approval",
      message('SetOutgoingApproval', { approval: approval('a', {}, { toListId: mistyped }) }),
      73,
      'approval.toListId',
    ],
    [
      "purging another's approvals without saying so",
      message('PurgeApprovals', { approverAddress: holder, approvalsToPurge: [named('a', 'outgoing', holder)] }),
      1527,
      'purgeCounterpartyApprovals',
    ],
    ['a vote above 100', message('CastVote', { ...named('a'), proposalId: 'p', yesWeight: 101n }), 1527, 'yesWeight'],
    ['a list named like a keyword', lists({ listId: 'All' }), 80, 'addressLists[0].listId'],
    ['a hyphen in a list id', lists({ listId: 'a-b' }), 72, 'addressLists[0].listId'],
    [
      'changing parameters without governance',
      createMessage('UpdateParams', { authority: manager }),
      1100,
      'authority',
    ],
    ['sending unsorted coins', send({ amount: [badge(1), { denom: USDC.denom, amount: 1n }] }), 10, 'amount[1]'],
    ['paying a module account', send({ toAddress: COMMUNITY_POOL_ADDRESS }), 4, 'toAddress'],
  ])('%s', (_name, msg, code, at) => {
    expect(faultsOf(msg)).toEqual([[code, at]]);
    expect(new World(create()).refusal(msg).code).toBe(code);
  });
});

describe('validation', () => {
  it('lists every fault at once, the one that the chain would give first', () => {
    const msg = create({
      validTokenIds: ids(2, 5),
      manager: 'me',
      collectionApprovals: [approval('a b', {}, { fromListId: 'All' })],
    });
    expect(faultsOf(msg)).toEqual([
      [1527, `${A}.approvalId`],
      [1, 'manager'],
      [1533, 'validTokenIds'],
      [98, `${A}.fromListId`],
    ]);
  });

  it('leaves to the state whether a stored list exists', () => {
    const msg = withApproval({}, { toListId: 'friends' });
    expect(validateMessage(msg)).toEqual([]);
    expect(new World().refusal(msg).code).toBe(73);
    expect(new World(message('CreateAddressLists', { addressLists: [{ listId: 'friends' }] })).run(msg).outcome).toBe(
      'success',
    );
  });

  it('leaves to the state whether an updated collection is backed', () => {
    const { collectionApprovals } = createVault().value as any;
    expect(validateMessage(message('SetCollectionApprovals', { collectionApprovals }))).toEqual([]);
  });

  it('counts a mistyped address in the defaults, which the chain would store for good', () => {
    const msg = create({ defaultBalances: { outgoingApprovals: [approval('a', {}, { toListId: mistyped })] } });
    expect(faultsOf(msg)).toEqual([[73, 'defaultBalances.outgoingApprovals[0].toListId']]);
    expect(new World().run(msg).outcome).toBe('success');
  });

  it('checks a field even when its update flag is off', () => {
    expect(faultsOf(message('UpdateCollection', { manager: 'me' }))).toEqual([[1, 'manager']]);
  });
});

describe('the collection that a message would make', () => {
  it('is the one that the ledger stores', () => {
    const msg = createVault({ ...dailyLimit(5n), mustOwnTokens: [{ amountRange: { start: 1n, end: 1n } }] });
    expect(createdCollection(msg, 1n)).toEqual(new World(msg).collection);
  });

  it('is there even when the message has faults', () => {
    expect(createdCollection(create({ manager: 'me', validTokenIds: ids(3) }))).toMatchObject({
      manager: 'me',
      validTokenIds: ids(3),
    });
    expect(createdCollection(mint(holder))).toBeUndefined();
  });

  it('keeps the permissions that a Set message does not replace', () => {
    const world = new World(create({ collectionPermissions: { canDeleteCollection: [FORBIDDEN] } }));
    const msg = message('SetManager', { manager: buyer, canUpdateManager: [FORBIDDEN] });
    const foreseen = updatedCollection(world.collection, msg);
    world.send(msg);
    expect(foreseen).toEqual(world.collection);
  });
});
