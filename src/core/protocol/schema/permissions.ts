import { collectionScope, userScope } from './approvals.js';
import { UintRange } from './basics.js';
import { type Field, type Infer, list, message, text } from './define.js';

type Times = Field<readonly UintRange[]>;

function timesFrom(number: number): { permanentlyPermittedTimes: Times; permanentlyForbiddenTimes: Times } {
  return { permanentlyPermittedTimes: list(number, UintRange), permanentlyForbiddenTimes: list(number + 1, UintRange) };
}

export const ActionPermission = message('ActionPermission', timesFrom(1));
export type ActionPermission = Infer<typeof ActionPermission>;

export const TokenIdsActionPermission = message('TokenIdsActionPermission', {
  tokenIds: list(1, UintRange),
  ...timesFrom(2),
});
export type TokenIdsActionPermission = Infer<typeof TokenIdsActionPermission>;

export const CollectionApprovalPermission = message('CollectionApprovalPermission', {
  ...collectionScope,
  approvalId: text(7),
  ...timesFrom(8),
});
export type CollectionApprovalPermission = Infer<typeof CollectionApprovalPermission>;

export const CollectionPermissions = message('CollectionPermissions', {
  canDeleteCollection: list(1, ActionPermission),
  canArchiveCollection: list(2, ActionPermission),
  canUpdateStandards: list(3, ActionPermission),
  canUpdateCustomData: list(4, ActionPermission),
  canUpdateManager: list(5, ActionPermission),
  canUpdateCollectionMetadata: list(6, ActionPermission),
  canUpdateValidTokenIds: list(7, TokenIdsActionPermission),
  canUpdateTokenMetadata: list(8, TokenIdsActionPermission),
  canUpdateCollectionApprovals: list(9, CollectionApprovalPermission),
  canAddMoreAliasPaths: list(10, ActionPermission),
  canAddMoreCosmosCoinWrapperPaths: list(11, ActionPermission),
});
export type CollectionPermissions = Infer<typeof CollectionPermissions>;

const userApprovalPermission = { ...userScope, approvalId: text(6), ...timesFrom(7) };

export const UserPermissions = message('UserPermissions', {
  canUpdateOutgoingApprovals: list(
    1,
    message('UserOutgoingApprovalPermission', { toListId: text(1), ...userApprovalPermission }),
  ),
  canUpdateIncomingApprovals: list(
    2,
    message('UserIncomingApprovalPermission', { fromListId: text(1), ...userApprovalPermission }),
  ),
  canUpdateAutoApproveSelfInitiatedOutgoingTransfers: list(3, ActionPermission),
  canUpdateAutoApproveSelfInitiatedIncomingTransfers: list(4, ActionPermission),
  canUpdateAutoApproveAllIncomingTransfers: list(5, ActionPermission),
});
export type UserPermissions = Infer<typeof UserPermissions>;
