import { createMessage, type Msg } from '../../protocol/messages.js';
import type { ApprovalIdentifierDetails, CollectionApproval, Init, Transfer } from '../../protocol/schema/index.js';

/** Names a collection approval at its present version. */
export function collectionApprovalId({ approvalId, version }: CollectionApproval): ApprovalIdentifierDetails {
  return { approvalId, approvalLevel: 'collection', approverAddress: '', version };
}

/** The fields that make a transfer use these collection approvals and no other. */
export function through(approvals: readonly CollectionApproval[]): Init<Transfer> {
  return { prioritizedApprovals: approvals.map(collectionApprovalId), onlyCheckPrioritizedCollectionApprovals: true };
}

export function transferTokens(
  creator: string,
  collectionId: bigint,
  ...transfers: Init<Transfer>[]
): Msg<'TransferTokens'> {
  return createMessage('TransferTokens', { creator, collectionId, transfers });
}
