/** For each point the first permission entry that covers it decides, so a later lock may lock nothing. */
import { asUpdate } from '../../ledger/collection/update.js';
import { forbiddenShare } from '../../ledger/permissions/locks.js';
import { rulesOf } from '../../ledger/permissions/rules.js';
import { collectionRule } from './rule.js';

const LISTS = ['canUpdateCollectionApprovals', 'canUpdateTokenMetadata', 'canUpdateValidTokenIds'] as const;
const ENTRIES_TRIED = 32;

export const lockShadowed = collectionRule(['lock_ineffective'], function* (design, { state }) {
  const { manager, collectionPermissions } = design.collection;
  if (!manager || design.isFaulty('collectionPermissions')) return;
  for (const name of LISTS) {
    const stored = collectionPermissions?.[name] ?? [];
    // The chain puts a ban on minting before a backed collection's entries. The input's own are what paths count.
    const given = design.sources
      .map(({ msg }) => asUpdate(msg))
      .findLast((update) => update?.updateCollectionPermissions);
    const added = given?.collectionPermissions?.[name].length === stored.length - 1 && !given.ownPermission ? 1 : 0;
    const entries = stored.slice(added, ENTRIES_TRIED);
    for (const [index, { region, forbidden }] of rulesOf(entries, state).entries()) {
      if (forbidden.length === 0 || forbiddenShare(entries.slice(0, index + 1), region, forbidden, state) !== 'none')
        continue;
      const isEmpty = region.ranges.some((ranges) => ranges.length === 0);
      yield {
        code: 'lock_ineffective',
        severity: 'warning',
        path: design.pathOf('collectionPermissions', `.${name}[${index}]`),
        message: `This entry forbids nothing: ${isEmpty ? 'one of its range lists is empty' : 'earlier entries cover all that it does, and the first one decides'}.`,
        fix: isEmpty ? 'For everything, give the range 1 to 18446744073709551615.' : 'Put it first.',
      };
    }
  }
});
