/** Permissions of every kind, read into one form. */
import type { Ranges } from '../../protocol/ranges.js';
import type { ActionPermission, TokenIdsActionPermission } from '../../protocol/schema/index.js';
import { EVERYONE, type MemberSet, NO_ONE, only, parseApprovalIds, resolveList } from '../address-lists.js';
import { type Approval, LIST_FIELDS, RANGE_FIELDS } from '../approvals.js';
import type { StateReader } from '../tables.js';
import { idRegion, POINT, type Region } from './regions.js';

/** The transfers that an approval, or a permission over approvals, speaks of. */
export type Scope = Pick<Approval, 'approvalId' | (typeof LIST_FIELDS)[number] | (typeof RANGE_FIELDS)[number]>;

/** An entry of any permission list. */
export type Permission = ActionPermission | TokenIdsActionPermission | (ActionPermission & Scope);

export interface Rule {
  readonly region: Region;
  readonly permitted: Ranges;
  readonly forbidden: Ranges;
}

export function rulesOf(permissions: readonly Permission[], state: StateReader): Rule[] {
  return permissions.map((permission) => ({
    region: permissionRegion(permission, state),
    permitted: permission.permanentlyPermittedTimes,
    forbidden: permission.permanentlyForbiddenTimes,
  }));
}

/** The points of one approval. */
export function approvalRegion(approval: Scope, state: StateReader): Region {
  return scopeRegion(approval, only(approval.approvalId), state);
}

/** The points of a permission, whose `approvalId` is a pattern such as `All` or `!x`. */
export function patternRegion(scope: Scope, state: StateReader): Region {
  return scopeRegion(scope, parseApprovalIds(scope.approvalId) ?? NO_ONE, state);
}

function permissionRegion(permission: Permission, state: StateReader): Region {
  if ('approvalId' in permission) return patternRegion(permission, state);
  return 'tokenIds' in permission ? idRegion(permission.tokenIds) : POINT;
}

/** The approval ids come first, since they tell regions apart soonest. */
function scopeRegion(scope: Scope, approvalIds: MemberSet, state: StateReader): Region {
  const parties = LIST_FIELDS.map((field) => {
    const listId = scope[field];
    return listId === undefined ? EVERYONE : (resolveList(listId, state) ?? NO_ONE);
  });
  return { sets: [approvalIds, ...parties], ranges: RANGE_FIELDS.map((field) => scope[field]) };
}
