/** A mint that costs nothing and asks nothing of whoever uses it. */
import { MINT } from '../../protocol/addresses.js';
import { countPoints } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { claims, type Design, routePath, SALE_STANDARDS } from '../design.js';
import { burns, isOnly, isOpen, type Route, without } from '../facts/routes.js';
import {
  type Cap,
  capsOf,
  fixesAmount,
  gatesOf,
  isAmountCap,
  isRealLimit,
  payoutsOf,
  priceOf,
  totalUses,
} from '../facts/terms.js';
import { pick } from '../witness/cast.js';
import { useRoute, wholeTokens, withinCaps } from '../witness/holders.js';
import { isShown } from '../witness/prover.js';
import type { Trial } from '../witness/trial.js';
import { collectionRule, type Lead, nameOf, type Scene } from './rule.js';
import { tokens } from './wording.js';

const FIX =
  'Name the minters in initiatedByListId, or add a price, or set overallApprovalAmount with an amountTrackerId.';

export const openMint = collectionRule(['open_mint', 'free_mint'], function* (design, scene) {
  const counters = goalKeepers(design);
  for (const route of design.usable) {
    const { kind, by, to, criteria } = route;
    if (kind !== 'mint' || !isOpen(by) || burns(route) || priceOf(criteria).length > 0) continue;
    if (gatesOf(criteria).some((gate) => gate !== 'store') || counters.some((party) => isOnly(to, party))) continue;
    if (!isBounded(route, design.collection)) yield* unbounded(route, design, scene);
    else if (claims(design, ...SALE_STANDARDS) && gatesOf(criteria).length === 0) yield* unpaid(route, design, scene);
    else if (gatesOf(criteria).length === 0) {
      const message = `Approval ${nameOf(route)} lets anyone mint for nothing, up to a cap. One person with many addresses can take it all.`;
      const fix = 'If that is not meant, add a price, an allowlist or named minters.';
      yield { code: 'free_mint', severity: 'warning', path: routePath(design, route), message, fix };
    }
  }
});

function* unbounded(route: Route, design: Design, scene: Scene): Generator<Lead<'open_mint'>> {
  const { collection } = design;
  const { criteria } = route;
  const perAddress = capsOf(criteria).some(
    (cap) => !isShared(cap, route) && (isAmountCap(cap) || fixesAmount(criteria)),
  );
  const amount = withinCaps(wholeTokens(collection, 1_000_000n), route, collection);
  const proof = scene.play(design, [route], (trial) =>
    strangersMint(trial, route, amount, perAddress || fixesAmount(criteria)),
  );
  if (proof === 'refuted' || (!isShown(proof) && gatesOf(criteria).length > 0)) return;
  let harm = `as much as they like: a stranger mints ${tokens(amount, collection)}`;
  if (perAddress) harm = 'without end: its cap is for each address, and anyone can make more addresses';
  else if (fixesAmount(criteria)) harm = 'again and again, without end';
  else if (collection.invariants?.maxSupplyPerId) harm = 'the whole supply in one transaction';
  const message = `Approval ${nameOf(route)} lets anyone mint, for nothing, ${harm}.`;
  yield { code: 'open_mint', severity: 'critical', path: routePath(design, route), message, fix: FIX, proof };
}

/** However it is capped, a standard that sells its tokens cannot mean to give them to the first comer. */
function* unpaid(route: Route, design: Design, scene: Scene): Generator<Lead<'open_mint'>> {
  const proof = scene.play(design, [route], (trial) => strangersMint(trial, route, 1n, false));
  if (proof === 'refuted') return;
  const message = `Approval ${nameOf(route)} lets anyone mint, for nothing, what this collection's standard is there to sell.`;
  const fix = 'Add its price in coinTransfers, or name the seller in initiatedByListId.';
  yield { code: 'open_mint', severity: 'critical', path: routePath(design, route), message, fix, proof };
}

function strangersMint(trial: Trial, route: Route, amount: bigint, twice: boolean): boolean {
  const first = pick(without(route.by, MINT), 'stranger') ?? '';
  const second = pick(without(route.by, MINT, first), 'holder') ?? '';
  return useRoute(trial, route, first, amount) && (!twice || useRoute(trial, route, second, amount));
}

/** Whether no new address gets a fresh tally. Mint is the only sender there is. */
function isShared({ type }: Cap, { to }: Route): boolean {
  return type === 'overall' || type === 'from' || (type === 'to' && !isOpen(to));
}

function isBounded(route: Route, { invariants, validTokenIds }: TokenCollection): boolean {
  const { criteria } = route;
  const fixed = fixesAmount(criteria);
  const caps = capsOf(criteria).filter((cap) => isAmountCap(cap) || fixed);
  if (caps.some((cap) => isShared(cap, route)) || (fixed && totalUses(criteria) !== undefined)) return true;
  const { incrementedBalances, orderCalculationMethod } = criteria?.predeterminedBalances ?? {};
  // Each use takes the next id, so it ends with the valid ids.
  if (incrementedBalances?.incrementTokenIdsBy && orderCalculationMethod?.useOverallNumTransfers)
    return isRealLimit(countPoints(validTokenIds));
  return Boolean(invariants?.maxSupplyPerId) && (fixed || caps.length > 0);
}

/** The addresses whose tokens count towards a goal. A free mint to them is the business of `goal_not_enforced`. */
function goalKeepers({ usable }: Design): string[] {
  const gated = usable.filter(({ criteria }) => criteria?.mustOwnTokens.length && payoutsOf(criteria).length > 0);
  return [
    ...new Set(
      gated.flatMap(({ criteria }) => criteria?.mustOwnTokens.map((entry) => entry.ownershipCheckParty) ?? []),
    ),
  ];
}
