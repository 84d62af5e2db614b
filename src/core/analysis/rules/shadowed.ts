/** An approval only allows. Where another allows the same with no conditions, its own conditions bind nobody. */
import { isPredetermined } from '../../ledger/approvals.js';
import type { ApprovalCriteria } from '../../protocol/schema/index.js';
import { routePath } from '../design.js';
import { indexCovers } from '../facts/cover-index.js';
import type { Route } from '../facts/routes.js';
import { capsOf, gatesOf, payoutsOf, priceOf } from '../facts/terms.js';
import { collectionRule, nameOf } from './rule.js';

/** What an approval can do that a plain one cannot. */
const POWERS = ['overridesFromOutgoingApprovals', 'overridesToIncomingApprovals', 'allowSpecialWrapping'] as const;

export const shadowed = collectionRule(['approval_shadowed'], function* (design) {
  const plain = new Set(design.usable.filter(({ criteria }) => isUnconditional(criteria)));
  if (plain.size === 0) return;
  const coverOf = indexCovers([...plain]);
  for (const route of design.usable) {
    const { criteria } = route;
    // One that pays its user is worth choosing, whatever else there is.
    if (payoutsOf(criteria).length > 0) continue;
    const guards = priceOf(criteria).length + capsOf(criteria).length + gatesOf(criteria).length > 0;
    const outdoes = (cover: Route): boolean =>
      guards || (cover.index < route.index && POWERS.every((flag) => !criteria?.[flag] || cover.criteria?.[flag]));
    const cover = coverOf(
      route,
      (other) =>
        outdoes(other) &&
        (!criteria?.overridesFromOutgoingApprovals || Boolean(other.criteria?.overridesFromOutgoingApprovals)),
    );
    if (!cover) continue;
    yield {
      code: 'approval_shadowed',
      severity: 'warning',
      path: routePath(design, route),
      message: `Approval ${nameOf(cover)} allows all that ${nameOf(route)} does, with no conditions, so ${guards ? "the latter's price, limits and gates bind nobody" : 'the latter adds nothing'}.`,
      fix: `Narrow or remove ${nameOf(guards ? cover : route)}. An approval can only allow; it never forbids.`,
    };
  }
});

function isUnconditional(criteria: ApprovalCriteria | undefined): boolean {
  if (!criteria) return true;
  const { coinTransfers, mustOwnTokens, votingChallenges, altTimeChecks, autoDeletionOptions: deletion } = criteria;
  if (coinTransfers.length + mustOwnTokens.length + votingChallenges.length > 0 || deletion?.afterOneUse) return false;
  if (isPredetermined(criteria.predeterminedBalances) || capsOf(criteria).length + gatesOf(criteria).length > 0)
    return false;
  if (criteria.userApprovalSettings?.userRoyalties?.percentage) return false;
  const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : value === true);
  const checks = [
    criteria.userApprovalSettings,
    altTimeChecks,
    criteria.senderChecks,
    criteria.recipientChecks,
    criteria.initiatorChecks,
  ];
  const flags = [
    criteria.requireToEqualsInitiatedBy,
    criteria.requireFromEqualsInitiatedBy,
    criteria.requireToDoesNotEqualInitiatedBy,
    criteria.requireFromDoesNotEqualInitiatedBy,
  ];
  return !flags.includes(true) && !checks.some((check) => Object.values(check ?? {}).some(isSet));
}
