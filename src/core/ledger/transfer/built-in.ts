/** The approvals that the chain supplies of its own accord. */
import { FULL } from '../../protocol/ranges.js';
import type { UserBalanceStore, UserOutgoingApproval } from '../../protocol/schema/index.js';
import type { Approval } from '../approvals.js';
import { takeVersion } from '../versions.js';
import type { Leg } from './types.js';

function unrestricted(approvalId: string, initiatedByListId: string): Approval {
  return {
    approvalId,
    initiatedByListId,
    transferTimes: FULL,
    tokenIds: FULL,
    ownershipTimes: FULL,
    uri: '',
    customData: '',
    version: 0n,
  };
}

export const ALL_INCOMING_ID = 'all-incoming';
const ALL_INCOMING = [unrestricted(ALL_INCOMING_ID, 'All')];

export function builtInOutgoing(sender: UserBalanceStore, address: string): Approval[] {
  return sender.autoApproveSelfInitiatedOutgoingTransfers ? [unrestricted('self-initiated-outgoing', address)] : [];
}

export function builtInIncoming(recipient: UserBalanceStore, address: string): Approval[] {
  if (recipient.autoApproveAllIncomingTransfers) return ALL_INCOMING;
  return recipient.autoApproveSelfInitiatedIncomingTransfers ? [unrestricted('self-initiated-incoming', address)] : [];
}

/** What a backing or wrapper address is given for the length of one leg that it sends. */
export function oneTimeOutgoing({ tx, collection, from, to, initiator }: Leg): UserOutgoingApproval {
  const approvalId = 'one-time-outgoing';
  const version = takeVersion(
    tx,
    { collectionId: collection.collectionId, level: 'outgoing', approver: from },
    approvalId,
  );
  return { ...unrestricted(approvalId, initiator), approvalCriteria: undefined, toListId: to, version };
}
