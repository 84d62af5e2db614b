/** Each approval id has a counter that rises with every edit and outlives the approval. */
import { type Approval, type Approver, approvalKey } from './approvals.js';
import type { ApprovalChanged } from './outcome.js';
import { sameValue } from './same-value.js';
import type { Transaction } from './transaction.js';

/** One list of approvals. */
export interface ApprovalList extends Approver {
  readonly collectionId: bigint;
}

/** A node does not reveal its counters, so the version of the approval that is replaced can stand in for one. */
export function takeVersion(tx: Transaction, list: ApprovalList, approvalId: string, replaced?: Approval): bigint {
  const key = approvalKey(list.collectionId, list, approvalId);
  const value = (tx.get('approvalVersion', key)?.value ?? replaced?.version ?? -1n) + 1n;
  tx.set('approvalVersion', key, { value });
  return value;
}

/**
 * Gives the approvals that replace a list their versions, and reports what changed.
 * With `restart`, as in a holder's first write, every version is 0.
 */
export function replaceApprovals<A extends Approval>(
  tx: Transaction,
  list: ApprovalList,
  before: readonly A[],
  after: readonly A[],
  restart = false,
): A[] {
  const replaced = new Map(before.map((approval) => [approval.approvalId, approval]));
  const versioned = after.map((approval) => {
    const { approvalId } = approval;
    const old = replaced.get(approvalId);
    replaced.delete(approvalId);
    const unchanged = old !== undefined && sameValue(old, { ...approval, version: old.version });
    if (restart) tx.set('approvalVersion', approvalKey(list.collectionId, list, approvalId), { value: 0n });
    else if (unchanged) return old;
    const stored = { ...approval, version: restart ? 0n : takeVersion(tx, list, approvalId, old) };
    if (!unchanged) announce(tx, list, stored, old ? 'edited' : 'created');
    return stored;
  });
  for (const approval of replaced.values()) retireApproval(tx, list, approval);
  return versioned;
}

export function retireApproval(tx: Transaction, list: ApprovalList, approval: Approval): void {
  const key = approvalKey(list.collectionId, list, approval.approvalId);
  if (!tx.get('approvalVersion', key)) tx.set('approvalVersion', key, { value: approval.version });
  announce(tx, list, approval, 'deleted');
}

function announce(tx: Transaction, list: ApprovalList, approval: Approval, action: ApprovalChanged['action']): void {
  const { collectionId, level: approvalLevel, approver: approverAddress } = list;
  const { approvalId, version } = approval;
  tx.emit({ type: 'approval', action, collectionId, approvalId, approvalLevel, approverAddress, version });
}
