/** Someone who takes more out of the mint escrow than they put in, with nobody's leave. */
import { isAddress, MINT } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import type { Coin, MustOwnTokens } from '../../protocol/schema/index.js';
import { claims, type Design, routePath } from '../design.js';
import { inflowOf } from '../facts/escrow.js';
import { isOpen, type Route, without } from '../facts/routes.js';
import { gatesOf, payoutsOf, priceOf } from '../facts/terms.js';
import { pick } from '../witness/cast.js';
import { obtain, useRoute } from '../witness/holders.js';
import { gainsOf, inEscrow, payIn, tokensFor } from '../witness/payments.js';
import { isShown } from '../witness/prover.js';
import type { Trial } from '../witness/trial.js';
import { collectionRule, nameOf } from './rule.js';
import { whoText } from './wording.js';

export const escrowDrain = collectionRule(['escrow_drain', 'goal_not_enforced'], function* (design, scene) {
  const inlet = design.usable.find((route) => inflowOf(route, design.collection).length > 0);
  for (const route of design.usable) {
    const payout = payoutTo(route);
    if (!payout) continue;
    const goals = goalsOf(route, design);
    const ungated = gatesOf(route.criteria).every(
      (gate) => gate === 'store' || (gate === 'ownership' && goals.length > 0),
    );
    if (!ungated || !(isOpen(route.by) || goals.length > 0)) continue;
    const taker = pick(without(route.by, MINT), 'stranger') ?? '';
    let gain = 0n;
    const proof = scene.play(design, inlet ? [route, inlet] : [route], (trial) => {
      gain = drain(trial, { route, inlet, payout, goals, taker });
      return gain > 0n;
    });
    const plain =
      !scene.valid && route.kind === 'mint' && gatesOf(route.criteria).length + priceOf(route.criteria).length === 0;
    if (!isShown(proof) && !plain) continue;
    const taken = formatCoin({ denom: payout.denom, amount: gain || payout.amount });
    const common = { path: routePath(design, route), proof };
    if (isOpen(route.by)) {
      const message = `Through approval ${nameOf(route)}, a stranger takes ${taken} more out of the mint escrow than they put in.`;
      const fix =
        'Put a gate on it (claim codes, a vote or named initiators), or pay out no more than the tokens cost.';
      yield { ...common, code: 'escrow_drain', severity: 'critical', message, fix };
    } else {
      yield {
        ...common,
        code: 'goal_not_enforced',
        // The standard's own shape has this gap, and the site recognises no other.
        severity: claims(design, 'Crowdfund') ? 'warning' : 'critical',
        message: `The tokens that approval ${nameOf(route)} asks for can be minted for nothing, so ${whoText(route.by)} takes ${taken} of other people's payments although the goal was missed.`,
        fix: 'Tie those tokens to a payment, or tell backers that they rely on this address.',
      };
    }
  }
});

interface Raid {
  readonly route: Route;
  readonly inlet: Route | undefined;
  readonly payout: Coin;
  readonly goals: readonly MustOwnTokens[];
  readonly taker: string;
}

/** What the taker ends up ahead by. Someone who pays in another coin has made a trade, and gains nothing. */
function drain(trial: Trial, { route, inlet, payout, goals, taker }: Raid): bigint {
  const [price] = inlet && trial.collection ? inflowOf(inlet, trial.collection) : [];
  const goal = goals[0]?.amountRange?.start;
  if (inlet && price) payIn(trial, inlet, price, goal && goal / 2n);
  const since = trial.events.length;
  const pot = inEscrow(trial, payout.denom);
  for (const { ownershipCheckParty: party, tokenIds, amountRange } of goals) {
    obtain(trial, isAddress(party) ? party : taker, { tokenIds, amount: amountRange?.start ?? 1n, by: taker });
  }
  if (!useRoute(trial, route, taker, tokensFor(route, pot, payout), true)) return 0n;
  const gains = gainsOf(trial, taker, since);
  return [...gains.values()].some((change) => change < 0n) ? 0n : (gains.get(payout.denom) ?? 0n);
}

/** A coin that the escrow pays to whoever uses the route. */
function payoutTo({ criteria, by }: Route): Coin | undefined {
  return payoutsOf(criteria).find(
    ({ overrideToWithInitiator, to }) => overrideToWithInitiator || (by.whitelist && by.addresses.has(to)),
  )?.coins[0];
}

/** The amounts of the collection's own tokens that a route asks someone to hold. */
function goalsOf({ criteria }: Route, { collection }: Design): MustOwnTokens[] {
  const isOwn = ({ collectionId }: MustOwnTokens): boolean =>
    collectionId === 0n || collectionId === collection.collectionId;
  return (criteria?.mustOwnTokens ?? []).filter((entry) => isOwn(entry) && Boolean(entry.amountRange?.start));
}
