/** Messages that anyone may send about a collection. */
import { ApprovalIdentifierDetails, approvalName, UserIncomingApproval, UserOutgoingApproval } from './approvals.js';
import { Balance, UintRange } from './basics.js';
import { flag, type Infer, list, message, optional, text, texts, uint } from './define.js';
import { inCollection } from './manager-messages.js';
import { UserPermissions } from './permissions.js';

export const PrecalculationOptions = message('PrecalculationOptions', {
  overrideTimestamp: uint(1),
  tokenIdsOverride: list(2, UintRange),
  scalingMultiplier: uint(3),
});
export type PrecalculationOptions = Infer<typeof PrecalculationOptions>;

export const MerkleProof = message('MerkleProof', {
  leaf: text(1),
  aunts: list(2, message('MerklePathItem', { aunt: text(1), onRight: flag(2) })),
  leafSignature: text(3),
});
export type MerkleProof = Infer<typeof MerkleProof>;

export const Transfer = message('Transfer', {
  from: text(1),
  toAddresses: texts(2),
  balances: list(3, Balance),
  precalculateBalancesFromApproval: optional(
    4,
    message('PrecalculateBalancesFromApprovalDetails', {
      ...approvalName,
      version: uint(4),
      precalculationOptions: optional(5, PrecalculationOptions),
    }),
  ),
  merkleProofs: list(5, MerkleProof),
  ethSignatureProofs: list(6, message('ETHSignatureProof', { nonce: text(1), signature: text(2) })),
  memo: text(7),
  prioritizedApprovals: list(8, ApprovalIdentifierDetails),
  onlyCheckPrioritizedCollectionApprovals: flag(9),
  onlyCheckPrioritizedIncomingApprovals: flag(10),
  onlyCheckPrioritizedOutgoingApprovals: flag(11),
});
export type Transfer = Infer<typeof Transfer>;

export const MsgTransferTokens = message('MsgTransferTokens', { ...inCollection, transfers: list(3, Transfer) });
export type MsgTransferTokens = Infer<typeof MsgTransferTokens>;

export const MsgUpdateUserApprovals = message('MsgUpdateUserApprovals', {
  ...inCollection,
  updateOutgoingApprovals: flag(3),
  outgoingApprovals: list(4, UserOutgoingApproval),
  updateIncomingApprovals: flag(5),
  incomingApprovals: list(6, UserIncomingApproval),
  updateAutoApproveSelfInitiatedOutgoingTransfers: flag(7),
  autoApproveSelfInitiatedOutgoingTransfers: flag(8),
  updateAutoApproveSelfInitiatedIncomingTransfers: flag(9),
  autoApproveSelfInitiatedIncomingTransfers: flag(10),
  updateAutoApproveAllIncomingTransfers: flag(11),
  autoApproveAllIncomingTransfers: flag(12),
  updateUserPermissions: flag(13),
  userPermissions: optional(14, UserPermissions),
});
export type MsgUpdateUserApprovals = Infer<typeof MsgUpdateUserApprovals>;

export const MsgSetIncomingApproval = message('MsgSetIncomingApproval', {
  ...inCollection,
  approval: optional(3, UserIncomingApproval),
});

export const MsgSetOutgoingApproval = message('MsgSetOutgoingApproval', {
  ...inCollection,
  approval: optional(3, UserOutgoingApproval),
});

export const MsgDeleteIncomingApproval = message('MsgDeleteIncomingApproval', { ...inCollection, approvalId: text(3) });
export const MsgDeleteOutgoingApproval = message('MsgDeleteOutgoingApproval', { ...inCollection, approvalId: text(3) });

export const MsgPurgeApprovals = message('MsgPurgeApprovals', {
  ...inCollection,
  purgeExpired: flag(3),
  approverAddress: text(4),
  purgeCounterpartyApprovals: flag(5),
  approvalsToPurge: list(6, ApprovalIdentifierDetails),
});

export const MsgCastVote = message('MsgCastVote', {
  ...inCollection,
  approvalLevel: text(3),
  approverAddress: text(4),
  approvalId: text(5),
  proposalId: text(6),
  yesWeight: uint(7),
});
