/** A payout that needs nobody's leave, beside one that waits for a verifier's vote on the same coins. */
import { MINT } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { rangesOverlap } from '../../protocol/ranges.js';
import { claims, routePath } from '../design.js';
import { outflowOf } from '../facts/escrow.js';
import { isOpen, without } from '../facts/routes.js';
import { gatesOf, payoutsOf, priceOf } from '../facts/terms.js';
import { pick } from '../witness/cast.js';
import { useRoute } from '../witness/holders.js';
import { isShown } from '../witness/prover.js';
import { collectionRule, nameOf } from './rule.js';

const BRANCHES_COMPARED = 8;

export const payoutUnguarded = collectionRule(['payout_unguarded'], function* (design, scene) {
  const branches = design.usable
    .filter((route) => route.kind === 'mint' && outflowOf(route).length > 0)
    .slice(0, BRANCHES_COMPARED);
  const awaited = branches.filter(({ criteria }) => claims(design, 'Bounty') || gatesOf(criteria).includes('vote'));
  for (const route of branches) {
    const { by, criteria, approval } = route;
    const [payout] = payoutsOf(criteria);
    const [coin] = payout?.coins ?? [];
    // Payouts to the initiator are the business of `escrow_drain`, and empty votes that of `vote_needs_nobody`.
    if (!coin || payout?.overrideToWithInitiator || criteria?.votingChallenges.length) continue;
    if (!isOpen(by) || gatesOf(criteria).length + priceOf(criteria).length > 0) continue;
    const rival = awaited.find(
      (other) =>
        other !== route &&
        rangesOverlap(other.approval.transferTimes, approval.transferTimes) &&
        outflowOf(other).some(({ denom }) => denom === coin.denom),
    );
    const proof =
      rival &&
      scene.play(design, [route], (trial) => useRoute(trial, route, pick(without(by, MINT), 'stranger') ?? '', 1n));
    if (!rival || !proof || !isShown(proof)) continue;
    yield {
      code: 'payout_unguarded',
      severity: 'critical',
      path: routePath(design, route),
      message: `Anyone can use approval ${nameOf(route)} to pay ${formatCoin(coin)} out of the escrow, with no vote, while ${nameOf(rival)} is still open.`,
      fix: 'Give it a votingChallenge, or start its transferTimes after the other ends.',
      proof,
    };
  }
});
