/** Each approval keeps its own tally, and the spender chooses which to use. */
import { hasMember, setsOverlap } from '../../ledger/address-lists.js';
import { sameValue } from '../../ledger/same-value.js';
import { larger } from '../../protocol/ranges.js';
import { type Design, routePath } from '../design.js';
import { isOpen, type Route } from '../facts/routes.js';
import { capsOf, gatesOf, isAmountCap, priceOf } from '../facts/terms.js';
import {
  type Allowance,
  allowanceOf,
  fundSpender,
  hopsOf,
  limitedRoutes,
  type Spender,
  spend,
  spendAsSecond,
} from '../witness/limits.js';
import { isShown } from '../witness/prover.js';
import type { Trial } from '../witness/trial.js';
import { collectionRule, type Lead, nameOf, type Scene } from './rule.js';
import { capText, tokens } from './wording.js';

const LIMITS_TRIED = 4;
const CODES = ['limit_undone', 'limits_add_up'] as const;

export const limitOtherExit = collectionRule(CODES, function* (design, scene) {
  const hops = hopsOf(design);
  const reported = new Set<Route>();
  // A limit on the holders' own approvals spans every way out, so there the approvals' limits are only parts of it.
  const spanned = design.collection.defaultBalances?.outgoingApprovals.some(({ approvalCriteria }) =>
    capsOf(approvalCriteria).some(isAmountCap),
  );
  for (const { route, allowance } of limitedRoutes(design).slice(0, LIMITS_TRIED)) {
    const rivals = design.usable.filter((other) => isRival(other, route, hops.length > 0) && !reported.has(other));
    const [free, capped] = [
      rivals.filter((other) => !hasLike(other, allowance)),
      rivals.filter((other) => hasLike(other, allowance)),
    ];
    for (const other of [
      ...free.slice(0, LIMITS_TRIED),
      ...(spanned || reported.has(route) ? [] : capped.slice(0, LIMITS_TRIED)),
    ]) {
      const lead = tryBoth({ route, allowance, other, hops }, design, scene);
      if (!lead) continue;
      reported.add(other);
      yield lead;
    }
  }
});

interface Pair {
  readonly route: Route;
  readonly allowance: Allowance;
  readonly other: Route;
  readonly hops: readonly Route[];
}

function hasLike({ criteria }: Route, { cap }: Allowance): boolean {
  return capsOf(criteria).some((own) => isAmountCap(own) || !isAmountCap(cap));
}

/** Another way to the same place, which asks no more of the same holder. One behind a further gate is a tier. */
function isRival(other: Route, route: Route, canHop: boolean): boolean {
  if (other === route || other.kind !== route.kind || !setsOverlap(other.to, route.to)) return false;
  if (!setsOverlap(other.from, route.from) && !(canHop && isOpen(other.from))) return false;
  const gates = gatesOf(other.criteria);
  return (
    gates.length === 0 ||
    (sameValue(gates, gatesOf(route.criteria)) &&
      sameValue(other.criteria?.mustOwnTokens, route.criteria?.mustOwnTokens))
  );
}

function tryBoth(pair: Pair, design: Design, scene: Scene): Lead<(typeof CODES)[number]> | undefined {
  const { route, allowance, other, hops } = pair;
  const { collection } = design;
  const own = hasLike(other, allowance) ? allowanceOf(capsOf(other.criteria), collection) : undefined;
  if (own && (!isAmountCap(allowance.cap) || !sameValue(gatesOf(other.criteria), gatesOf(route.criteria))))
    return undefined;
  const extra = own ? own.amount : 10n * allowance.amount;
  const proof = scene.play(design, [route, other, ...hops], (trial) => {
    const spender = fundSpender(trial, route, allowance.amount * BigInt(allowance.times) + extra);
    if (!spender) return undefined;
    const usedUp = spend(trial, route, spender, allowance);
    return (usedUp || !own) && spendThrough(trial, other, spender, extra, hops);
  });
  if (!isShown(proof)) return undefined;
  // A way out that pays a named payee may be meant to have a budget of its own, unless it names the same tally.
  const meant = priceOf(other.criteria).length > 0 && own?.cap.trackerId !== allowance.cap.trackerId;
  const limit = `the limit of ${capText(allowance.cap, collection)} in ${nameOf(route)}`;
  const common = { severity: meant ? 'warning' : 'critical', path: routePath(design, other), proof } as const;
  if (!own) {
    const message = `Approval ${nameOf(other)} has no such limit, and undoes ${limit}: ${tokens(extra, collection)} leave through it at once.`;
    return {
      ...common,
      code: 'limit_undone',
      message,
      fix: 'Remove it, or close its fromListId and initiatedByListId to the spender.',
    };
  }
  const [sum, most] = [extra + allowance.amount, larger(extra, allowance.amount)].map((amount) =>
    tokens(amount, collection),
  );
  const message = `Approval ${nameOf(other)} keeps a tally apart from ${limit}, whatever their tracker ids: ${sum} leave at once, where no limit is above ${most}.`;
  return {
    ...common,
    code: 'limits_add_up',
    message,
    fix: 'Keep one way out, or put the shared limit in locked default outgoing approvals, as the vault template does.',
  };
}

function spendThrough(trial: Trial, route: Route, spender: Spender, amount: bigint, hops: readonly Route[]): boolean {
  const direct = hasMember(route.from, spender.holder) && hasMember(route.by, spender.by);
  return (
    (direct && spend(trial, route, spender, { amount, atOnce: true })) ||
    spendAsSecond(trial, route, spender, amount, hops)
  );
}
