import { UintRange } from './basics.js';
import {
  AddressChecks,
  AltTimeChecks,
  ApprovalAmounts,
  AutoDeletionOptions,
  CoinTransfer,
  DynamicStoreChallenge,
  ETHSignatureChallenge,
  EVMQueryChallenge,
  MaxNumTransfers,
  MerkleChallenge,
  MustOwnTokens,
  PredeterminedBalances,
  UserApprovalSettings,
  VotingChallenge,
} from './conditions.js';
import { flag, type Infer, list, message, optional, text, uint } from './define.js';

const everyLevel = {
  merkleChallenges: list(1, MerkleChallenge),
  predeterminedBalances: optional(2, PredeterminedBalances),
  approvalAmounts: optional(3, ApprovalAmounts),
  maxNumTransfers: optional(4, MaxNumTransfers),
  coinTransfers: list(5, CoinTransfer),
};

export const ApprovalCriteria = message('ApprovalCriteria', {
  ...everyLevel,
  requireToEqualsInitiatedBy: flag(6),
  requireFromEqualsInitiatedBy: flag(7),
  requireToDoesNotEqualInitiatedBy: flag(8),
  requireFromDoesNotEqualInitiatedBy: flag(9),
  overridesFromOutgoingApprovals: flag(10),
  overridesToIncomingApprovals: flag(11),
  autoDeletionOptions: optional(12, AutoDeletionOptions),
  mustOwnTokens: list(14, MustOwnTokens),
  dynamicStoreChallenges: list(15, DynamicStoreChallenge),
  ethSignatureChallenges: list(16, ETHSignatureChallenge),
  senderChecks: optional(17, AddressChecks),
  recipientChecks: optional(18, AddressChecks),
  initiatorChecks: optional(19, AddressChecks),
  altTimeChecks: optional(20, AltTimeChecks),
  mustPrioritize: flag(21),
  votingChallenges: list(22, VotingChallenge),
  allowBackedMinting: flag(23),
  allowSpecialWrapping: flag(24),
  evmQueryChallenges: list(25, EVMQueryChallenge),
  userApprovalSettings: optional(26, UserApprovalSettings),
});
export type ApprovalCriteria = Infer<typeof ApprovalCriteria>;

const userCriteria = {
  ...everyLevel,
  autoDeletionOptions: optional(8, AutoDeletionOptions),
  mustOwnTokens: list(9, MustOwnTokens),
  dynamicStoreChallenges: list(10, DynamicStoreChallenge),
  ethSignatureChallenges: list(11, ETHSignatureChallenge),
  initiatorChecks: optional(13, AddressChecks),
  altTimeChecks: optional(14, AltTimeChecks),
  mustPrioritize: flag(15),
  votingChallenges: list(16, VotingChallenge),
  evmQueryChallenges: list(17, EVMQueryChallenge),
};

const IncomingApprovalCriteria = message('IncomingApprovalCriteria', {
  ...userCriteria,
  requireFromEqualsInitiatedBy: flag(6),
  requireFromDoesNotEqualInitiatedBy: flag(7),
  senderChecks: optional(12, AddressChecks),
});

const OutgoingApprovalCriteria = message('OutgoingApprovalCriteria', {
  ...userCriteria,
  requireToEqualsInitiatedBy: flag(6),
  requireToDoesNotEqualInitiatedBy: flag(7),
  recipientChecks: optional(12, AddressChecks),
});

/** The transfers that a collection approval, or a permission over such approvals, speaks of. */
export const collectionScope = {
  fromListId: text(1),
  toListId: text(2),
  initiatedByListId: text(3),
  transferTimes: list(4, UintRange),
  tokenIds: list(5, UintRange),
  ownershipTimes: list(6, UintRange),
};

/** The same for a user, less field 1: the other party's list, whose name depends on the direction. */
export const userScope = {
  initiatedByListId: text(2),
  transferTimes: list(3, UintRange),
  tokenIds: list(4, UintRange),
  ownershipTimes: list(5, UintRange),
};

export const CollectionApproval = message('CollectionApproval', {
  ...collectionScope,
  uri: text(7),
  customData: text(8),
  approvalId: text(9),
  approvalCriteria: optional(10, ApprovalCriteria),
  version: uint(11),
});
export type CollectionApproval = Infer<typeof CollectionApproval>;

const userApproval = { ...userScope, uri: text(6), customData: text(7), approvalId: text(8), version: uint(10) };

export const UserIncomingApproval = message('UserIncomingApproval', {
  ...userApproval,
  fromListId: text(1),
  approvalCriteria: optional(9, IncomingApprovalCriteria),
});
export type UserIncomingApproval = Infer<typeof UserIncomingApproval>;

export const UserOutgoingApproval = message('UserOutgoingApproval', {
  ...userApproval,
  toListId: text(1),
  approvalCriteria: optional(9, OutgoingApprovalCriteria),
});
export type UserOutgoingApproval = Infer<typeof UserOutgoingApproval>;

export const approvalName = { approvalId: text(1), approvalLevel: text(2), approverAddress: text(3) };

export const ApprovalIdentifierDetails = message('ApprovalIdentifierDetails', { ...approvalName, version: uint(4) });
export type ApprovalIdentifierDetails = Infer<typeof ApprovalIdentifierDetails>;
