/** The first half of an update: the fields that it replaces, each judged by its permission. */
import { GOVERNANCE_ADDRESS } from '../../protocol/addresses.js';
import { mergeRanges, type Ranges, subtractRanges } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection, TokenMetadata } from '../../protocol/schema/index.js';
import { asReceived, withImpliedPriority, withOwnId } from '../approvals.js';
import { checkCoin } from '../bank.js';
import { CODES } from '../codes.js';
import { permitAction, permitApprovals, permitIds } from '../permissions/enforce.js';
import type { Place } from '../refusals.js';
import { sameValue } from '../same-value.js';
import { formatTokenIds } from '../units.js';
import { checkListsExist } from '../validate/list-ids.js';
import { checkAgainstInvariants } from './approval-rules.js';
import type { Revision } from './revision.js';
import { NO_PERMISSIONS } from './update.js';

const PLAIN_FIELDS = {
  isArchived: ['updateIsArchived', 'canArchiveCollection', 'archiving or unarchiving the collection'],
  collectionMetadata: ['updateCollectionMetadata', 'canUpdateCollectionMetadata', 'changing the metadata'],
  manager: ['updateManager', 'canUpdateManager', 'changing the manager'],
  standards: ['updateStandards', 'canUpdateStandards', 'changing the standards'],
  customData: ['updateCustomData', 'canUpdateCustomData', 'changing the custom data'],
} as const;

export function checkManager({ manager, collectionId }: TokenCollection, sender: string, root: Place): void {
  if (sender === manager || sender === GOVERNANCE_ADDRESS) return;
  const [message, fix] = manager
    ? [`Only its manager, ${manager}, may change collection ${collectionId}.`, 'Sign as the manager.']
    : [`Collection ${collectionId} has no manager, so nobody may change it.`, 'Create a new collection.'];
  root.at('creator').fault(CODES.notManager, message, fix);
}

export function checkNotArchived({ isArchived, collectionId }: TokenCollection, root: Place): void {
  if (!isArchived) return;
  const fix = 'Its manager must unarchive it first.';
  root.at('collectionId').fault(CODES.archived, `Collection ${collectionId} is archived, so it is read-only.`, fix);
}

export function reviseFields(revision: Revision): TokenCollection {
  const { update, before, root } = revision;
  checkManager(before, update.creator, root);
  const isArchived = revisePlain(revision, 'isArchived');
  if (isArchived) checkNotArchived(before, root);
  const revised = {
    ...before,
    isArchived,
    collectionApprovals: update.updateCollectionApprovals ? reviseApprovals(revision) : before.collectionApprovals,
    collectionMetadata: revisePlain(revision, 'collectionMetadata'),
    tokenMetadata: update.updateTokenMetadata ? reviseTokenMetadata(revision) : before.tokenMetadata,
    manager: revisePlain(revision, 'manager'),
    standards: revisePlain(revision, 'standards'),
    customData: revisePlain(revision, 'customData'),
    validTokenIds: update.updateValidTokenIds ? reviseValidIds(revision) : before.validTokenIds,
  };
  for (const [index, coin] of update.mintEscrowCoinsToTransfer.entries()) {
    if (coin.amount !== 0n) checkCoin(coin, root.at('mintEscrowCoinsToTransfer', index));
  }
  return revised;
}

function revisePlain<Field extends keyof typeof PLAIN_FIELDS>(
  revision: Revision,
  field: Field,
): TokenCollection[Field] {
  const { update, before, judge, root } = revision;
  const [flag, name, action] = PLAIN_FIELDS[field];
  if (!update[flag] || sameValue(before[field], update[field])) return before[field];
  permitAction(judge, [name, (before.collectionPermissions ?? NO_PERMISSIONS)[name]], action, root.at(field));
  return { ...before, [field]: update[field] }[field];
}

function reviseApprovals(revision: Revision): CollectionApproval[] {
  const { update, before, judge, state } = revision;
  const place = revision.root.at('collectionApprovals');
  const after = update.collectionApprovals.map((approval) => asReceived(approval, 'collection'));
  checkAgainstInvariants(revision, after, place);
  checkListsExist(after, state, place);
  const permissions = before.collectionPermissions?.canUpdateCollectionApprovals ?? [];
  permitApprovals(
    judge,
    ['canUpdateCollectionApprovals', permissions],
    { before: before.collectionApprovals, after },
    place,
  );
  // These come after the permission check, so resending the input of a creation can count as a change.
  return after.map((approval) => withOwnId(withImpliedPriority(approval), before.collectionId));
}

function reviseTokenMetadata({ update, before, judge, root }: Revision): TokenMetadata[] {
  const after = update.tokenMetadata.map((entry) => ({ ...entry, tokenIds: mergeRanges(entry.tokenIds) }));
  const changed = mergeRanges([...idsOnlyIn(before.tokenMetadata, after), ...idsOnlyIn(after, before.tokenMetadata)]);
  const permissions = before.collectionPermissions?.canUpdateTokenMetadata ?? [];
  permitIds(
    judge,
    ['canUpdateTokenMetadata', permissions],
    'changing the metadata of',
    changed,
    root.at('tokenMetadata'),
  );
  return after;
}

/** The ids of the entries that the other list does not hold exactly. Entries share no id, so the first tells them apart. */
function idsOnlyIn(entries: readonly TokenMetadata[], others: readonly TokenMetadata[]): Ranges {
  const byFirstId = new Map(others.map((entry) => [entry.tokenIds[0]?.start, entry]));
  return entries.flatMap((entry) => (sameValue(entry, byFirstId.get(entry.tokenIds[0]?.start)) ? [] : entry.tokenIds));
}

function reviseValidIds({ update, before, judge, root }: Revision): Ranges {
  const place = root.at('validTokenIds');
  const ids = mergeRanges(update.validTokenIds);
  const [first] = ids;
  if (!first) return before.validTokenIds;
  if (ids.length > 1 || first.start > 1n) {
    const message = `Valid ids must run from 1 with no gap, but these are ${formatTokenIds(ids)}.`;
    place.fault(CODES.idsNotSequential, message, `Use the one range from 1 to ${ids.at(-1)?.end}.`);
  }
  const permissions = before.collectionPermissions?.canUpdateValidTokenIds ?? [];
  permitIds(judge, ['canUpdateValidTokenIds', permissions], 'adding', subtractRanges(ids, before.validTokenIds), place);
  return ids;
}
