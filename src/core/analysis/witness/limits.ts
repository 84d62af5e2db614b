/** Spending a vault's tokens in a trial, by the holder and with the help of a second address. */
import { hasMember, intersectSets, isEmptySet } from '../../ledger/address-lists.js';
import { FULL, smaller } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import type { Design } from '../design.js';
import { burns, isOpen, issues, type Route, without } from '../facts/routes.js';
import { type Cap, capsOf, isAmountCap } from '../facts/terms.js';
import { pick } from './cast.js';
import { makeHolder, recipientFor, wholeTokens } from './holders.js';
import { delegate, move } from './moves.js';
import type { Trial } from './trial.js';

const MOST_REPEATS = 50n;
const HOPS_TRIED = 3;

/** A holder, and who spends for it: itself, unless the approval names only others. */
export interface Spender {
  readonly holder: string;
  readonly by: string;
}

/** What uses up an approval's caps: one transfer of the amount allowed, or else as many as are allowed. */
export interface Allowance {
  readonly cap: Cap;
  readonly amount: bigint;
  readonly times: number;
}

export function allowanceOf(caps: readonly Cap[], collection: TokenCollection): Allowance | undefined {
  const [cap] = caps.toSorted((a, b) => Number(isAmountCap(b)) - Number(isAmountCap(a)) || Number(a.limit - b.limit));
  if (!cap) return undefined;
  if (isAmountCap(cap)) return { cap, amount: cap.limit, times: 1 };
  return { cap, amount: wholeTokens(collection, 100n), times: Number(smaller(cap.limit, MOST_REPEATS)) };
}

/** The approvals that bound how fast a backed collection's tokens leave their holder. */
export function limitedRoutes({ collection, usable }: Design): { route: Route; allowance: Allowance }[] {
  if (!collection.invariants?.cosmosCoinBackedPath) return [];
  return usable.flatMap((route) => {
    const allowance = issues(route) ? undefined : allowanceOf(capsOf(route.criteria), collection);
    return allowance ? [{ route, allowance }] : [];
  });
}

/** The holder-to-holder approvals by which tokens can reach an address that nobody named. */
export function hopsOf({ usable }: Design): Route[] {
  return usable.filter((route) => route.kind === 'transfer' && isOpen(route.to) && !burns(route)).slice(0, HOPS_TRIED);
}

/** Fills the hands of someone whom a route lets spend. */
export function fundSpender(trial: Trial, route: Route, amount: bigint): Spender | undefined {
  const selves = intersectSets(route.from, route.by);
  const holder = makeHolder(trial, isEmptySet(selves) ? route.from : selves, { tokenIds: FULL, amount });
  const by = holder && pick(route.by, 'creator', holder);
  return holder && by && (by === holder || delegate(trial, holder, by)) ? { holder, by } : undefined;
}

export function spend(
  trial: Trial,
  route: Route,
  { holder, by }: Spender,
  options: { amount: bigint; times?: number; atOnce?: boolean },
): boolean {
  const to = route.kind === 'withdrawal' ? pick(route.to, 'second') : recipientFor(route, '', holder);
  return (
    to !== undefined &&
    move(trial, { approvalId: route.approval.approvalId, from: holder, to, by, welcome: true, ...options })
  );
}

/** Spends through a route, without waiting, by way of a second address that the holder controls. */
export function spendAsSecond(
  trial: Trial,
  route: Route,
  { holder, by }: Spender,
  amount: bigint,
  hops: readonly Route[],
): boolean {
  const options = { amount, atOnce: true };
  const signer = isOpen(route.by) ? pick(without(route.by, holder, by), 'second') : undefined;
  const viaAllowance = (): boolean =>
    signer !== undefined &&
    hasMember(route.from, holder) &&
    (spend(trial, route, { holder, by: signer }, options) ||
      (delegate(trial, holder, signer) && spend(trial, route, { holder, by: signer }, options)));
  const viaHop = (hop: Route): boolean => {
    const second = isOpen(route.from)
      ? pick(without(intersectSets(hop.to, route.from), holder, by), 'second')
      : undefined;
    const plan = { approvalId: hop.approval.approvalId, from: holder, by: holder, welcome: true, ...options };
    if (second === undefined || !move(trial, { ...plan, to: second })) return false;
    if (hasMember(route.by, second)) return spend(trial, route, { holder: second, by: second }, options);
    return delegate(trial, second, by) && spend(trial, route, { holder: second, by }, options);
  };
  return trial.attempt(viaAllowance) || hops.some((hop) => trial.attempt(() => viaHop(hop)));
}
