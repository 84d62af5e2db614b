/** Named minters who can dilute every holder. */
import { claims, routePath } from '../design.js';
import { burns, isOpen } from '../facts/routes.js';
import { capsOf, fixesAmount, isAmountCap, priceOf, totalUses } from '../facts/terms.js';
import { collectionRule, nameOf } from './rule.js';
import { whoText } from './wording.js';

export const unlimitedMint = collectionRule(['unlimited_mint'], function* (design) {
  // There a token is a mark that its issuer hands out, and has no value to dilute.
  if (design.collection.invariants?.maxSupplyPerId || claims(design, 'Address List', 'Custom-2FA')) return;
  for (const route of design.usable) {
    const { kind, by, criteria } = route;
    if (kind !== 'mint' || isOpen(by) || burns(route) || priceOf(criteria).length > 0) continue;
    const caps = capsOf(criteria);
    if (caps.some(isAmountCap) || (fixesAmount(criteria) && (caps.length > 0 || totalUses(criteria) !== undefined)))
      continue;
    yield {
      code: 'unlimited_mint',
      severity: 'warning',
      path: routePath(design, route),
      message: `Approval ${nameOf(route)} lets ${whoText(by)} mint without limit, so holders must trust the supply to them.`,
      fix: 'To cap the supply, set invariants.maxSupplyPerId at creation, or overallApprovalAmount here.',
    };
  }
});
