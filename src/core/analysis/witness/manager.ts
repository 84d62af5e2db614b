/** What a manager does in a trial with the permissions that were left open. */
import { hasMember } from '../../ledger/address-lists.js';
import { createMessage } from '../../protocol/messages.js';
import type { ApprovalCriteria, Init } from '../../protocol/schema/index.js';
import type { Opening } from '../facts/powers.js';
import { type Move, move } from './moves.js';
import type { Trial } from './trial.js';

export const OPENINGS_TRIED = 4;

/** The manager writes an approval for one transfer into an opening, and the transfer is made. */
export function moveByNewApproval(
  trial: Trial,
  opening: Opening,
  plan: Omit<Move, 'approvalId'>,
  approvalCriteria: Init<ApprovalCriteria>,
  prepare: () => boolean = () => true,
): boolean {
  const { collection, collectionId } = trial;
  const { from, to, by } = plan;
  const approvalId = idIn(opening);
  const fits = hasMember(opening.from, from) && hasMember(opening.to, to) && hasMember(opening.by, by);
  if (!collection || approvalId === undefined || !fits) return false;

  const { tokenIds, transferTimes, ownershipTimes } = opening;
  const lists = { fromListId: from, toListId: to, initiatedByListId: by };
  const approval = { approvalId, ...lists, tokenIds, transferTimes, ownershipTimes, approvalCriteria };
  const edit = createMessage('UpdateCollection', {
    creator: collection.manager,
    collectionId,
    updateCollectionApprovals: true,
    collectionApprovals: [...collection.collectionApprovals.filter((kept) => kept.approvalId !== approvalId), approval],
  });
  return trial.attempt(() => {
    trial.waitUntil(opening.at);
    return trial.send(edit) && prepare() && move(trial, { ...plan, approvalId });
  });
}

/** A new id where the opening takes one; else one of its own, whose approval is then replaced. */
function idIn({ approvalIds }: Opening): string | undefined {
  if (approvalIds.whitelist) return [...approvalIds.addresses][0];
  let id = 'added-by-manager';
  while (!hasMember(approvalIds, id)) id += '-2';
  return id;
}
