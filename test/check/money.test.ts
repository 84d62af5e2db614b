import { describe, it } from 'vitest';
import { BURN_ADDRESS, backingAddress } from '../../src/core/protocol/addresses.js';
import {
  AGENT,
  approval,
  BACKING,
  type Case,
  collection,
  expectFindings,
  FULL,
  fixed,
  LOCKED,
  MANAGER,
  MAX,
  message,
  mint,
  one,
  PAYEE,
  pay,
  payOut,
  range,
  SALE,
  SCOPE,
  scaled,
  USDC,
  usdc,
  uses,
} from './support.js';

const send = (toAddress, amount = usdc(5)) => ({
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress: MANAGER, toAddress, amount },
});
const UNFUNDED = 'warning refused_now';

describe('denoms', () => {
  const pricedIn = (denom) => collection([mint({ ...fixed(), ...pay(PAYEE, [{ denom, amount: '5' }]) })]);
  const SYMBOL = 'critical denom_is_symbol';
  it.each<Case>([
    ...['USDC', 'usdc', 'uusdc', 'BADGE', 'uatom', 'USDC.n', USDC.toLowerCase(), USDC.slice(4)].map(
      (denom): Case => [`${denom} in a price`, pricedIn(denom), SYMBOL],
    ),
    [
      'a symbol in the escrow',
      collection([SALE], {
        collectionPermissions: { ...LOCKED },
        mintEscrowCoinsToTransfer: [{ denom: 'usdc', amount: '5' }],
      }),
      SYMBOL,
      'critical escrow_stranded',
    ],
    ['a symbol in a bank send', send(PAYEE, [{ denom: 'USDC', amount: '5' }]), SYMBOL, UNFUNDED],
    [
      'a symbol among the denoms that sales may use',
      collection([SALE, approval('move', ['!Mint', 'All'], { userApprovalSettings: { allowedDenoms: ['USDC'] } })]),
      SYMBOL,
    ],
    ['a coin that approvals may not move', pricedIn('ufoo'), 'critical denom_not_allowed'],
    ['BADGE', pricedIn('ubadge')],
    ["another collection's alias", pricedIn('badgeslp:7:ucredit')],
  ])('%s', expectFindings);
});

describe('the mint escrow', () => {
  const reward = (criteria, fields = {}) => mint({ ...fixed(), ...payOut(usdc(5)), ...criteria }, fields);
  const funded = (whole, approvals, fields = {}) =>
    collection(approvals, { mintEscrowCoinsToTransfer: usdc(whole), ...fields });
  const named = reward(uses(10), { initiatedByListId: AGENT });
  const vote = {
    votingChallenges: [{ proposalId: 'p', quorumThreshold: '100', voters: [{ address: AGENT, weight: '1' }] }],
  };
  const toPayee = { coinTransfers: [{ to: PAYEE, coins: usdc(5), overrideFromWithApproverAddress: true }] };
  const branch = (approvalId, criteria, transferTimes) =>
    reward({ ...uses(1), ...toPayee, ...criteria }, { approvalId, toListId: BURN_ADDRESS, transferTimes });
  const unit = (amount) => [{ denom: USDC, amount }];
  const buy = mint({ ...scaled(), ...pay('Mint', unit('1')) });
  const redeem = (amount) =>
    approval('redeem', ['!Mint', BURN_ADDRESS], { ...scaled(), ...payOut(unit(amount)), ...uses(MAX) });
  const goal = {
    collectionId: '0',
    amountRange: { start: '1000000000', end: MAX },
    tokenIds: range(2),
    ownershipTimes: FULL,
    ownershipCheckParty: AGENT,
  };
  const progress = mint(scaled(one(1, 2)), { approvalId: 'progress', toListId: AGENT, tokenIds: range(2) });
  const success = mint(
    { ...scaled(), ...payOut(unit('1')), ...uses(1), mustOwnTokens: [goal] },
    { approvalId: 'success', toListId: BURN_ADDRESS, initiatedByListId: AGENT },
  );
  it.each<Case>([
    ['is fine when it covers every use', funded(50, [named])],
    ['is underfunded when it covers only some', funded(49, [named]), 'critical escrow_underfunded'],
    ['is underfunded when it is empty', collection([named]), 'critical escrow_underfunded'],
    [
      'is underfunded in the wrong coin',
      collection([named], { mintEscrowCoinsToTransfer: [{ denom: 'ubadge', amount: '50000000' }] }),
      'critical escrow_underfunded',
      'critical escrow_stranded',
    ],
    ['strands what no approval pays out', collection([buy]), 'critical escrow_stranded'],
    [
      'is drained by a reward with no gate',
      funded(50, [reward(uses(10))]),
      'critical escrow_drain!',
      'warning free_mint',
    ],
    [
      'is fine when the refund waits for the vote to close',
      funded(5, [branch('accept', vote, range(1, 4e12)), branch('refund', {}, range(4e12 + 1, MAX))]),
    ],
    [
      'is emptied by a refund that does not wait',
      funded(5, [branch('accept', vote, range(1, 4e12)), branch('refund', {}, FULL)]),
      'critical payout_unguarded!',
    ],
    ['is fine when tokens redeem for what they cost', collection([buy, redeem('1')])],
    ['is drained when they redeem for more', collection([buy, redeem('2')]), 'critical escrow_drain!'],
    [
      'is taken under a goal that costs nothing to meet',
      collection([buy, progress, success], { validTokenIds: range(1, 2) }),
      'critical goal_not_enforced!',
    ],
    [
      'is taken by a manager who can edit the rules',
      collection([buy, redeem('1')], { collectionPermissions: { ...LOCKED, canUpdateCollectionApprovals: [] } }),
      'critical manager_can_take_funds!',
      'warning mint_rules_editable',
      'warning transfer_rules_editable',
    ],
  ])('%s', expectFindings);
});

describe('royalties and lost coins', () => {
  const royal = (userRoyalties) => approval('sell', ['!Mint', 'All'], { userApprovalSettings: { userRoyalties } });
  const whole = royal({ percentage: '500', payoutAddress: PAYEE });
  it.each<Case>([
    ['a whole royalty', collection([SALE, whole])],
    ['a royalty with no address', collection([SALE, royal({ percentage: '500' })]), 'critical royalty_incomplete'],
    [
      'a royalty above 100%',
      collection([SALE, royal({ percentage: '10001', payoutAddress: PAYEE })]),
      'critical royalty_incomplete',
    ],
    ['a royalty of nothing', collection([SALE, royal({ payoutAddress: PAYEE })]), 'warning royalty_incomplete'],
    [
      'a royalty beside a free market',
      collection([SALE, whole, approval('free', ['!Mint', 'All'])]),
      'warning royalty_avoidable',
    ],
    ['a bank send to a backing address', send(BACKING), 'critical coins_lost!', UNFUNDED],
    ["a bank send to another coin's backing address", send(backingAddress('ubadge')), 'critical coins_lost!', UNFUNDED],
    [
      'a price paid to a backing address',
      collection([mint({ ...fixed(), ...pay(BACKING, usdc(5)) })]),
      'critical coins_lost',
    ],
  ])('%s', expectFindings);
});

describe("a holder's own approvals", () => {
  const MISSING = 'warning collection_not_found';
  const own = (side, approvalCriteria, fields = {}) => ({
    approvalId: 'mine',
    [side]: 'All',
    initiatedByListId: 'All',
    ...SCOPE,
    approvalCriteria,
    ...fields,
  });
  const outgoing = (criteria = {}, fields = {}, collectionId = '5') =>
    message('SetOutgoingApproval', { creator: AGENT, collectionId, approval: own('toListId', criteria, fields) });
  const incoming = (criteria) =>
    message('SetIncomingApproval', { creator: AGENT, collectionId: '5', approval: own('fromListId', criteria) });
  const perAddress = { approvalAmounts: { perInitiatedByAddressApprovalAmount: '500', amountTrackerId: 'each' } };
  const endless = { maxNumTransfers: { perInitiatedByAddressMaxNumTransfers: '2', amountTrackerId: 'each' } };
  const GIVES = 'critical gives_tokens_away!';
  it.each<Case>([
    ['a listing', outgoing({ ...fixed(), ...pay(AGENT, usdc(5)), ...uses(1) }), MISSING],
    ['a bid', incoming({ ...fixed(), ...payOut(usdc(5)), ...uses(1) }), MISSING],
    ['everything to anyone', outgoing(), GIVES, MISSING],
    [
      'everything to anyone, in a list',
      message('UpdateUserApprovals', {
        creator: AGENT,
        collectionId: '5',
        updateOutgoingApprovals: true,
        outgoingApprovals: [own('toListId', {})],
      }),
      GIVES,
      MISSING,
    ],
    ['everything to anyone, a little for each address', outgoing(perAddress), GIVES, MISSING],
    ['everything for one payment', outgoing(pay(AGENT, usdc(5))), GIVES, MISSING],
    [
      'everything, in the collection just made',
      [collection([SALE, approval('move', ['!Mint', 'All'])]), outgoing({}, {}, '0')],
      GIVES,
    ],
    ['everything, where tokens cannot move', [collection([SALE]), outgoing({}, {}, '0')], 'warning gives_tokens_away'],
    ['a listing with no price', outgoing({ ...fixed(), ...uses(1) }), MISSING, 'warning gives_tokens_away'],
    [
      'a listing that pays someone else',
      outgoing({ ...fixed(), ...pay(PAYEE, usdc(5)), ...uses(1) }),
      MISSING,
      'warning sale_pays_another',
    ],
    ['everything to one spender', outgoing({}, { initiatedByListId: PAYEE }), MISSING, 'warning unlimited_allowance'],
    [
      'a payment for any transfer, without end',
      incoming({ ...payOut(usdc(5)), ...endless }),
      'critical gives_coins_away!',
      MISSING,
    ],
    [
      'a gate that the chain ignores',
      outgoing({ evmQueryChallenges: [{ contractAddress: `0x${'1'.repeat(40)}`, calldata: '12345678' }] }),
      GIVES,
      MISSING,
      'warning condition_ignored',
    ],
    [
      'a price in a symbol',
      outgoing({ ...fixed(), ...pay(AGENT, [{ denom: 'usdc', amount: '5' }]), ...uses(1) }),
      'critical denom_is_symbol',
      MISSING,
    ],
    [
      'collection 0 with no creation before it',
      outgoing({ ...fixed(), ...pay(AGENT, usdc(5)), ...uses(1) }, {}, '0'),
      'critical collection_id_zero',
      MISSING,
    ],
  ])('%s', expectFindings);
});
