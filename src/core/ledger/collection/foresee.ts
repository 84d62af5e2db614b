/** What a message would make of a collection, worked out without a state. */
import type { Msg } from '../../protocol/messages.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { CODES } from '../codes.js';
import { Effort } from '../effort.js';
import { Place } from '../refusals.js';
import { EMPTY_STATE } from '../tables.js';
import { checkNoMistypedAddress } from '../validate/list-ids.js';
import { reviseFields } from './revise-fields.js';
import { reviseStructure } from './revise-structure.js';
import { newCollection } from './revision.js';
import { asUpdate, type CollectionUpdate, NO_PERMISSIONS } from './update.js';

const HEEDLESS = new Place(() => undefined);

/**
 * The collection that a message would create, as the chain would store it, whatever faults the message has.
 * Undefined for a message that creates none. While the id is 0, the mint escrow has no address.
 */
export function createdCollection(msg: Msg, collectionId = 0n): TokenCollection | undefined {
  const update = asUpdate(msg);
  if (!update?.creates) return undefined;
  const collection = revise(update, newCollection(update, collectionId), HEEDLESS);
  const collectionApprovals = collection.collectionApprovals.map((approval) => ({ ...approval, version: 0n }));
  return { ...collection, collectionApprovals };
}

/**
 * A collection as an update or `Set…` message would leave it if nothing forbade the message. Versions are not worked
 * out. Any other message leaves it as it is.
 */
export function updatedCollection(before: TokenCollection, msg: Msg): TokenCollection {
  const update = asUpdate(msg);
  if (!update || update.creates) return before;
  const { ownPermission, updateCollectionPermissions } = update;
  const after = revise(update, { ...before, collectionPermissions: NO_PERMISSIONS }, HEEDLESS);
  if (updateCollectionPermissions && !ownPermission) return after;
  const replaced = ownPermission && { [ownPermission]: after.collectionPermissions?.[ownPermission] };
  return { ...after, collectionPermissions: { ...NO_PERMISSIONS, ...before.collectionPermissions, ...replaced } };
}

/** Reports the faults that an update has against any collection that it could meet. */
export function foresee(update: CollectionUpdate, root: Place): void {
  if (update.collectionId === 0n && !update.creates) refuseNoCollection(0n, root);
  revise(update, newCollection(update, 0n), root, !update.creates);
  const defaults = update.creates ? update.defaultBalances : undefined;
  for (const list of ['incomingApprovals', 'outgoingApprovals'] as const) {
    checkNoMistypedAddress(defaults?.[list] ?? [], root.at('defaultBalances').at(list));
  }
}

export function refuseNoCollection(collectionId: bigint, root: Place): void {
  const fix = 'Use the id of a collection that exists on this network.';
  root.at('collectionId').fault(CODES.noCollection, `There is no collection ${collectionId}.`, fix);
}

/** `before` has no permissions, so the time does not matter and little effort is spent. */
function revise(update: CollectionUpdate, before: TokenCollection, root: Place, standIn = false): TokenCollection {
  const judge = { ...EMPTY_STATE, now: 0n, effort: new Effort() };
  const revision = { update, before, judge, state: undefined, standIn, root };
  return reviseStructure(revision, reviseFields(revision));
}
