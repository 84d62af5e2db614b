/** The eleven messages that create or change a collection, in one form. */
import { createsCollection, type MessageType, type Msg } from '../../protocol/messages.js';
import { CollectionPermissions, create, MsgUniversalUpdateCollection } from '../../protocol/schema/index.js';
import type { Place } from '../refusals.js';

export interface CollectionUpdate extends MsgUniversalUpdateCollection {
  readonly type: MessageType;
  readonly creates: boolean;
  /** The one permission that a `Set…` message replaces. */
  readonly ownPermission?: keyof CollectionPermissions;
}

export const NO_PERMISSIONS: CollectionPermissions = create(CollectionPermissions, {});
const NO_CHANGE = create(MsgUniversalUpdateCollection, {});

const SETTERS = {
  SetValidTokenIds: ['updateValidTokenIds', 'canUpdateValidTokenIds'],
  SetManager: ['updateManager', 'canUpdateManager'],
  SetCollectionMetadata: ['updateCollectionMetadata', 'canUpdateCollectionMetadata'],
  SetTokenMetadata: ['updateTokenMetadata', 'canUpdateTokenMetadata'],
  SetCustomData: ['updateCustomData', 'canUpdateCustomData'],
  SetStandards: ['updateStandards', 'canUpdateStandards'],
  SetCollectionApprovals: ['updateCollectionApprovals', 'canUpdateCollectionApprovals'],
  SetIsArchived: ['updateIsArchived', 'canArchiveCollection'],
} as const;

const EVERY_FLAG = Object.fromEntries(Object.values(SETTERS).map(([flag]) => [flag, true]));

/** Undefined for a message of any other kind. */
export function asUpdate(msg: Msg): CollectionUpdate | undefined {
  const { type } = msg;
  const creates = createsCollection(msg);
  if (msg.type === 'UniversalUpdateCollection') return { ...msg.value, type, creates };
  // The chain drops the invariants of this message, even when it creates.
  if (msg.type === 'UpdateCollection') return { ...msg.value, invariants: undefined, type, creates };
  if (msg.type === 'CreateCollection') {
    return { ...NO_CHANGE, ...EVERY_FLAG, ...msg.value, updateCollectionPermissions: true, type, creates };
  }
  if (!(type in SETTERS)) return undefined;
  const [flag, ownPermission] = SETTERS[type as keyof typeof SETTERS];
  const { [ownPermission]: entries, ...fields } = msg.value as Record<string, unknown>;
  const collectionPermissions = { ...NO_PERMISSIONS, [ownPermission]: entries };
  const flags = { [flag]: true, updateCollectionPermissions: true };
  return { ...NO_CHANGE, ...fields, ...flags, collectionPermissions, ownPermission, type, creates };
}

/** A `Set…` message holds its permission at the top level. */
export function permissionsPlace({ ownPermission }: CollectionUpdate, root: Place): Place {
  return ownPermission ? root : root.at('collectionPermissions');
}
