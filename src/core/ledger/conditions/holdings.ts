/** Conditions on what a party owns, or is marked as in a dynamic store. */
import { addBalances, type Balances, balanceOf, sliceBalances } from '../../protocol/balances.js';
import { FULL, MAX_UINT64, type Ranges, span } from '../../protocol/ranges.js';
import type { MustOwnTokens, TokenCollection } from '../../protocol/schema/index.js';
import { readHolder } from '../holders.js';
import type { Obstacle } from '../refusals.js';
import { formatBalances, formatTokenIds, formatTokens, PLAIN_TOKENS, tokenUnit } from '../units.js';
import { type ApprovalUse, checkedParty } from './use.js';

export function unmetOwnership(use: ApprovalUse): Obstacle | undefined {
  for (const requirement of use.approval.approvalCriteria?.mustOwnTokens ?? []) {
    const obstacle = unmetRequirement(use, requirement);
    if (obstacle) return obstacle;
  }
  return undefined;
}

/** How many of an approval's ownership requirements the chain reads: it stops at the first that fails. */
export function requirementsRead(use: ApprovalUse): number {
  const requirements = use.approval.approvalCriteria?.mustOwnTokens ?? [];
  return requirements.findIndex((requirement) => unmetRequirement(use, requirement)) + 1 || requirements.length;
}

function unmetRequirement(use: ApprovalUse, requirement: MustOwnTokens): Obstacle | undefined {
  const collection = requiredCollection(use, requirement);
  if (!collection) {
    return () => ({
      cause: `requires tokens of collection ${requirement.collectionId}, which does not exist`,
      fix: 'Use another approval, or have its mustOwnTokens corrected.',
    });
  }
  const party = checkedParty(requirement.ownershipCheckParty, use, collection);
  const { balances } = readHolder(use.state, collection, party);
  if (meetsOwnership(requirement, balances, use.now)) return undefined;
  return () => {
    const owned = sliceBalances(balances, requirement.tokenIds, timesOf(requirement, use.now));
    const held = requirement.overrideWithCurrentTime
      ? owned.map((entry) => ({ ...entry, ownershipTimes: FULL }))
      : owned;
    const wanted = `${amountsOf(requirement, collection)} in collection ${collection.collectionId}`;
    return {
      cause: `requires that ${party} owns ${wanted}, and it owns ${formatBalances(held, collection)}`,
      fix: 'Bring its balance within that range first.',
    };
  };
}

/** Id 0 means the collection of the transfer. */
export function requiredCollection(use: ApprovalUse, { collectionId }: MustOwnTokens): TokenCollection | undefined {
  if (collectionId === 0n || collectionId === use.collection.collectionId) return use.collection;
  return use.state.get('collection', [`${collectionId}`]);
}

/** Whether balances meet one requirement. Owning nothing at a point counts as the amount 0 there. */
function meetsOwnership(requirement: MustOwnTokens, balances: Balances, now: bigint): boolean {
  const { tokenIds, amountRange, mustSatisfyForAllAssets } = requirement;
  const times = timesOf(requirement, now);
  if (!amountRange || tokenIds.length === 0 || times.length === 0) return false;
  // One more than what is held, so that the points where nothing is held have an entry too.
  const raised = addBalances(sliceBalances(balances, tokenIds, times), balanceOf(1n, tokenIds, times));
  const within = raised.map(({ amount }) => amountRange.start < amount && amount <= amountRange.end + 1n);
  return mustSatisfyForAllAssets ? !within.includes(false) : within.includes(true);
}

export function deniedByStore(use: ApprovalUse): Obstacle | undefined {
  for (const { storeId, ownershipCheckParty } of use.approval.approvalCriteria?.dynamicStoreChallenges ?? []) {
    const store = use.state.get('dynamicStore', [`${storeId}`]);
    const denied =
      (state: string, fix: string): Obstacle =>
      () => ({
        cause: `depends on dynamic store ${storeId}, which ${state}`,
        fix,
      });
    if (!store) return denied('does not exist', 'Use another approval, or have its dynamicStoreChallenges corrected.');
    if (!store.globalEnabled) return denied('is switched off', `Its creator, ${store.createdBy}, must switch it on.`);
    const party = checkedParty(ownershipCheckParty, use, use.collection);
    if (use.state.get('dynamicStoreValue', [`${storeId}`, party])?.value ?? store.defaultValue) continue;
    return denied(`does not allow ${party}`, `Its creator, ${store.createdBy}, must set that address to true.`);
  }
  return undefined;
}

function timesOf({ overrideWithCurrentTime, ownershipTimes }: MustOwnTokens, now: bigint): Ranges {
  return overrideWithCurrentTime ? span(now) : ownershipTimes;
}

function amountsOf(requirement: MustOwnTokens, collection: TokenCollection): string {
  const { start = 0n, end = 0n } = requirement.amountRange ?? {};
  const unit = tokenUnit(collection, requirement.tokenIds);
  const shown = (amount: bigint): string => (unit === PLAIN_TOKENS ? `${amount}` : formatTokens(amount, unit));
  let amounts = `from ${shown(start)} to ${shown(end)}`;
  if (start === end) amounts = `exactly ${shown(start)}`;
  else if (end >= MAX_UINT64) amounts = `at least ${shown(start)}`;
  const ids = formatTokenIds(requirement.tokenIds);
  if (ids.startsWith('token ')) return `${amounts} of ${ids}`;
  return `${amounts} of ${requirement.mustSatisfyForAllAssets ? 'each' : 'any'} of ${ids}`;
}
