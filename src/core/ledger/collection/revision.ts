import { backingAddress, mintEscrowAddress } from '../../protocol/addresses.js';
import { type CollectionInvariants, create, TokenCollection } from '../../protocol/schema/index.js';
import { asReceived } from '../approvals.js';
import { BLANK_HOLDER, NO_USER_PERMISSIONS } from '../holders.js';
import type { Judge } from '../permissions/enforce.js';
import type { Place } from '../refusals.js';
import type { StateReader } from '../tables.js';
import { type CollectionUpdate, NO_PERMISSIONS } from './update.js';

/** One update being applied to one collection. */
export interface Revision {
  readonly update: CollectionUpdate;
  /** Its permissions judge the whole update. */
  readonly before: TokenCollection;
  readonly judge: Judge;
  /** Undefined when the state is unknown, so that any list may exist. */
  readonly state: StateReader | undefined;
  /** Whether `before` only stands in for a collection that is unknown, and may have any path or invariant. */
  readonly standIn: boolean;
  readonly root: Place;
}

const BLANK = create(TokenCollection, {});

/** A collection as it is before the fields of its creating message are applied. Id 0 means one not yet known. */
export function newCollection(update: CollectionUpdate, collectionId: bigint): TokenCollection {
  const { creator, defaultBalances: defaults = BLANK_HOLDER } = update;
  const invariants = update.creates ? invariantsOf(update) : undefined;
  return {
    ...BLANK,
    collectionId,
    createdBy: creator,
    manager: creator,
    mintEscrowAddress: collectionId > 0n ? mintEscrowAddress(collectionId) : '',
    collectionPermissions: NO_PERMISSIONS,
    defaultBalances: {
      ...defaults,
      incomingApprovals: defaults.incomingApprovals.map((approval) => asReceived(approval, 'incoming')),
      outgoingApprovals: defaults.outgoingApprovals.map((approval) => asReceived(approval, 'outgoing')),
      userPermissions: defaults.userPermissions ?? NO_USER_PERMISSIONS,
    },
    ...(invariants && { invariants }),
  };
}

function invariantsOf({ invariants }: CollectionUpdate): CollectionInvariants | undefined {
  if (!invariants) return undefined;
  const { cosmosCoinBackedPath: path, ...rest } = invariants;
  if (!path) return rest;
  return { ...rest, cosmosCoinBackedPath: { ...path, address: backingAddress(path.conversion?.sideA?.denom ?? '') } };
}
