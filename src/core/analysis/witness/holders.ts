/** Laying the ground for a harm: finding the parties of a route, and getting tokens into a holder's hands. */
import { hasMember, intersectSets, type MemberSet } from '../../ledger/address-lists.js';
import { readHolder } from '../../ledger/holders.js';
import { backingOf } from '../../ledger/paths.js';
import { tokenUnit } from '../../ledger/units.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { sliceBalances } from '../../protocol/balances.js';
import { FULL, larger, type Ranges, rangesOverlap, smaller } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { issues, type Route, routesOf, without } from '../facts/routes.js';
import { capsOf, gatesOf, isAmountCap } from '../facts/terms.js';
import { pick, type Role } from './cast.js';
import { move } from './moves.js';
import type { Trial } from './trial.js';

const ISSUERS_TRIED = 4;
const MOST_DECIMALS = 12;

export interface Wanted {
  readonly tokenIds: Ranges;
  readonly amount: bigint;
  /** Who must be able to arrange it alone. By default, whoever the issuing approval names helps. */
  readonly by?: string;
}

/** Some whole units of the collection's token, in base units. */
export function wholeTokens(collection: TokenCollection, count: bigint): bigint {
  return count * 10n ** BigInt(Math.min(tokenUnit(collection).decimals, MOST_DECIMALS));
}

/** As much of an amount as one use of a route can move. */
export function withinCaps(amount: bigint, { criteria }: Route, collection: TokenCollection): bigint {
  const most = capsOf(criteria).reduce((least, cap) => (isAmountCap(cap) ? smaller(least, cap.limit) : least), amount);
  return smaller(most, collection.invariants?.maxSupplyPerId || most);
}

/** The sender of a route that issues tokens. */
function sourceOf({ kind }: Route, collection: TokenCollection): string {
  return kind === 'mint' ? MINT : (backingOf(collection)?.address ?? MINT);
}

/** Whom an initiator would send to: itself where it can. */
export function recipientFor(route: Route, by: string, from: string): string | undefined {
  const others = without(route.to, from, ...(route.criteria?.requireToDoesNotEqualInitiatedBy ? [by] : []));
  return pick(others, 'second', by);
}

export function routesIn(trial: Trial): Route[] {
  return trial.collection ? routesOf(trial.collection, trial) : [];
}

/** Mints or deposits for a holder, unless it has enough already. It may get less than was wanted, but never nothing. */
export function obtain(trial: Trial, holder: string, wanted: Wanted): boolean {
  const { collection } = trial;
  if (!collection) return false;
  const held = (): bigint =>
    sliceBalances(readHolder(trial, collection, holder).balances, wanted.tokenIds, FULL).reduce(
      (most, { amount }) => larger(most, amount),
      0n,
    );
  const before = held();
  const issue = (route: Route): boolean => {
    const initiators = route.criteria?.requireToDoesNotEqualInitiatedBy ? without(route.by, holder) : route.by;
    const by = wanted.by ?? pick(initiators, 'creator', holder);
    const amount = withinCaps(wanted.amount, route, collection);
    const plan = { approvalId: route.approval.approvalId, from: sourceOf(route, collection), to: holder, amount };
    // Predetermined balances may turn out to be of other ids than were wanted.
    return (
      by !== undefined && move(trial, { ...plan, by, tokenIds: wanted.tokenIds, welcome: true }) && held() > before
    );
  };
  if (before >= wanted.amount) return true;
  const issuers = issuersOf(trial, wanted).filter(({ to }) => hasMember(to, holder));
  return issuers.slice(0, ISSUERS_TRIED).some((route) => trial.attempt(() => issue(route))) || before > 0n;
}

/** A member of a set who has come to hold tokens. */
export function makeHolder(trial: Trial, among: MemberSet, wanted: Wanted, role: Role = 'holder'): string | undefined {
  const people = without(
    among,
    MINT,
    BURN_ADDRESS,
    ...[trial.collection && backingOf(trial.collection)?.address].filter((a) => a !== undefined),
  );
  const reachable = issuersOf(trial, wanted)
    .slice(0, 8 * ISSUERS_TRIED)
    .map(({ to }) => pick(intersectSets(people, to), role));
  const candidates = new Set([...reachable, pick(people, role)].filter((address) => address !== undefined));
  return [...candidates].slice(0, ISSUERS_TRIED).find((holder) => obtain(trial, holder, wanted));
}

/** The routes that issue some tokens, those with the fewest gates first. */
function issuersOf(trial: Trial, { tokenIds }: Wanted): Route[] {
  return routesIn(trial)
    .filter((route) => issues(route) && rangesOverlap(route.approval.tokenIds, tokenIds))
    .sort((a, b) => gatesOf(a.criteria).length - gatesOf(b.criteria).length);
}

/** An initiator uses a route for itself: on new tokens, or on tokens of its own, which it first gets if it must. */
export function useRoute(trial: Trial, route: Route, by: string, amount: bigint, alone = false): boolean {
  const { collection } = trial;
  if (!collection) return false;
  const { approvalId, tokenIds } = route.approval;
  const from = issues(route) ? sourceOf(route, collection) : by;
  const to = recipientFor(route, by, from);
  if (to === undefined || !(issues(route) || obtain(trial, by, { tokenIds, amount, ...(alone && { by }) })))
    return false;
  return move(trial, { approvalId, from, to, by, amount: withinCaps(amount, route, collection), welcome: !alone });
}
