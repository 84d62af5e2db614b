/** Royalties that are half set up, or that a buyer can step round. */
import { setsOverlap } from '../../ledger/address-lists.js';
import { isAddress } from '../../protocol/addresses.js';
import { rangesOverlap } from '../../protocol/ranges.js';
import { routePath } from '../design.js';
import { burns, isOpen, type Route } from '../facts/routes.js';
import { gatesOf } from '../facts/terms.js';
import { collectionRule, nameOf } from './rule.js';

const WHOLE = 10_000n;
const BYPASSES_COMPARED = 16;

const rateOf = ({ criteria }: Route): bigint => criteria?.userApprovalSettings?.userRoyalties?.percentage ?? 0n;

export const royalties = collectionRule(['royalty_incomplete', 'royalty_avoidable'], function* (design) {
  const bypasses = design.usable.filter(isFreeMarket).slice(0, BYPASSES_COMPARED);
  for (const route of design.routes) {
    const royalty = route.criteria?.userApprovalSettings?.userRoyalties;
    if (!royalty) continue;
    const { percentage, payoutAddress } = royalty;
    const path = routePath(design, route, 'approvalCriteria.userApprovalSettings.userRoyalties');
    const fix = `Give a bb1… payoutAddress, and a percentage in hundredths of a percent: 500 is 5%, and ${WHOLE} is the most.`;
    const name = nameOf(route);
    if (percentage > WHOLE || (percentage > 0n && !isAddress(payoutAddress))) {
      const cause = percentage > WHOLE ? 'is above 100%' : 'has no valid payout address';
      yield {
        code: 'royalty_incomplete',
        severity: 'critical',
        path,
        message: `The royalty of approval ${name} ${cause}, so every sale through it will fail.`,
        fix,
      };
    } else if (percentage === 0n && payoutAddress !== '') {
      yield {
        code: 'royalty_incomplete',
        severity: 'warning',
        path,
        message: `The royalty of approval ${name} has a payout address but is 0%.`,
        fix,
      };
    } else if (percentage > 0n && route.kind === 'transfer') {
      const bypass = bypasses.find(
        (other) =>
          setsOverlap(other.from, route.from) && rangesOverlap(other.approval.tokenIds, route.approval.tokenIds),
      );
      if (!bypass) continue;
      const message = `A buyer can name approval ${nameOf(bypass)}, which takes no royalty, in place of ${name}.`;
      yield {
        code: 'royalty_avoidable',
        severity: 'warning',
        path,
        message,
        fix: 'Put the royalty on both, or remove the other.',
      };
    }
  }
});

function isFreeMarket(route: Route): boolean {
  const { kind, to, by, criteria } = route;
  const sells = kind === 'transfer' && !burns(route) && !criteria?.userApprovalSettings?.disableUserCoinTransfers;
  return sells && isOpen(to) && isOpen(by) && rateOf(route) === 0n && gatesOf(criteria).length === 0;
}
