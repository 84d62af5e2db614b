/** Messages that create a collection or that its manager sends. */
import { CollectionApproval } from './approvals.js';
import { Coin, CollectionMetadata, TokenMetadata, UintRange } from './basics.js';
import { InvariantsAddObject, UserBalanceStore } from './collection.js';
import { flag, type Infer, list, message, optional, text, texts, uint } from './define.js';
import { AliasPathAddObject, CosmosCoinWrapperPathAddObject } from './paths.js';
import {
  ActionPermission,
  CollectionApprovalPermission,
  CollectionPermissions,
  TokenIdsActionPermission,
} from './permissions.js';

/** The first two fields of every message about an existing collection. */
export const inCollection = { creator: text(1), collectionId: uint(2) };

export const MsgCreateCollection = message('MsgCreateCollection', {
  creator: text(1),
  defaultBalances: optional(2, UserBalanceStore),
  validTokenIds: list(3, UintRange),
  collectionPermissions: optional(4, CollectionPermissions),
  manager: text(5),
  collectionMetadata: optional(6, CollectionMetadata),
  tokenMetadata: list(7, TokenMetadata),
  customData: text(8),
  collectionApprovals: list(9, CollectionApproval),
  standards: texts(10),
  isArchived: flag(11),
  mintEscrowCoinsToTransfer: list(12, Coin),
  cosmosCoinWrapperPathsToAdd: list(13, CosmosCoinWrapperPathAddObject),
  invariants: optional(14, InvariantsAddObject),
  aliasPathsToAdd: list(15, AliasPathAddObject),
});
export type MsgCreateCollection = Infer<typeof MsgCreateCollection>;

/** Both update messages have these fields; the universal one numbers them one higher. */
function updateFields(first: number) {
  return {
    updateValidTokenIds: flag(first),
    validTokenIds: list(first + 1, UintRange),
    updateCollectionPermissions: flag(first + 2),
    collectionPermissions: optional(first + 3, CollectionPermissions),
    updateManager: flag(first + 4),
    manager: text(first + 5),
    updateCollectionMetadata: flag(first + 6),
    collectionMetadata: optional(first + 7, CollectionMetadata),
    updateTokenMetadata: flag(first + 8),
    tokenMetadata: list(first + 9, TokenMetadata),
    updateCustomData: flag(first + 10),
    customData: text(first + 11),
    updateCollectionApprovals: flag(first + 12),
    collectionApprovals: list(first + 13, CollectionApproval),
    updateStandards: flag(first + 14),
    standards: texts(first + 15),
    updateIsArchived: flag(first + 16),
    isArchived: flag(first + 17),
    mintEscrowCoinsToTransfer: list(first + 18, Coin),
    cosmosCoinWrapperPathsToAdd: list(first + 19, CosmosCoinWrapperPathAddObject),
    invariants: optional(first + 20, InvariantsAddObject),
    aliasPathsToAdd: list(first + 21, AliasPathAddObject),
  };
}

export const MsgUpdateCollection = message('MsgUpdateCollection', { ...inCollection, ...updateFields(3) });
export type MsgUpdateCollection = Infer<typeof MsgUpdateCollection>;

export const MsgUniversalUpdateCollection = message('MsgUniversalUpdateCollection', {
  ...inCollection,
  defaultBalances: optional(3, UserBalanceStore),
  ...updateFields(4),
});
export type MsgUniversalUpdateCollection = Infer<typeof MsgUniversalUpdateCollection>;

export const MsgDeleteCollection = message('MsgDeleteCollection', inCollection);

export const MsgSetValidTokenIds = message('MsgSetValidTokenIds', {
  ...inCollection,
  validTokenIds: list(3, UintRange),
  canUpdateValidTokenIds: list(4, TokenIdsActionPermission),
});

export const MsgSetManager = message('MsgSetManager', {
  ...inCollection,
  manager: text(3),
  canUpdateManager: list(4, ActionPermission),
});

export const MsgSetCollectionMetadata = message('MsgSetCollectionMetadata', {
  ...inCollection,
  collectionMetadata: optional(3, CollectionMetadata),
  canUpdateCollectionMetadata: list(4, ActionPermission),
});

export const MsgSetTokenMetadata = message('MsgSetTokenMetadata', {
  ...inCollection,
  tokenMetadata: list(3, TokenMetadata),
  canUpdateTokenMetadata: list(4, TokenIdsActionPermission),
});

export const MsgSetCustomData = message('MsgSetCustomData', {
  ...inCollection,
  customData: text(3),
  canUpdateCustomData: list(4, ActionPermission),
});

export const MsgSetStandards = message('MsgSetStandards', {
  ...inCollection,
  standards: texts(3),
  canUpdateStandards: list(4, ActionPermission),
});

export const MsgSetCollectionApprovals = message('MsgSetCollectionApprovals', {
  ...inCollection,
  collectionApprovals: list(3, CollectionApproval),
  canUpdateCollectionApprovals: list(4, CollectionApprovalPermission),
});

export const MsgSetIsArchived = message('MsgSetIsArchived', {
  ...inCollection,
  isArchived: flag(3),
  canArchiveCollection: list(4, ActionPermission),
});
