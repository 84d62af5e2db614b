/** An update that makes the chain forget what has been used, or allows more than before. */
import { sameValue } from '../../ledger/same-value.js';
import { doesReset } from '../../ledger/trackers.js';
import type { CollectionApproval } from '../../protocol/schema/index.js';
import { routePath } from '../design.js';
import { type Cap, capsOf } from '../facts/terms.js';
import { collectionRule, nameOf } from './rule.js';
import { capText } from './wording.js';

export const trackerReset = collectionRule(['tracker_reset', 'limit_raised'], function* (design) {
  const { before, collection } = design;
  if (!before || before.collectionApprovals === collection.collectionApprovals) return;
  const kept = new Set(collection.collectionApprovals.map(({ approvalId }) => approvalId));
  const byId = new Map(before.collectionApprovals.map((approval) => [approval.approvalId, approval]));
  const dropped = new Map(
    before.collectionApprovals
      .filter(({ approvalId }) => !kept.has(approvalId))
      .map((approval) => [partiesOf(approval), approval]),
  );

  for (const route of design.routes) {
    const { approval, criteria } = route;
    const earlier = byId.get(approval.approvalId) ?? dropped.get(partiesOf(approval));
    if (!earlier) continue;
    const [name, path] = [nameOf(route), routePath(design, route)];
    const caps = capsOf(criteria);
    let forgets = forgetsClaims(earlier, approval);
    for (const old of capsOf(earlier.approvalCriteria)) {
      const cap = caps.find(({ group, type }) => group === old.group && type === old.type);
      forgets ??= cap && whyForgotten(old, cap, earlier.approvalId !== approval.approvalId);
      if (cap && cap.limit <= old.limit) continue;
      const message = `The limit of ${capText(old, collection)} in approval ${name} ${cap ? `rises to ${capText(cap, collection)}` : 'is removed'}, at once.`;
      yield { code: 'limit_raised', severity: 'warning', path, message, fix: 'Make sure that this is meant.' };
    }
    if (!forgets) continue;
    const message = `Approval ${name} ${forgets}, so what has been used is forgotten and can be used again.`;
    yield {
      code: 'tracker_reset',
      severity: 'warning',
      path,
      message,
      fix: 'To keep the tally, keep the approval id, its tracker ids and its schedule.',
    };
  }
});

/** An approval that takes the place of one between the same parties is taken for that one, renamed. */
function partiesOf({ fromListId, toListId, initiatedByListId }: CollectionApproval): string {
  return `${fromListId} ${toListId} ${initiatedByListId}`;
}

function whyForgotten(old: Cap, cap: Cap, renamed: boolean): string | undefined {
  if (renamed) return 'has a new id';
  if (old.trackerId !== cap.trackerId) return 'has a new tracker id';
  return doesReset(cap.schedule) && !sameValue(old.schedule, cap.schedule) ? 'has a new reset schedule' : undefined;
}

function forgetsClaims(earlier: CollectionApproval, approval: CollectionApproval): string | undefined {
  const moved = approval.approvalCriteria?.merkleChallenges.some(({ root, challengeTrackerId }) =>
    earlier.approvalCriteria?.merkleChallenges.some(
      (old) =>
        old.root === root &&
        (old.challengeTrackerId !== challengeTrackerId || earlier.approvalId !== approval.approvalId),
    ),
  );
  return moved ? 'counts the same claim codes under a new id' : undefined;
}
