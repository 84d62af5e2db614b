import { type Msg, signerOf, withSigner } from '../protocol/messages.js';
import type { CollectionApproval } from '../protocol/schema/index.js';
import type { Design } from './design.js';

/** Hands over all that the earlier creator was to sign. Roles and payments stay with whoever the draft names. */
export function withCreator(design: Design, creator: string): Design {
  const { fields, base, transfers } = design;
  const handOver = (msg: Msg): Msg => (signerOf(msg) === fields.creator ? withSigner(msg, creator) : msg);
  const used = new Set(
    transfers.flatMap(({ prioritizedApprovals }) => prioritizedApprovals.map((id) => id.approvalId)),
  );
  // An approval that this very transaction uses up grants nothing beyond it.
  const servesCreation = ({ approvalId, initiatedByListId, approvalCriteria }: CollectionApproval): boolean =>
    !base &&
    used.has(approvalId) &&
    initiatedByListId === fields.creator &&
    approvalCriteria?.autoDeletionOptions?.afterOneUse === true;
  const collectionApprovals = fields.collectionApprovals.map((approval) =>
    servesCreation(approval) ? { ...approval, initiatedByListId: creator } : approval,
  );
  return {
    ...design,
    fields: { ...fields, creator, collectionApprovals },
    before: design.before.map(handOver),
    after: design.after.map(handOver),
  };
}
