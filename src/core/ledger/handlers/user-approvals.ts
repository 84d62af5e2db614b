/** The messages by which holders change their own approvals. */
import type { MessageValue } from '../../protocol/messages.js';
import type { TokenCollection, UserPermissions } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { soleMember } from '../address-lists.js';
import { type Approval, asReceived, withImpliedPriority } from '../approvals.js';
import { CODES } from '../codes.js';
import { checkNotArchived } from '../collection/revise-fields.js';
import { COSTS } from '../effort.js';
import { isNewHolder, NO_USER_PERMISSIONS, openHolder, saveHolder } from '../holders.js';
import { checkNotWeakened, permitAction, permitApprovals } from '../permissions/enforce.js';
import { Place, refuse } from '../refusals.js';
import type { Transaction } from '../transaction.js';
import { checkPurgeParty } from '../validate/holder-messages.js';
import { checkListsExist, checkPermissionLists, checkScopeLists } from '../validate/list-ids.js';
import { checkNewUserPermissions, USER_APPROVAL_PERMISSIONS, USER_FLAG_PERMISSIONS } from '../validate/permissions.js';
import { replaceApprovals } from '../versions.js';
import { requireCollectionOrNewest } from './lookup.js';

type Direction = 'outgoing' | 'incoming';
type Flag = (typeof FLAGS)[number];

/** What to replace in a holder's record. */
interface HolderChange extends Partial<Record<Direction, readonly Approval[] | undefined>> {
  readonly flags?: Partial<Record<`auto${Flag}`, boolean>>;
  readonly permissions?: UserPermissions | undefined;
  /** The one approval that the message holds, if it holds no whole list. */
  readonly single?: Approval;
  /** The field that asks for the change, if the message holds no whole list. */
  readonly field?: string;
}

const DIRECTIONS = ['outgoing', 'incoming'] as const;
const GUARDS = { outgoing: 'canUpdateOutgoingApprovals', incoming: 'canUpdateIncomingApprovals' } as const;
const FLAGS = [
  'ApproveSelfInitiatedIncomingTransfers',
  'ApproveSelfInitiatedOutgoingTransfers',
  'ApproveAllIncomingTransfers',
] as const;

/** Faults in what is already stored lie at no field of the message. */
const STORED = new Place(({ codespace, code, message }) => {
  const fix = "It comes from the collection's defaults, which never change: use another collection.";
  refuse({ codespace, code }, `The holder's stored record is at fault. ${message}`, fix);
});

export function updateUserApprovals(tx: Transaction, msg: MessageValue<'UpdateUserApprovals'>): void {
  const flags = FLAGS.filter((flag) => msg[`updateAuto${flag}`]).map((flag) => [`auto${flag}`, msg[`auto${flag}`]]);
  changeHolder(tx, requireCollectionOrNewest(tx, msg.collectionId), msg.creator, {
    outgoing: msg.updateOutgoingApprovals ? msg.outgoingApprovals : undefined,
    incoming: msg.updateIncomingApprovals ? msg.incomingApprovals : undefined,
    flags: Object.fromEntries(flags),
    permissions: msg.updateUserPermissions ? (msg.userPermissions ?? NO_USER_PERMISSIONS) : undefined,
  });
}

export function setUserApproval(
  tx: Transaction,
  msg: MessageValue<'SetIncomingApproval' | 'SetOutgoingApproval'>,
  direction: Direction,
): void {
  const collection = requireCollectionOrNewest(tx, msg.collectionId);
  const single = msg.approval as Approval;
  const approvals: Approval[] = [...openHolder(tx, collection, msg.creator)[`${direction}Approvals`]];
  const index = approvals.findIndex(({ approvalId }) => approvalId === single.approvalId);
  approvals[index < 0 ? approvals.length : index] = single;
  changeHolder(tx, collection, msg.creator, { [direction]: approvals, single, field: 'approval' });
}

export function deleteUserApproval(
  tx: Transaction,
  { creator, collectionId, approvalId }: MessageValue<'DeleteIncomingApproval'>,
  direction: Direction,
): void {
  const collection = requireCollectionOrNewest(tx, collectionId);
  const approvals: readonly Approval[] = openHolder(tx, collection, creator)[`${direction}Approvals`];
  const kept = approvals.filter((approval) => approval.approvalId !== approvalId);
  if (kept.length === approvals.length) {
    const message = `${creator} has no ${direction} approval ${quote(approvalId)}.`;
    refuse(CODES.noApproval, message, 'Use the id of one of its approvals.', 'approvalId');
  }
  changeHolder(tx, collection, creator, { [direction]: kept, field: 'approvalId' });
}

/** Approvals that may not be purged are passed over in silence. */
export function purgeApprovals(tx: Transaction, msg: MessageValue<'PurgeApprovals'>): void {
  const collection = requireCollectionOrNewest(tx, msg.collectionId);
  checkPurgeParty(msg, Place.strict);
  const owner = msg.approverAddress || msg.creator;
  const holder = openHolder(tx, collection, owner);
  const mayPurge = ({ transferTimes, approvalCriteria, initiatedByListId }: Approval): boolean => {
    if (transferTimes.some(({ end }) => end > tx.now)) return false;
    const options = approvalCriteria?.autoDeletionOptions;
    if (owner === msg.creator || options?.allowPurgeIfExpired) return true;
    return options?.allowCounterpartyPurge === true && soleMember(initiatedByListId, tx) === msg.creator;
  };
  const [outgoing, incoming] = DIRECTIONS.map((direction) => {
    const named = msg.approvalsToPurge.filter(
      (name) => name.approvalLevel === direction && name.approverAddress === owner,
    );
    const versions = new Map(named.map(({ approvalId, version }) => [approvalId, version]));
    const approvals: readonly Approval[] = holder[`${direction}Approvals`];
    const stays = (approval: Approval): boolean =>
      versions.get(approval.approvalId) !== approval.version || !mayPurge(approval);
    return named.length > 0 ? approvals.filter(stays) : undefined;
  });
  changeHolder(tx, collection, owner, { outgoing, incoming, field: 'approvalsToPurge' });
}

function changeHolder(tx: Transaction, collection: TokenCollection, address: string, change: HolderChange): void {
  checkNotArchived(collection, Place.strict);
  const isNew = isNewHolder(tx, collection, address);
  const holder = openHolder(tx, collection, address);
  const permissions = holder.userPermissions ?? NO_USER_PERMISSIONS;

  const lists = DIRECTIONS.map((level) => {
    const field = `${level}Approvals` as const;
    const after = change[level]?.map((approval) => withImpliedPriority(asReceived(approval, level)));
    if (!after) return [field, holder[field]];
    const place = Place.strict.at(change.field ?? field);
    if (change.single) checkScopeLists(change.single, tx, place);
    checkListsExist(holder[field], tx, STORED);
    checkListsExist(after, tx, place);
    checkPermissionLists(permissions[GUARDS[level]], tx, STORED);
    tx.effort.spend(COSTS.approval * (holder[field].length + after.length));
    permitApprovals(tx, [GUARDS[level], permissions[GUARDS[level]]], { before: holder[field], after }, place);
    const list = { collectionId: collection.collectionId, level, approver: address };
    return [field, replaceApprovals<Approval>(tx, list, holder[field], after, isNew)];
  });
  for (const flag of FLAGS) {
    const [field, guard] = [`auto${flag}`, `canUpdateAuto${flag}`] as const;
    if ((change.flags?.[field] ?? holder[field]) === holder[field]) continue;
    permitAction(tx, [guard, permissions[guard]], `changing ${field}`, Place.strict.at(field));
  }
  if (change.permissions)
    checkPermissionsUpdate(tx, permissions, change.permissions, Place.strict.at('userPermissions'));
  const userPermissions = change.permissions ?? permissions;
  saveHolder(tx, collection, address, { ...holder, ...Object.fromEntries(lists), ...change.flags, userPermissions });
}

function checkPermissionsUpdate(tx: Transaction, before: UserPermissions, after: UserPermissions, place: Place): void {
  checkNewUserPermissions(before, tx, STORED);
  checkNewUserPermissions(after, tx, place);
  for (const name of [...USER_APPROVAL_PERMISSIONS, ...USER_FLAG_PERMISSIONS]) {
    checkNotWeakened(tx, [name, before[name]], after[name], place.at(name));
  }
}
