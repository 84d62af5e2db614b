import type { Balances } from '../../protocol/balances.js';
import { FULL, MAX_UINT64 } from '../../protocol/ranges.js';
import type { CollectionApproval, Init, PredeterminedBalances } from '../../protocol/schema/index.js';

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
    ...fields,
  };
}

/** Each transfer moves exactly these balances. */
export function fixed(startBalances: Balances): Init<PredeterminedBalances> {
  return {
    incrementedBalances: { startBalances, recurringOwnershipTimes: {} },
    orderCalculationMethod: { useOverallNumTransfers: true },
  };
}

/** Each transfer moves a whole multiple of these balances, and its coin transfers grow by the same factor. */
export function scaled(startBalances: Balances): Init<PredeterminedBalances> {
  const base = fixed(startBalances);
  return {
    ...base,
    incrementedBalances: { ...base.incrementedBalances, allowAmountScaling: true, maxScalingMultiplier: MAX_UINT64 },
  };
}
