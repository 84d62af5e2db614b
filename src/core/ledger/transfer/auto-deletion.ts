import type { Approval } from '../approvals.js';
import { usesSoFar } from '../conditions/limits.js';
import type { ApprovalUse } from '../conditions/use.js';
import type { ApprovalLevel } from '../tables.js';
import type { Transaction } from '../transaction.js';
import { retireApproval } from '../versions.js';
import type { Match } from './types.js';

/** One level's approvals, less those that delete themselves after these uses. If none does, the same list. */
export function withoutSpent<A extends Approval>(
  tx: Transaction,
  approvals: readonly A[],
  matches: readonly Match[],
  level: ApprovalLevel,
): readonly A[] {
  const uses = matches.map(({ use }) => use).filter((use) => use.level === level);
  const [first] = uses;
  if (!first || approvals.length === 0) return approvals;
  // The chain goes by id, so the use of a built-in approval counts for a holder's own one of that id.
  const own = (use: ApprovalUse): Approval =>
    use.approval.approvalId === 'all-incoming' && level === 'incoming'
      ? (approvals.find(({ approvalId }) => approvalId === 'all-incoming') ?? use.approval)
      : use.approval;
  const spent = new Set(uses.map(own).filter((approval) => isSpent({ ...first, approval })));
  if (spent.size === 0) return approvals;
  tx.effort.spend(approvals.length);
  const list = { collectionId: first.collection.collectionId, level, approver: first.approver };
  for (const approval of spent) retireApproval(tx, list, approval);
  return approvals.filter((approval) => !spent.has(approval));
}

function isSpent(use: ApprovalUse): boolean {
  const { autoDeletionOptions: options, maxNumTransfers } = use.approval.approvalCriteria ?? {};
  if (options?.afterOneUse) return true;
  const limit = options?.afterOverallMaxNumTransfers && maxNumTransfers?.overallMaxNumTransfers;
  return limit ? usesSoFar(use, 'overall') >= limit : false;
}
