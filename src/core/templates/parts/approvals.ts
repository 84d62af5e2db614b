import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import type { Balances } from '../../protocol/balances.js';
import { FULL, MAX_UINT64, type Ranges, span } from '../../protocol/ranges.js';
import type {
  Coin,
  CoinTransfer,
  CollectionApproval,
  IncrementedBalances,
  Init,
  MaxNumTransfers,
  MustOwnTokens,
  PredeterminedBalances,
  UintRange,
} from '../../protocol/schema/index.js';

export type ApprovalInit = Init<CollectionApproval>;
export type CriteriaInit = NonNullable<ApprovalInit['approvalCriteria']>;

/** An approval that anyone may use on any token at any time, but for what `fields` says. */
export function approval(approvalId: string, description: string, fields: ApprovalInit): ApprovalInit {
  return {
    approvalId,
    customData: JSON.stringify({ name: approvalId, description }),
    initiatedByListId: 'All',
    transferTimes: FULL,
    tokenIds: FULL,
    ownershipTimes: FULL,
    // A v33 node panics when an update resends an approval that has none.
    approvalCriteria: {},
    ...fields,
  };
}

/** `All` would take in Mint too. */
export const HOLDERS = '!Mint';

/** An approval of new tokens, by default of token 1 and to anyone. The chain demands the outgoing override. */
export function minting(
  approvalId: string,
  description: string,
  fields: ApprovalInit,
  criteria: CriteriaInit = {},
): ApprovalInit {
  return approval(approvalId, description, {
    fromListId: MINT,
    toListId: 'All',
    tokenIds: span(1n),
    ...fields,
    approvalCriteria: { overridesFromOutgoingApprovals: true, ...criteria },
  });
}

/** Holders give up tokens. */
export function burning(approvalId: string, description: string, fields: ApprovalInit = {}): ApprovalInit {
  return approval(approvalId, description, { fromListId: HOLDERS, toListId: BURN_ADDRESS, ...fields });
}

export function freeTransfer(approvalId = 'free-transfer', fields: ApprovalInit = {}): ApprovalInit {
  return approval(approvalId, 'Holders may send their tokens to anyone.', {
    fromListId: HOLDERS,
    toListId: 'All',
    ...fields,
  });
}

/** Each transfer moves exactly these balances, as `settings` shifts them. */
export function fixed(startBalances: Balances, settings: Init<IncrementedBalances> = {}): Init<PredeterminedBalances> {
  return {
    incrementedBalances: { startBalances, recurringOwnershipTimes: {}, ...settings },
    orderCalculationMethod: { useOverallNumTransfers: true },
  };
}

/** Each transfer moves a whole multiple of these balances, and its coin transfers grow by the same factor. */
export function scaled(startBalances: Balances): Init<PredeterminedBalances> {
  return fixed(startBalances, { allowAmountScaling: true, maxScalingMultiplier: MAX_UINT64 });
}

/** A limit on uses by everyone together, where 0 is none. An approver can only pay under a limit, if only MAX. */
export function atMost(uses: bigint, amountTrackerId: string): Init<MaxNumTransfers> {
  return { overallMaxNumTransfers: uses, amountTrackerId, resetTimeIntervals: {} };
}

/** The initiator pays. `Mint` stands for the collection's escrow. */
export function pay(coin: Coin, to: string): Init<CoinTransfer> {
  return { to, coins: [coin] };
}

/** The approver pays, which for a collection is its escrow. With no payee, the initiator is paid. */
export function payout(coin: Coin, to?: string): Init<CoinTransfer> {
  return { to, coins: [coin], overrideFromWithApproverAddress: true, overrideToWithInitiator: to === undefined };
}

export const NONE: UintRange = { start: 0n, end: 0n };

/** A party must now own so many of a token of this same collection. */
export function owning(ownershipCheckParty: string, tokenIds: Ranges, amountRange: UintRange): Init<MustOwnTokens> {
  return {
    ownershipCheckParty,
    tokenIds,
    amountRange,
    ownershipTimes: FULL,
    overrideWithCurrentTime: true,
    mustSatisfyForAllAssets: true,
  };
}

/** One voter must have said yes. */
export function decidedBy(voter: string, proposalId: string): CriteriaInit {
  return { votingChallenges: [{ proposalId, quorumThreshold: 100n, voters: [{ address: voter, weight: 1n }] }] };
}
