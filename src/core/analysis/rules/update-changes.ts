/** What an update changes against the live collection. */
import { sameValue } from '../../ledger/same-value.js';
import { formatSome } from '../../ledger/units.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import { collectionRule, nameOf } from './rule.js';

const FIELDS = [
  'manager',
  'collectionPermissions',
  'validTokenIds',
  'collectionMetadata',
  'tokenMetadata',
  'standards',
  'customData',
  'isArchived',
  'aliasPaths',
  'cosmosCoinWrapperPaths',
] as const;

export const updateChanges = collectionRule(
  ['update_changes', 'approvals_removed', 'manager_changes'],
  function* (design) {
    const { before, collection: after, sources } = design;
    if (!before) return;
    const { added, edited, removed } = approvalChanges(before, after);
    const changed = FIELDS.filter((field) => !sameValue(before[field], after[field]));
    const some = (verb: string, approvals: readonly CollectionApproval[]): string[] =>
      approvals.length > 0
        ? [`${verb} ${approvals.length > 1 ? 'approvals' : 'approval'} ${formatSome(approvals, nameOf)}`]
        : [];
    const parts = [
      ...some('adds', added),
      ...some('edits', edited),
      ...some('removes', removed),
      ...(changed.length > 0 ? [`changes ${listOf(changed)}`] : []),
    ];
    const message = `Against collection ${before.collectionId} as it is, this ${parts.join('; ') || 'changes none of its fields'}.`;
    yield {
      code: 'update_changes',
      severity: 'info',
      path: sources[0]?.path ?? '',
      message,
      fix: 'None, if that is all that you meant.',
    };

    if (removed.length > 0) {
      yield {
        code: 'approvals_removed',
        severity: 'warning',
        path: design.pathOf('collectionApprovals'),
        message: `The list is replaced whole, so this ${some('removes', removed)}.`,
        fix: 'To keep an approval, send it again as the chain has it; edit_draft does.',
      };
    }
    if (changed.includes('manager')) {
      const message = after.manager
        ? `${before.manager} stops being the manager, and only the new one can undo that.`
        : 'This leaves the collection with no manager, for good.';
      yield {
        code: 'manager_changes',
        severity: 'warning',
        path: design.pathOf('manager'),
        message,
        fix: 'Make sure that this is meant, and of the address.',
      };
    }
  },
);

function approvalChanges(
  before: TokenCollection,
  after: TokenCollection,
): Record<'added' | 'edited' | 'removed', CollectionApproval[]> {
  const old = new Map(before.collectionApprovals.map((approval) => [approval.approvalId, approval]));
  const kept = new Set(after.collectionApprovals.map(({ approvalId }) => approvalId));
  const differs = (approval: CollectionApproval): boolean => {
    const earlier = old.get(approval.approvalId);
    return earlier !== undefined && !sameValue({ ...approval, version: 0n }, { ...earlier, version: 0n });
  };
  return {
    added: after.collectionApprovals.filter(({ approvalId }) => !old.has(approvalId)),
    edited: after.collectionApprovals.filter(differs),
    removed: before.collectionApprovals.filter(({ approvalId }) => !kept.has(approvalId)),
  };
}
