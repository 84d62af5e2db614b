/** What a collection's permissions leave open to its manager, now or later. */
import { EVERYONE, type MemberSet } from '../../ledger/address-lists.js';
import { Effort } from '../../ledger/effort.js';
import { backingOf } from '../../ledger/paths.js';
import { forbiddenShare, fromNowOn } from '../../ledger/permissions/locks.js';
import { firstMatches, idRegion } from '../../ledger/permissions/regions.js';
import { rulesOf } from '../../ledger/permissions/rules.js';
import { Undecidable } from '../../ledger/refusals.js';
import type { StateReader } from '../../ledger/tables.js';
import { FULL, intersectRanges, mergeRanges, type Ranges, span, subtractRanges } from '../../protocol/ranges.js';
import type { ActionPermission, TokenCollection } from '../../protocol/schema/index.js';
import { LAST_DATE } from '../../protocol/time.js';

const MOST_OPENINGS = 16;

/** The approvals that a question is about. What is left out is unrestricted. */
export interface ApprovalScope {
  readonly approvalIds?: MemberSet;
  readonly from?: MemberSet;
  readonly to?: MemberSet;
  readonly by?: MemberSet;
  readonly tokenIds?: Ranges;
  readonly transferTimes?: Ranges;
  readonly ownershipTimes?: Ranges;
}

/** Approvals that the manager may add, change or remove from `at`, in time for them to matter. */
export interface Opening extends Required<ApprovalScope> {
  readonly at: bigint;
}

/** The first moment from `now` on at which an action is not forbidden. A lock that lasts to the year 9999 is for good. */
export function firstAllowed(permissions: readonly ActionPermission[] | undefined, now: bigint): bigint | undefined {
  return firstOutside(permissions?.[0]?.permanentlyForbiddenTimes ?? [], now);
}

/** The parts of a scope that the manager can edit, soonest first: none if all is locked, or if there is no manager. */
export function approvalOpenings(
  { manager, collectionPermissions }: TokenCollection,
  scope: ApprovalScope,
  now: bigint,
  state: StateReader,
): Opening[] {
  if (!manager) return [];
  const { approvalIds = EVERYONE, from = EVERYONE, to = EVERYONE, by = EVERYONE } = scope;
  const { tokenIds = FULL, transferTimes = FULL, ownershipTimes = FULL } = scope;
  const whole = { sets: [approvalIds, from, to, by], ranges: [tokenIds, transferTimes, ownershipTimes] };
  const rules = rulesOf(collectionPermissions?.canUpdateCollectionApprovals ?? [], state);
  const openings: Opening[] = [];
  try {
    for (const { region, entry } of firstMatches(whole, rules, new Effort())) {
      const at = firstOutside(entry?.forbidden ?? [], now);
      const [ids, times, owned] = region.ranges as [Ranges, Ranges, Ranges];
      if (at === undefined || intersectRanges(times, span(at, LAST_DATE)).length === 0) continue;
      const [named, senders, recipients, initiators] = region.sets as [MemberSet, MemberSet, MemberSet, MemberSet];
      const parties = { approvalIds: named, from: senders, to: recipients, by: initiators };
      const later = intersectRanges(times, fromNowOn(at));
      openings.push({ ...parties, tokenIds: ids, transferTimes: later, ownershipTimes: owned, at });
      if (openings.length >= MOST_OPENINGS) break;
    }
  } catch (stop) {
    // Permissions that are too tangled to follow lock nothing that anyone could rely on.
    if (!(stop instanceof Undecidable)) throw stop;
    openings.push({ approvalIds, from, to, by, tokenIds, transferTimes, ownershipTimes, at: now });
  }
  return openings.sort((a, b) => Number(a.at - b.at));
}

/** The ids that can ever matter: those that a coin backs, or the valid ones if no more can be added, or else all. */
export function tokenIdsInPlay(collection: TokenCollection, now: bigint): Ranges {
  const backed = backingOf(collection)?.conversion?.sideB;
  if (backed) return mergeRanges(backed.flatMap(({ tokenIds }) => tokenIds));
  const { validTokenIds, collectionPermissions } = collection;
  const others = idRegion(subtractRanges(FULL, validTokenIds));
  const locked = forbiddenShare(collectionPermissions?.canUpdateValidTokenIds ?? [], others, span(now, LAST_DATE));
  return locked === 'all' ? validTokenIds : FULL;
}

function firstOutside(forbidden: Ranges, now: bigint): bigint | undefined {
  return subtractRanges(span(now, LAST_DATE), forbidden)[0]?.start;
}
