/** The chain charges a price for each transfer, not for each token. */
import { isPredetermined } from '../../ledger/approvals.js';
import { formatCoin } from '../../protocol/amounts.js';
import { countPoints, intersectRanges } from '../../protocol/ranges.js';
import { listOf } from '../../text/quote.js';
import { claims, routePath, SALE_STANDARDS } from '../design.js';
import { burns, isOpen } from '../facts/routes.js';
import { priceOf } from '../facts/terms.js';
import { pick } from '../witness/cast.js';
import { useRoute, wholeTokens, withinCaps } from '../witness/holders.js';
import { collectionRule, nameOf } from './rule.js';
import { tokens } from './wording.js';

export const flatPrice = collectionRule(['price_not_per_token'], function* (design, scene) {
  const { collection } = design;

  const severity = claims(design, ...SALE_STANDARDS) ? 'critical' : 'warning';
  for (const route of design.usable) {
    const { kind, by, criteria, approval } = route;
    if (kind !== 'mint' || !isOpen(by) || burns(route) || isPredetermined(criteria?.predeterminedBalances)) continue;
    const price = priceOf(criteria);
    if (price.length === 0) continue;
    const amount = withinCaps(wholeTokens(collection, 1_000_000n), route, collection);
    const ids = countPoints(intersectRanges(approval.tokenIds, collection.validTokenIds));
    if (amount === 1n && ids === 1n) continue;
    const proof =
      amount > 1n
        ? scene.play(design, [route], (trial) => useRoute(trial, route, pick(by, 'stranger') ?? '', amount))
        : undefined;
    if (proof === 'refuted') continue;
    const bought = amount > 1n ? tokens(amount, collection) : `all ${ids} token ids`;
    yield {
      code: 'price_not_per_token',
      severity: proof ? severity : 'warning',
      path: routePath(design, route),
      message: `Approval ${nameOf(route)} charges for each transfer, however large: ${listOf(price.slice(0, 3).map(formatCoin))} buys ${bought}.`,
      fix: 'Set predeterminedBalances to what one payment buys; allowAmountScaling sells multiples of it.',
      ...(proof && { proof }),
    };
  }
});
