/** The form of permissions. */
import { rangesOverlap } from '../../protocol/ranges.js';
import type { CollectionPermissions, UserPermissions } from '../../protocol/schema/index.js';
import { LIST_FIELDS, RANGE_FIELDS } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Permission, Scope } from '../permissions/rules.js';
import type { Place } from '../refusals.js';
import type { StateReader } from '../tables.js';
import { checkRanges } from './basics.js';
import { checkListCase, checkPermissionLists } from './list-ids.js';

/** In the order in which the chain checks them. */
export const COLLECTION_PERMISSIONS = [
  'canUpdateCustomData',
  'canUpdateStandards',
  'canUpdateManager',
  'canUpdateTokenMetadata',
  'canUpdateCollectionMetadata',
  'canUpdateValidTokenIds',
  'canUpdateCollectionApprovals',
  'canDeleteCollection',
  'canArchiveCollection',
  'canAddMoreAliasPaths',
  'canAddMoreCosmosCoinWrapperPaths',
] as const satisfies readonly (keyof CollectionPermissions)[];

export const USER_APPROVAL_PERMISSIONS = ['canUpdateIncomingApprovals', 'canUpdateOutgoingApprovals'] as const;
export const USER_FLAG_PERMISSIONS = [
  'canUpdateAutoApproveSelfInitiatedIncomingTransfers',
  'canUpdateAutoApproveSelfInitiatedOutgoingTransfers',
  'canUpdateAutoApproveAllIncomingTransfers',
] as const;

export function checkCollectionPermissions(permissions: CollectionPermissions, place: Place): void {
  for (const name of COLLECTION_PERMISSIONS) checkPermission(permissions[name], place.at(name));
}

/** The permissions over a user's flags are looked at only when they are replaced. */
export function checkUserPermissions(permissions: UserPermissions, place: Place): void {
  for (const name of USER_APPROVAL_PERMISSIONS) checkPermission(permissions[name], place.at(name));
}

/** What is checked only of the permissions that take part in an update. */
export function checkNewUserPermissions(
  permissions: UserPermissions,
  state: StateReader | undefined,
  place: Place,
): void {
  for (const name of USER_APPROVAL_PERMISSIONS) checkPermissionLists(permissions[name], state, place.at(name));
  for (const name of USER_FLAG_PERMISSIONS) checkPermission(permissions[name], place.at(name));
}

function checkPermission(entries: readonly Permission[], list: Place): void {
  if (entries.length > 1 && entries.every((entry) => !('tokenIds' in entry))) {
    const message = `This permission has ${entries.length} entries, but only the first could ever apply.`;
    list.fault(CODES.tooManyPermissions, message, 'Join their times in one entry.');
  }
  entries.forEach((entry, index) => {
    const place = list.at(index);
    if ('approvalId' in entry) checkScope(entry, place);
    else if ('tokenIds' in entry) checkRanges(entry.tokenIds, place.at('tokenIds'));
    const { permanentlyPermittedTimes: permitted, permanentlyForbiddenTimes: forbidden } = entry;
    checkRanges(permitted, place.at('permanentlyPermittedTimes'));
    checkRanges(forbidden, place.at('permanentlyForbiddenTimes'));
    if (rangesOverlap(permitted, forbidden)) {
      place.fault(CODES.overlap, 'Some times are both permitted and forbidden.', 'Take them out of one of the lists.');
    }
  });
}

function checkScope(scope: Scope, place: Place): void {
  for (const field of RANGE_FIELDS) checkRanges(scope[field], place.at(field));
  const ofCollection = scope.fromListId !== undefined && scope.toListId !== undefined;
  if (ofCollection && scope.approvalId === '') {
    place
      .at('approvalId')
      .fault(CODES.noApprovalId, 'The permission names no approval.', 'Use an approval id, or "All".');
  }
  for (const field of LIST_FIELDS) {
    const listId = scope[field];
    if (listId) checkListCase(listId, place.at(field));
    else if (ofCollection) place.at(field).fault(CODES.invalid, `${field} is empty.`, 'Use a list id, such as "All".');
  }
}
