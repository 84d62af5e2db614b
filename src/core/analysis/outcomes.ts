/** The collections that a transaction creates or changes, as it would leave them. */
import type { LocatedMessage } from '../input/subject.js';
import { createdCollection, updatedCollection } from '../ledger/collection/foresee.js';
import { asUpdate, type CollectionUpdate } from '../ledger/collection/update.js';
import type { StateReader } from '../ledger/tables.js';
import type { Msg } from '../protocol/messages.js';
import type { TokenCollection } from '../protocol/schema/index.js';

export interface Outcome {
  readonly origin: 'created' | 'updated' | 'live' | 'pasted';
  readonly collection: TokenCollection;
  /** For an update: the collection as the network has it. */
  readonly before?: TokenCollection;
  /** For a creation: how many collections the transaction created before this one. */
  readonly creation?: number;
  /** The messages that made it so, in order. */
  readonly sources: readonly LocatedMessage[];
}

/** A transaction is all or nothing, so what lies between its messages is never seen and is not judged. */
export function outcomesOf(messages: readonly LocatedMessage[], state: StateReader): Outcome[] {
  const created: Outcome[] = [];
  const updated = new Map<bigint, Outcome>();
  for (const source of messages) {
    const update = asUpdate(source.msg);
    if (!update) continue;
    const collection = update.creates && createdAsWritten(source.msg, update);
    if (collection) {
      created.push({ origin: 'created', collection, creation: created.length, sources: [source] });
      continue;
    }
    const id = update.collectionId;
    const before = state.get('collection', [`${id}`]);
    if (before) {
      updated.set(
        id,
        revised(updated.get(id) ?? { origin: 'updated', collection: before, before, sources: [] }, source),
      );
    } else if (created.length > 0) {
      // The author has counted on the id that a creation in this transaction will get.
      const index = Number(id - (state.get('nextId', ['collection'])?.value ?? 1n));
      if (created[index]) created[index] = revised(created[index], source);
    }
  }
  return [...created, ...updated.values()];
}

/** The approvals stay as they were written: the chain's stored form means the same, and is slow to make for thousands. */
function createdAsWritten(msg: Msg, update: CollectionUpdate): TokenCollection | undefined {
  const bare = createdCollection({ ...msg, value: { ...msg.value, collectionApprovals: [] } } as Msg);
  return bare && { ...bare, collectionApprovals: update.updateCollectionApprovals ? update.collectionApprovals : [] };
}

function revised(outcome: Outcome, source: LocatedMessage): Outcome {
  return {
    ...outcome,
    collection: updatedCollection(outcome.collection, source.msg),
    sources: [...outcome.sources, source],
  };
}
