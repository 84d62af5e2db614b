/** The form of a message that creates or updates a collection. Every field counts, whatever its `update…` flag. */
import { mergeRanges } from '../../protocol/ranges.js';
import type { TokenMetadata, UserBalanceStore } from '../../protocol/schema/index.js';
import { isAutoScannable } from '../approvals.js';
import { CODES } from '../codes.js';
import { type CollectionUpdate, permissionsPlace } from '../collection/update.js';
import { checkAllTimes } from '../holders.js';
import type { Place } from '../refusals.js';
import { checkApprovals } from './approvals.js';
import { checkAddress, checkRanges, checkUri, findOverlap } from './basics.js';
import { checkEvmQueries } from './evm-queries.js';
import { checkPaths } from './paths.js';
import { checkCollectionPermissions, checkUserPermissions } from './permissions.js';

const USER_LISTS = ['incomingApprovals', 'outgoingApprovals'] as const;

export function checkCollectionUpdate(update: CollectionUpdate, root: Place): void {
  const { invariants, collectionPermissions, defaultBalances, manager } = update;
  const approvalsFirst = update.type === 'CreateCollection' && invariants?.noCustomOwnershipTimes;
  if (approvalsFirst) checkCollectionApprovals(update, root);
  checkRanges(update.validTokenIds, root.at('validTokenIds'));
  checkTokenMetadata(update.tokenMetadata, root.at('tokenMetadata'));
  checkUri(update.collectionMetadata?.uri ?? '', root.at('collectionMetadata').at('uri'));
  if (!approvalsFirst) checkCollectionApprovals(update, root);
  if (invariants) checkEvmQueries(invariants.evmQueryChallenges, root.at('invariants').at('evmQueryChallenges'));
  if (collectionPermissions) checkCollectionPermissions(collectionPermissions, permissionsPlace(update, root));
  if (defaultBalances) checkDefaults(defaultBalances, root.at('defaultBalances'));
  if (manager) checkAddress(manager, root.at('manager'), CODES.internal);
  checkPaths(update, root);
}

function checkCollectionApprovals({ collectionApprovals, creates, invariants }: CollectionUpdate, root: Place): void {
  const place = root.at('collectionApprovals');
  checkApprovals(collectionApprovals, place);
  if (!creates || !invariants?.noCustomOwnershipTimes) return;
  for (const [index, { ownershipTimes }] of collectionApprovals.entries()) {
    checkAllTimes(ownershipTimes, place.at(index).at('ownershipTimes'));
  }
}

function checkTokenMetadata(entries: readonly TokenMetadata[], place: Place): void {
  const ranges = entries.flatMap(({ uri, tokenIds }, index) => {
    checkUri(uri, place.at(index).at('uri'));
    checkRanges(tokenIds, place.at(index).at('tokenIds'), CODES.invalid);
    return mergeRanges(tokenIds).map((range) => ({ ...range, index }));
  });
  const [a, b] = findOverlap(ranges) ?? [];
  if (!a || !b) return;
  const [first, second] = [Math.min(a.index, b.index), Math.max(a.index, b.index)];
  const message = `Entries ${first} and ${second} both describe token ${b.start}.`;
  place.at(second).at('tokenIds').fault(CODES.overlap, message, 'Give each token id one entry.');
}

function checkDefaults(defaults: UserBalanceStore, place: Place): void {
  if (defaults.balances.length > 0) {
    place
      .at('balances')
      .fault(CODES.invalid, 'Addresses cannot start out with tokens.', 'Leave it empty, and mint them.');
  }
  for (const list of USER_LISTS) checkApprovals(defaults[list], place.at(list));
  for (const list of USER_LISTS) {
    defaults[list].forEach(({ approvalCriteria }, index) => {
      if (isAutoScannable(approvalCriteria)) return;
      const fix =
        'Remove its mustPrioritize, coin transfers, predetermined balances, and merkle or signature challenges.';
      const message = 'A default approval must be one that transfers can use without naming it.';
      place.at(list, index).at('approvalCriteria').fault(CODES.invalid, message, fix);
    });
  }
  if (defaults.userPermissions) checkUserPermissions(defaults.userPermissions, place.at('userPermissions'));
}
