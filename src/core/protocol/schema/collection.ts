import { CollectionApproval, UserIncomingApproval, UserOutgoingApproval } from './approvals.js';
import { Balance, CollectionMetadata, TokenMetadata, UintRange } from './basics.js';
import { EVMQueryChallenge } from './conditions.js';
import { flag, type Infer, list, message, optional, text, texts, uint } from './define.js';
import { AliasPath, CosmosCoinBackedPath, CosmosCoinBackedPathAddObject, CosmosCoinWrapperPath } from './paths.js';
import { CollectionPermissions, UserPermissions } from './permissions.js';

export const UserBalanceStore = message('UserBalanceStore', {
  balances: list(1, Balance),
  outgoingApprovals: list(2, UserOutgoingApproval),
  incomingApprovals: list(3, UserIncomingApproval),
  autoApproveSelfInitiatedOutgoingTransfers: flag(4),
  autoApproveSelfInitiatedIncomingTransfers: flag(5),
  autoApproveAllIncomingTransfers: flag(6),
  userPermissions: optional(7, UserPermissions),
});
export type UserBalanceStore = Infer<typeof UserBalanceStore>;

const invariants = {
  noCustomOwnershipTimes: flag(1),
  maxSupplyPerId: uint(2),
  noForcefulPostMintTransfers: flag(4),
  disablePoolCreation: flag(5),
  evmQueryChallenges: list(6, EVMQueryChallenge),
};

export const InvariantsAddObject = message('InvariantsAddObject', {
  ...invariants,
  cosmosCoinBackedPath: optional(3, CosmosCoinBackedPathAddObject),
});
export type InvariantsAddObject = Infer<typeof InvariantsAddObject>;

export const CollectionInvariants = message('CollectionInvariants', {
  ...invariants,
  cosmosCoinBackedPath: optional(3, CosmosCoinBackedPath),
});
export type CollectionInvariants = Infer<typeof CollectionInvariants>;

export const TokenCollection = message('TokenCollection', {
  collectionId: uint(1),
  collectionMetadata: optional(2, CollectionMetadata),
  tokenMetadata: list(3, TokenMetadata),
  customData: text(4),
  manager: text(5),
  collectionPermissions: optional(6, CollectionPermissions),
  collectionApprovals: list(7, CollectionApproval),
  standards: texts(8),
  isArchived: flag(9),
  defaultBalances: optional(10, UserBalanceStore),
  createdBy: text(11),
  validTokenIds: list(12, UintRange),
  mintEscrowAddress: text(13),
  cosmosCoinWrapperPaths: list(14, CosmosCoinWrapperPath),
  invariants: optional(15, CollectionInvariants),
  aliasPaths: list(16, AliasPath),
});
export type TokenCollection = Infer<typeof TokenCollection>;

export const CollectionStats = message('CollectionStats', { holderCount: uint(1), balances: list(2, Balance) });
export type CollectionStats = Infer<typeof CollectionStats>;
