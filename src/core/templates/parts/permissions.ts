import { FULL } from '../../protocol/ranges.js';
import { type ActionPermission, CollectionPermissions, create } from '../../protocol/schema/index.js';

export const FORBIDDEN_FOREVER: ActionPermission = { permanentlyPermittedTimes: [], permanentlyForbiddenTimes: FULL };
export const PERMITTED_FOREVER: ActionPermission = { permanentlyPermittedTimes: FULL, permanentlyForbiddenTimes: [] };

/** Covers every approval there could be, whichever of these fields a kind of permission has. */
export const EVERY_APPROVAL = {
  fromListId: 'All',
  toListId: 'All',
  initiatedByListId: 'All',
  approvalId: 'All',
  transferTimes: FULL,
  tokenIds: FULL,
  ownershipTimes: FULL,
};

/** The manager can change nothing, ever. */
export const FROZEN: CollectionPermissions = create(
  CollectionPermissions,
  Object.fromEntries(
    CollectionPermissions.fields.map(({ name }) => [name, [{ ...EVERY_APPROVAL, ...FORBIDDEN_FOREVER }]]),
  ),
);

/** The manager can edit metadata and hand over the role, and nothing else. */
export const RULES_LOCKED: CollectionPermissions = {
  ...FROZEN,
  canUpdateManager: [],
  canUpdateCollectionMetadata: [],
  canUpdateTokenMetadata: [],
};
