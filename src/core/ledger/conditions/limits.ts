/** Amount and count limits: what they leave, and how a use is tallied. */
import { toDecimal } from '../../protocol/amounts.js';
import { addBalances, type Balances, balanceOf, sliceBalances } from '../../protocol/balances.js';
import { larger, type Ranges } from '../../protocol/ranges.js';
import type { ApprovalTracker, ResetTimeIntervals } from '../../protocol/schema/index.js';
import { DAY, formatPeriod, formatTime } from '../../protocol/time.js';
import type { TableKeys, TrackerType } from '../tables.js';
import { currentTally, doesReset, nextReset, trackerKey } from '../trackers.js';
import type { Transaction } from '../transaction.js';
import { formatTokens, tokenUnit } from '../units.js';
import type { ApprovalUse } from './use.js';

/** One limit of an approval, as it stands for the parties of a use. */
export interface Limit {
  readonly counts: 'amount' | 'transfers';
  readonly type: TrackerType;
  /** An amount limit holds for each token id and ownership time apart. */
  readonly limit: bigint;
  /** For an amount limit, the highest tally of any token id and time. */
  readonly used: bigint;
  readonly remaining: bigint;
  readonly tokenIds: Ranges;
  /** The amounts so far, by token id and time. Empty for a count limit. */
  readonly tally: Balances;
  readonly schedule: ResetTimeIntervals | undefined;
  readonly resetsAt: bigint | undefined;
}

const TALLIES = [
  {
    type: 'overall',
    amount: 'overallApprovalAmount',
    count: 'overallMaxNumTransfers',
    order: 'useOverallNumTransfers',
  },
  {
    type: 'to',
    amount: 'perToAddressApprovalAmount',
    count: 'perToAddressMaxNumTransfers',
    order: 'usePerToAddressNumTransfers',
  },
  {
    type: 'from',
    amount: 'perFromAddressApprovalAmount',
    count: 'perFromAddressMaxNumTransfers',
    order: 'usePerFromAddressNumTransfers',
  },
  {
    type: 'initiatedBy',
    amount: 'perInitiatedByAddressApprovalAmount',
    count: 'perInitiatedByAddressMaxNumTransfers',
    order: 'usePerInitiatedByAddressNumTransfers',
  },
] as const;

/** Every limit that the approval sets, with resets applied. */
export function limitsOf(use: ApprovalUse): Limit[] {
  const { approvalCriteria, tokenIds, ownershipTimes } = use.approval;
  const { approvalAmounts: amounts, maxNumTransfers: numbers } = approvalCriteria ?? {};
  const limits: Limit[] = [];
  const add = (counts: Limit['counts'], type: TrackerType, limit: bigint, used: bigint, tally: Balances): void => {
    const schedule = (counts === 'amount' ? amounts : numbers)?.resetTimeIntervals;
    const [remaining, resetsAt] = [larger(limit - used, 0n), nextReset(schedule, use.now)];
    limits.push({ counts, type, limit, used, remaining, tokenIds, tally, schedule, resetsAt });
  };
  for (const { type, amount, count } of TALLIES) {
    if (amounts?.[amount]) {
      const all = currentTally(stored(use, type, amounts.amountTrackerId), amounts.resetTimeIntervals, use.now).amounts;
      const tally = sliceBalances(all, tokenIds, ownershipTimes);
      add('amount', type, amounts[amount], highestAmount(tally), tally);
    }
    if (numbers?.[count]) add('transfers', type, numbers[count], usesSoFar(use, type), []);
  }
  return limits;
}

export function highestAmount(balances: Balances): bigint {
  return balances.reduce((highest, { amount }) => larger(highest, amount), 0n);
}

/** The whole of an amount limit, at every point of its approval. */
export function allowanceOf({ limit }: Limit, { approval }: ApprovalUse): Balances {
  return balanceOf(limit, approval.tokenIds, approval.ownershipTimes);
}

export function usesSoFar(use: ApprovalUse, type: TrackerType): bigint {
  const counts = use.approval.approvalCriteria?.maxNumTransfers;
  return currentTally(stored(use, type, counts?.amountTrackerId ?? ''), counts?.resetTimeIntervals, use.now)
    .numTransfers;
}

/** The tally that numbers the uses of predetermined balances, unless a merkle leaf does. */
export function orderTally({ approval }: ApprovalUse): TrackerType | undefined {
  const method = approval.approvalCriteria?.predeterminedBalances?.orderCalculationMethod;
  return TALLIES.find(({ order }) => method?.[order])?.type;
}

/** "limit 100 USDC a day, 40 left, resets at 00:00 UTC". */
export function describeLimit(status: Limit, { collection, now }: Pick<ApprovalUse, 'collection' | 'now'>): string {
  const { counts, limit, remaining, schedule, resetsAt } = status;
  const unit = tokenUnit(collection, status.tokenIds);
  const [whole, left] =
    counts === 'amount'
      ? [formatTokens(limit, unit), toDecimal(remaining, unit.decimals)]
      : [`${limit} transfer${limit === 1n ? '' : 's'}`, `${remaining}`];
  if (!doesReset(schedule) || resetsAt === undefined) return `limit ${whole} in total, ${left} left, never resets`;
  const soon = schedule.intervalLength <= DAY && resetsAt - now <= DAY;
  const when = soon ? formatTime(resetsAt).replace(/^[\d-]+ /, '') : formatTime(resetsAt);
  return `limit ${whole} ${formatPeriod(schedule.intervalLength)}, ${left} left, resets at ${when}`;
}

/** Adds one use to every tally that a limit or the order of predetermined balances needs. */
export function recordUse(tx: Transaction, use: ApprovalUse, moved: Balances): void {
  const { approvalAmounts: amounts, maxNumTransfers: counts } = use.approval.approvalCriteria ?? {};
  const ordering = orderTally(use);
  for (const { type, amount, count } of TALLIES) {
    const [sums, numbers] = [Boolean(amounts?.[amount]), Boolean(counts?.[count]) || ordering === type];
    if (sums || numbers) addToTally(tx, use, type, { amounts: sums ? moved : [], numTransfers: numbers ? 1n : 0n });
  }
}

/**
 * Amounts and counts each have a tracker id and a schedule. Under one id they share a record, whose time follows the
 * amounts; under two, both records are rewritten. One that has no id and counts nothing can never matter.
 */
function addToTally(
  tx: Transaction,
  use: ApprovalUse,
  type: TrackerType,
  added: Omit<ApprovalTracker, 'lastUpdatedAt'>,
): void {
  const { approvalAmounts, maxNumTransfers } = use.approval.approvalCriteria ?? {};
  const [amountId, countId] = [approvalAmounts?.amountTrackerId ?? '', maxNumTransfers?.amountTrackerId ?? ''];
  const keepsCounts = countId !== '' || added.numTransfers > 0n;
  const ofAmounts = amountId ? stored(use, type, amountId) : undefined;
  const ofCounts = keepsCounts ? stored(use, type, countId) : undefined;
  const summed = currentTally(ofAmounts, approvalAmounts?.resetTimeIntervals, tx.now);
  const counted = currentTally(ofCounts, maxNumTransfers?.resetTimeIntervals, tx.now);
  const amounts = addBalances(summed.amounts, added.amounts);
  const numTransfers = counted.numTransfers + added.numTransfers;

  const shared = amountId !== '' && amountId === countId;
  if (amountId) {
    const count = shared ? numTransfers : (ofAmounts?.numTransfers ?? 0n);
    tx.set('tracker', keyFor(use, type, amountId), {
      numTransfers: count,
      amounts,
      lastUpdatedAt: summed.lastUpdatedAt,
    });
  }
  if (keepsCounts && !shared) {
    const { lastUpdatedAt } = counted;
    tx.set('tracker', keyFor(use, type, countId), { numTransfers, amounts: ofCounts?.amounts ?? [], lastUpdatedAt });
  }
}

function keyFor(use: ApprovalUse, type: TrackerType, trackerId: string): TableKeys['tracker'] {
  const { collection, approval, level, approver } = use;
  const address = type === 'to' || type === 'from' ? use[type] : use.initiator;
  const { collectionId } = collection;
  return trackerKey({ collectionId, approvalId: approval.approvalId, level, approver, trackerId, type, address });
}

function stored(use: ApprovalUse, type: TrackerType, trackerId: string): ApprovalTracker | undefined {
  return use.state.get('tracker', keyFor(use, type, trackerId));
}
