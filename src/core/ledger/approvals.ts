/** What approvals of all three levels have in common. */
import * as schemas from '../protocol/schema/index.js';
import {
  type ApprovalAmounts,
  type ApprovalCriteria,
  type CollectionApproval,
  create,
  type IncrementedBalances,
  type MaxNumTransfers,
  type PredeterminedBalances,
  type ResetTimeIntervals,
  type UserIncomingApproval,
  type UserOutgoingApproval,
} from '../protocol/schema/index.js';
import { summed } from './entries.js';
import type { ApprovalLevel, TableKeys } from './tables.js';

type SharedField = keyof NonNullable<UserIncomingApproval['approvalCriteria']> &
  keyof NonNullable<UserOutgoingApproval['approvalCriteria']>;

/** The criteria of any level. What a level cannot demand is absent. */
export type Criteria = Pick<ApprovalCriteria, SharedField> & Partial<ApprovalCriteria>;

/** An approval of any level. A user's approval has no list for the user's own side. */
export type Approval = Omit<CollectionApproval, 'fromListId' | 'toListId' | 'approvalCriteria'> & {
  readonly fromListId?: string;
  readonly toListId?: string;
  readonly approvalCriteria?: Criteria | undefined;
};

/** Whose list of approvals is meant. The approver is empty at the collection level. */
export interface Approver {
  readonly level: ApprovalLevel;
  readonly approver: string;
}

export const COLLECTION_LEVEL: Approver = { level: 'collection', approver: '' };
export const LIST_FIELDS = ['fromListId', 'toListId', 'initiatedByListId'] as const;
export const RANGE_FIELDS = ['tokenIds', 'transferTimes', 'ownershipTimes'] as const;

export function approvalKey(collectionId: bigint, owner: Approver, approvalId: string): TableKeys['approvalVersion'] {
  return [`${collectionId}`, owner.approver, owner.level, approvalId];
}

export function isApprovalLevel(text: string): text is ApprovalLevel {
  return text === 'collection' || text === 'outgoing' || text === 'incoming';
}

/** Whether a transfer can use the approval without naming it in `prioritizedApprovals`. */
export function isAutoScannable(criteria: Criteria | undefined): boolean {
  if (!criteria) return true;
  const { mustPrioritize, coinTransfers, merkleChallenges, ethSignatureChallenges } = criteria;
  if (mustPrioritize || coinTransfers.length + merkleChallenges.length + ethSignatureChallenges.length > 0)
    return false;
  return !isPredetermined(criteria.predeterminedBalances);
}

export const ORDER_METHODS = [
  'useOverallNumTransfers',
  'usePerToAddressNumTransfers',
  'usePerFromAddressNumTransfers',
  'usePerInitiatedByAddressNumTransfers',
  'useMerkleChallengeLeafIndex',
] as const;

/** A `predeterminedBalances` in which nothing is set has no effect. */
export function isPredetermined(balances: PredeterminedBalances | undefined): balances is PredeterminedBalances {
  if (!balances) return false;
  const { manualBalances, incrementedBalances, orderCalculationMethod } = balances;
  if (ORDER_METHODS.some((method) => orderCalculationMethod?.[method])) return true;
  return manualBalances.length > 0 || isIncremented(incrementedBalances);
}

export function isIncremented(settings: IncrementedBalances | undefined): settings is IncrementedBalances {
  if (!settings) return false;
  const { recurringOwnershipTimes: recurring } = settings;
  return Boolean(
    settings.startBalances.length ||
      settings.incrementTokenIdsBy ||
      settings.incrementOwnershipTimesBy ||
      settings.durationFromTimestamp ||
      settings.allowOverrideTimestamp ||
      settings.allowOverrideWithAnyValidToken ||
      settings.allowAmountScaling ||
      recurring?.startTime ||
      recurring?.intervalLength,
  );
}

const NO_RESETS: ResetTimeIntervals = { startTime: 0n, intervalLength: 0n };
const NO_AMOUNT_LIMITS: ApprovalAmounts = create(schemas.ApprovalAmounts, { resetTimeIntervals: NO_RESETS });
const NO_COUNT_LIMITS: MaxNumTransfers = create(schemas.MaxNumTransfers, { resetTimeIntervals: NO_RESETS });
const NO_DELETION = create(schemas.AutoDeletionOptions, {});

/** An approval as the chain reads it, before it judges whether anything changed. */
export function asReceived<A extends Approval>(approval: A, level: ApprovalLevel): A {
  const criteria = approval.approvalCriteria;
  if (!criteria) return approval;
  const { approvalAmounts, maxNumTransfers, predeterminedBalances, autoDeletionOptions } = criteria;
  // Not a spread: on Node 20 a field added to one makes every later copy of it several times slower.
  const filled: { -readonly [Field in keyof Criteria]: Criteria[Field] } = Object.assign({}, criteria);
  if (level === 'collection') {
    filled.approvalAmounts = NO_AMOUNT_LIMITS;
    filled.maxNumTransfers = NO_COUNT_LIMITS;
    filled.autoDeletionOptions = autoDeletionOptions ?? NO_DELETION;
  }
  if (approvalAmounts) filled.approvalAmounts = withResets(approvalAmounts);
  if (maxNumTransfers) filled.maxNumTransfers = withResets(maxNumTransfers);
  if (predeterminedBalances) filled.predeterminedBalances = withSummedBalances(predeterminedBalances);
  return { ...approval, approvalCriteria: filled };
}

/** Sets `mustPrioritize` where other criteria imply it. */
export function withImpliedPriority<A extends Approval>(approval: A): A {
  const criteria = approval.approvalCriteria;
  if (!criteria || criteria.mustPrioritize || isAutoScannable(criteria)) return approval;
  return { ...approval, approvalCriteria: { ...criteria, mustPrioritize: true } };
}

/** In `mustOwnTokens`, collection 0 is the approval's own. This writes its id into the first `count` requirements. */
export function withOwnId<A extends Approval>(approval: A, ownId: bigint, count = Number.POSITIVE_INFINITY): A {
  const criteria = approval.approvalCriteria;
  if (!criteria?.mustOwnTokens.length) return approval;
  const mustOwnTokens = criteria.mustOwnTokens.map((entry, index) =>
    index < count && entry.collectionId === 0n ? { ...entry, collectionId: ownId } : entry,
  );
  return { ...approval, approvalCriteria: { ...criteria, mustOwnTokens } };
}

function withResets<Limits extends ApprovalAmounts | MaxNumTransfers>(limits: Limits): Limits {
  return limits.resetTimeIntervals ? limits : { ...limits, resetTimeIntervals: NO_RESETS };
}

function withSummedBalances(settings: PredeterminedBalances): PredeterminedBalances {
  const { manualBalances, incrementedBalances: incremented } = settings;
  return {
    ...settings,
    manualBalances: manualBalances.map(({ balances }) => ({ balances: summed(balances) })),
    ...(incremented && { incrementedBalances: { ...incremented, startBalances: summed(incremented.startBalances) } }),
  };
}
