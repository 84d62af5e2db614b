import { describe, expect, it } from 'vitest';
import { BURN_ADDRESS } from '../../src/core/protocol/addresses.js';
import {
  AGENT,
  approval,
  type Case,
  checker,
  collection,
  expectFindings,
  FULL,
  fixed,
  LOCK,
  LOCKED,
  MANAGER,
  MAX,
  message,
  mint,
  OPEN_HOLDERS,
  OUT,
  one,
  PAYEE,
  pay,
  range,
  SALE,
  SCOPE,
  scaled,
  usdc,
  uses,
} from './support.js';

const OPEN = 'critical open_mint!';
const amounts = (field, amount) => ({ approvalAmounts: { [field]: amount, amountTrackerId: 'cap' } });
const eachOnce = { maxNumTransfers: { perInitiatedByAddressMaxNumTransfers: '1', amountTrackerId: 'once' } };
const merkle = (fields) => ({
  merkleChallenges: [{ root: 'ab'.repeat(32), expectedProofLength: '2', maxUsesPerLeaf: '1', ...fields }],
});
const ownsNone = { collectionId: '0', amountRange: { start: '0', end: MAX }, tokenIds: range(1), ownershipTimes: FULL };
const universal = ({ value }, flags = {}) =>
  message('UniversalUpdateCollection', {
    ...value,
    ...Object.fromEntries(
      ['ValidTokenIds', 'CollectionPermissions', 'CollectionMetadata', 'TokenMetadata', 'CollectionApprovals'].map(
        (name) => [`update${name}`, true],
      ),
    ),
    ...flags,
  });

describe('a mint that anyone can use for nothing', () => {
  it.each<Case>([
    ['plainly', collection([mint()]), OPEN],
    ['through AllWithoutMint', collection([mint({}, { initiatedByListId: 'AllWithoutMint' })]), OPEN],
    [
      'through a negated list',
      collection([mint({}, { initiatedByListId: `!${AGENT}`, toListId: `!(${AGENT}:${PAYEE})` })]),
      OPEN,
    ],
    [
      'through a stored blacklist',
      [
        message('CreateAddressLists', { creator: MANAGER, addressLists: [{ listId: 'banned', addresses: [AGENT] }] }),
        collection([mint({}, { initiatedByListId: 'banned' })]),
      ],
      OPEN,
    ],
    ['with only a per-address amount', collection([mint(amounts('perInitiatedByAddressApprovalAmount', '5'))]), OPEN],
    ['with only a per-recipient amount', collection([mint(amounts('perToAddressApprovalAmount', '1'))]), OPEN],
    ['with one each', collection([mint({ ...fixed(), ...eachOnce })]), OPEN],
    ['with one at a time, without end', collection([mint(fixed())]), OPEN],
    ['with one use, of any size', collection([mint(uses(1))]), OPEN],
    ['with a cap of 0', collection([mint(amounts('overallApprovalAmount', '0'))]), OPEN],
    ['with the largest cap', collection([mint(amounts('overallApprovalAmount', MAX))]), OPEN],
    [
      'with a price that it pays to itself',
      collection([mint({ coinTransfers: [{ coins: usdc(5), overrideToWithInitiator: true }] })]),
      OPEN,
    ],
    ['behind a gate that holding nothing passes', collection([mint({ mustOwnTokens: [ownsNone] })]), OPEN],
    ['that opens next century', collection([mint({}, { transferTimes: range(4102444800000, MAX) })]), OPEN],
    ['that is closed at this hour', collection([mint({ altTimeChecks: { offlineHours: range(0, 20) } })]), OPEN],
    [
      'where recipients must opt in',
      collection([mint()], { defaultBalances: {} }),
      OPEN,
      'warning recipients_cannot_receive',
    ],
    ['bounded only by the supply', collection([mint()], { invariants: { maxSupplyPerId: '100' } }), OPEN],
    ['in a universal update', universal(collection([mint()])), OPEN],
    ['in the second message', [collection([SALE]), collection([mint()])], OPEN],
    [
      'added by the second message',
      [
        collection([], { collectionPermissions: {} }),
        message('UpdateCollection', {
          creator: MANAGER,
          collectionId: '1',
          updateCollectionApprovals: true,
          collectionApprovals: [mint()],
          updateCollectionPermissions: true,
          collectionPermissions: LOCKED,
        }),
      ],
      OPEN,
    ],
    ['beside a sale', collection([SALE, mint({}, { approvalId: 'free' })]), OPEN, 'warning approval_shadowed'],
    [
      'as a pasted collection',
      { ...collection([mint()]).value, creator: undefined, createdBy: MANAGER, collectionId: '7' },
      OPEN,
    ],
  ])('is critical %s', expectFindings);

  it('has a witness in which a stranger ends up with a million tokens', async () => {
    const { findings } = await (await checker()).check(collection([mint()]));
    const [[holder, balances]] = Object.entries<any>(findings[0].replay.final.tokens['1']);
    expect(holder).not.toBe(MANAGER);
    expect(balances[0].amount).toBe('1000000');
    expect(findings[0].path).toBe('value.collectionApprovals[0]');
  });
});

describe('other mints', () => {
  it.each<Case>([
    ['a paid open mint is fine', collection([SALE])],
    ['a scaled sale is fine', collection([mint({ ...scaled(), ...pay(PAYEE, usdc(1)) })])],
    ['claim codes are fine', collection([mint({ ...fixed(), ...merkle({}) })])],
    ['a receipt that is burnt is fine', collection([mint({}, { toListId: BURN_ADDRESS })])],
    [
      'a capped issuer is fine',
      collection([mint({}, { initiatedByListId: MANAGER })], { invariants: { maxSupplyPerId: '9' } }),
    ],
    ['a capped giveaway warns', collection([mint({ ...fixed(), ...uses(100) })]), 'warning free_mint'],
    [
      'a product with no price is critical',
      collection([mint({ ...fixed(), ...uses(100) })], { standards: ['Products'] }),
      OPEN,
      'warning standard_not_met',
    ],
    ['an issuer with no cap warns', collection([mint({}, { initiatedByListId: MANAGER })]), 'warning unlimited_mint'],
    ['one price for any amount warns', collection([mint(pay(PAYEE, usdc(5)))]), 'warning price_not_per_token!'],
    [
      'an open mint that has expired is only dead',
      collection([mint({}, { transferTimes: range(1, 1800000000) })]),
      'warning approval_expired',
    ],
    [
      'an allowlist with endless uses warns',
      collection([mint({ ...fixed(), ...merkle({ useCreatorAddressAsLeaf: true, maxUsesPerLeaf: '0' }) })]),
      'warning claim_replayable',
    ],
    [
      'one tree in two approvals warns',
      collection(['a', 'b'].map((approvalId) => mint({ ...fixed(), ...merkle({}) }, { approvalId }))),
      'warning claim_replayable',
    ],
    ['a claim of any amount warns', collection([mint(merkle({}))]), 'warning claim_unbounded'],
    [
      'a vote that needs nobody is critical',
      collection([
        mint(
          {
            ...fixed(),
            ...uses(1),
            votingChallenges: [{ proposalId: 'p', voters: [{ address: AGENT, weight: '1' }] }],
          },
          { initiatedByListId: AGENT },
        ),
      ]),
      'critical vote_needs_nobody!',
    ],
    ['no mint at all warns', collection([]), 'warning no_way_in'],
    [
      'unlocked rules warn',
      collection([SALE], { collectionPermissions: {} }),
      'warning mint_rules_editable',
      'warning transfer_rules_editable',
      'warning manager_can_freeze',
      'warning manager_can_delete',
    ],
    ['unlocked rules with no manager are fine', collection([SALE], { collectionPermissions: {}, manager: '' })],
    [
      'a lock on minting alone leaves transfers',
      collection([SALE], {
        collectionPermissions: { ...LOCKED, canUpdateCollectionApprovals: [{ ...LOCK, fromListId: 'Mint' }] },
      }),
      'warning transfer_rules_editable',
    ],
    [
      'locks with no update flag warn',
      universal(collection([SALE]), { updateCollectionPermissions: false }),
      'warning field_ignored',
      'warning mint_rules_editable',
      'warning transfer_rules_editable',
      'warning manager_can_freeze',
      'warning manager_can_delete',
    ],
    ['archived for good is critical', collection([SALE], { isArchived: true }), 'critical collection_archived'],
  ])('%s', expectFindings);
});

describe('seizure', () => {
  const moving = (id, parties, criteria = {}) => collection([SALE, approval(id, parties, { ...OUT, ...criteria })]);
  const giving = {
    ...OPEN_HOLDERS,
    outgoingApprovals: [{ approvalId: 'any', toListId: 'All', initiatedByListId: 'All', ...SCOPE }],
  };
  it.each<Case>([
    ['by anyone is critical', moving('move', ['!Mint', 'All']), 'critical anyone_can_seize!'],
    ['by the manager is critical', moving('move', ['!Mint', 'All', MANAGER]), 'critical forced_transfer!'],
    ['by anyone, into the fire, is critical', moving('burn', ['!Mint', BURN_ADDRESS]), 'critical anyone_can_seize!'],
    [
      'by a default outgoing approval is critical',
      collection([SALE, approval('move', ['!Mint', 'All'])], { defaultBalances: giving }),
      'critical anyone_can_seize!',
    ],
    ['is none when the sender must sign', moving('move', ['!Mint', 'All'], { requireFromEqualsInitiatedBy: true })],
    [
      "as the issuer's right to revoke warns",
      moving('revoke', ['!Mint', BURN_ADDRESS, MANAGER]),
      'warning tokens_revocable',
    ],
  ])('%s', expectFindings);
});

describe('dead rules', () => {
  const dead = (criteria, fields = {}) => collection([SALE, approval('move', ['!Mint', 'All'], criteria, fields)]);
  const UNUSABLE = 'warning approval_unusable';
  it.each<Case>([
    ['no transfer times', dead({}, { transferTimes: [] }), UNUSABLE],
    ['nobody to initiate', dead({}, { initiatedByListId: 'None' }), UNUSABLE],
    [
      'contradictory flags',
      dead({ requireToEqualsInitiatedBy: true, requireToDoesNotEqualInitiatedBy: true }),
      UNUSABLE,
    ],
    ['closed at every hour', dead({ altTimeChecks: { offlineHours: range(0, 23) } }), UNUSABLE],
    ['balances outside its own ids', dead(fixed(one(1, 2)), { tokenIds: range(1) }), UNUSABLE],
    [
      'a sale of an id that is not valid',
      collection([mint({ ...fixed(one(1, 2)), ...pay(PAYEE, usdc(5)) })]),
      'critical approval_unusable',
    ],
    ['claims with no root', collection([mint({ ...fixed(), ...merkle({ root: '' }) })]), 'critical approval_unusable'],
    [
      'a limit beside a free transfer',
      collection([
        SALE,
        approval('capped', [AGENT, 'All'], amounts('overallApprovalAmount', '5')),
        approval('free', ['!Mint', 'All']),
      ]),
      'warning approval_shadowed',
    ],
    [
      'a repeated approval',
      collection([SALE, approval('a', ['!Mint', 'All']), approval('b', ['!Mint', AGENT])]),
      'warning approval_shadowed',
    ],
    [
      'a receipt that the burn address turns away',
      collection([{ ...SALE, toListId: BURN_ADDRESS }], { defaultBalances: {} }),
      'critical recipients_cannot_receive',
    ],
    [
      'a store that does not exist',
      dead({ dynamicStoreChallenges: [{ storeId: '9' }] }),
      'warning reference_not_found',
    ],
  ])('%s', expectFindings);

  it('says when times are in seconds', async () => {
    const { findings } = await (await checker()).check(dead({}, { transferTimes: range(1, 1900000000) }));
    expect(findings[0]).toMatchObject({ code: 'approval_expired', fix: expect.stringContaining('1900000000000') });
  });
});
