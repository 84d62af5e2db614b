/** The fields of what each message returns. Several messages return the same. */
import { approvalName } from './approvals.js';
import { Balance } from './basics.js';
import { flag, list, message, text, texts, uint } from './define.js';

const ApprovalChange = message('ApprovalChange', {
  approvalId: text(1),
  approvalLevel: text(2),
  action: text(3),
  version: text(4),
});

const CoinTransferProto = message('CoinTransferProto', {
  from: text(1),
  to: text(2),
  amount: text(3),
  denom: text(4),
  isProtocolFee: flag(5),
});

export const nothing = {};
export const collectionId = { collectionId: uint(1) };
export const collectionChanges = { ...collectionId, approvalChanges: list(2, ApprovalChange), reviewItems: texts(3) };
export const approvalSet = { action: text(1), version: text(2), reviewItems: texts(3) };
export const approvalDeleted = { found: flag(1), version: text(2), reviewItems: texts(3) };
export const approvalsPurged = { numPurged: uint(1), purgedApprovalIds: texts(2), reviewItems: texts(3) };
export const storeCreated = { storeId: uint(1), reviewItems: texts(2) };
export const storeValueSet = { previousValue: text(1), reviewItems: texts(2) };

export const userApprovalChanges = {
  incomingChanges: list(1, ApprovalChange),
  outgoingChanges: list(2, ApprovalChange),
  reviewItems: texts(3),
};

export const tokensTransferred = {
  approvalsUsed: list(1, message('ApprovalUsed', { ...approvalName, version: text(4) })),
  coinTransfers: list(2, CoinTransferProto),
  balancesTransferred: list(3, Balance),
  reviewItems: texts(4),
};
