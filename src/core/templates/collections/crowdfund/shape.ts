import { includesPoint, span } from '../../../protocol/ranges.js';
import type { CollectionApproval, MustOwnTokens, TokenCollection } from '../../../protocol/schema/index.js';
import { allAlike, burns, mints, paymentOf, paysInitiator, scales, tokenIdsUpTo, unmet } from '../../parts/reading.js';

/** A backer's claim to a refund, one for each base unit paid. */
export const RECEIPT = span(1n);
/** The crowdfunder's balance of it is the amount raised. */
export const PROGRESS = span(2n);

type Part = 'deposit' | 'progress' | 'success' | 'refund';

export function partsOf({
  collectionApprovals: approvals,
}: TokenCollection): Record<Part, CollectionApproval | undefined> {
  const deposits = approvals.filter((approval) => mints(approval) && !burns(approval));
  return {
    deposit: deposits.find(({ tokenIds }) => includesPoint(tokenIds, 1n)),
    progress: deposits.find(({ tokenIds }) => includesPoint(tokenIds, 2n) && !includesPoint(tokenIds, 1n)),
    success: approvals.find((approval) => mints(approval) && burns(approval)),
    refund: approvals.find((approval) => !mints(approval) && burns(approval) && paymentOf(approval)),
  };
}

function progressCheck(approval: CollectionApproval | undefined): MustOwnTokens | undefined {
  return approval?.approvalCriteria?.mustOwnTokens.find(({ tokenIds }) => includesPoint(tokenIds, 2n));
}

export function goalOf(success: CollectionApproval | undefined): bigint {
  return progressCheck(success)?.amountRange?.start ?? 0n;
}

export function conformance(collection: TokenCollection): string[] {
  const { deposit, progress, success, refund } = partsOf(collection);
  const denoms = [deposit, success, refund].flatMap((approval) => paymentOf(approval)?.denom ?? []);
  return unmet({
    ...tokenIdsUpTo(2n, collection),
    'An approval must mint token 1 to its initiator alone, scaling with a payment.':
      scales(deposit) && paymentOf(deposit) && deposit?.approvalCriteria?.requireToEqualsInitiatedBy,
    'An approval must mint token 2 to the crowdfunder, with amount scaling.': scales(progress),
    'An approval from Mint to the burn address, for the crowdfunder alone, must pay out of the escrow.':
      paymentOf(success)?.overrideFromWithApproverAddress && success?.initiatedByListId === progress?.toListId,
    'The withdrawal must need a balance of token 2 that is above zero: the goal.': goalOf(success) > 0n,
    'An approval from holders to the burn address must repay its initiator from the escrow, after a check of token 2.':
      paysInitiator(refund) && progressCheck(refund),
    'All payments must be in one coin.': allAlike(denoms),
  });
}
