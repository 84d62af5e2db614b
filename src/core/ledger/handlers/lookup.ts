import type { TokenCollection } from '../../protocol/schema/index.js';
import { refuseNoCollection } from '../collection/foresee.js';
import { Place } from '../refusals.js';
import type { StateReader } from '../tables.js';

export function requireCollection(state: StateReader, collectionId: bigint): TokenCollection {
  const collection = collectionId > 0n ? state.get('collection', [`${collectionId}`]) : undefined;
  if (!collection) refuseNoCollection(collectionId, Place.strict);
  return collection as TokenCollection;
}

/** In the messages of holders, id 0 means the newest collection on the whole chain. */
export function requireCollectionOrNewest(state: StateReader, collectionId: bigint): TokenCollection {
  return requireCollection(state, collectionId || (state.get('nextId', ['collection'])?.value ?? 1n) - 1n);
}
