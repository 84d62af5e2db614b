import type { LocatedMessage } from '../input/subject.js';
import { isAddress } from '../protocol/addresses.js';
import { createMessage } from '../protocol/messages.js';
import type { CollectionApproval, TokenCollection } from '../protocol/schema/index.js';
import { standIn } from './witness/cast.js';

/** The message that would create a pasted collection, so that it can be validated and rehearsed like any other. */
export function creationOf(collection: TokenCollection): LocatedMessage {
  const { collectionId, createdBy, collectionApprovals, aliasPaths, cosmosCoinWrapperPaths } = collection;
  const msg = createMessage('CreateCollection', {
    ...collection,
    creator: isAddress(createdBy) ? createdBy : standIn('creator'),
    collectionApprovals: collectionApprovals.map((approval) => withoutOwnId(approval, collectionId)),
    aliasPathsToAdd: aliasPaths,
    cosmosCoinWrapperPathsToAdd: cosmosCoinWrapperPaths,
  });
  return { msg, path: '' };
}

/** A copy has another id, and 0 stands for whichever that is. */
function withoutOwnId(approval: CollectionApproval, ownId: bigint): CollectionApproval {
  const criteria = approval.approvalCriteria;
  if (!criteria?.mustOwnTokens.length) return approval;
  const mustOwnTokens = criteria.mustOwnTokens.map((entry) =>
    entry.collectionId === ownId ? { ...entry, collectionId: 0n } : entry,
  );
  return { ...approval, approvalCriteria: { ...criteria, mustOwnTokens } };
}
