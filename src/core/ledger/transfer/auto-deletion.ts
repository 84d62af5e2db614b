import type { Approval } from '../approvals.js';
import { usesSoFar } from '../conditions/limits.js';
import type { ApprovalUse } from '../conditions/use.js';
import type { ApprovalLevel } from '../tables.js';
import type { Transaction } from '../transaction.js';
import { retireApproval } from '../versions.js';
import { ALL_INCOMING_ID } from './built-in.js';
import type { Match } from './types.js';

/** One level's approvals, less those that delete themselves after these uses. If none does, the same list. */
export function withoutSpent<A extends Approval>(
  tx: Transaction,
  approvals: readonly A[],
  matches: readonly Match[],
  level: ApprovalLevel,
): readonly A[] {
  if (approvals.length === 0) return approvals;
  const uses = matches.map(({ use }) => use).filter((use) => use.level === level);
  const [first] = uses;
  if (!first) return approvals;
  const spent = new Set(
    uses.map((use) => storedAs(use, approvals)).filter((approval) => isSpent({ ...first, approval })),
  );
  if (spent.size === 0) return approvals;
  tx.effort.spend(approvals.length);
  const list = { collectionId: first.collection.collectionId, level, approver: first.approver };
  for (const approval of spent) retireApproval(tx, list, approval);
  return approvals.filter((approval) => !spent.has(approval));
}

/** The chain goes by id, and lets a holder's own approval take the id of one built-in. */
function storedAs({ approval }: ApprovalUse, approvals: readonly Approval[]): Approval {
  if (approval.approvalId !== ALL_INCOMING_ID) return approval;
  return approvals.find(({ approvalId }) => approvalId === ALL_INCOMING_ID) ?? approval;
}

function isSpent(use: ApprovalUse): boolean {
  const { autoDeletionOptions: options, maxNumTransfers } = use.approval.approvalCriteria ?? {};
  if (options?.afterOneUse) return true;
  const limit = options?.afterOverallMaxNumTransfers && maxNumTransfers?.overallMaxNumTransfers;
  return limit ? usesSoFar(use, 'overall') >= limit : false;
}
