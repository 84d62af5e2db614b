/** Proofs and signatures that are good more than once, or for more than was meant. */
import { routePath } from '../design.js';
import type { Route } from '../facts/routes.js';
import { capsOf, fixesAmount, isAmountCap, priceOf } from '../facts/terms.js';
import { collectionRule, nameOf } from './rule.js';

export const replayableClaim = collectionRule(['claim_replayable', 'claim_unbounded'], function* (design) {
  const firstUse = new Map<string, Route>();
  for (const route of design.usable) {
    const { criteria } = route;
    if (!criteria || criteria.merkleChallenges.length + criteria.ethSignatureChallenges.length === 0) continue;
    const caps = capsOf(criteria);
    const free = route.kind === 'mint' && priceOf(criteria).length === 0;
    const name = nameOf(route);
    for (const [index, { root, maxUsesPerLeaf, useCreatorAddressAsLeaf }] of criteria.merkleChallenges.entries()) {
      const common = {
        code: 'claim_replayable',
        severity: 'warning',
        path: routePath(design, route, `approvalCriteria.merkleChallenges[${index}]`),
      } as const;
      const earlier = firstUse.get(root) ?? route;
      firstUse.set(root, earlier);
      if (free && maxUsesPerLeaf === 0n && !caps.some(({ type }) => type === 'initiatedBy')) {
        const message = `In approval ${name}, each listed address can claim again and again with one proof: maxUsesPerLeaf 0 means no limit.`;
        yield { ...common, message, fix: 'Set maxUsesPerLeaf to 1.' };
      } else if (earlier !== route && !useCreatorAddressAsLeaf) {
        const message = `Approval ${name} takes the same codes as ${nameOf(earlier)}. Uses are counted for each approval, and a used code is public, so anyone can replay it on the other.`;
        yield { ...common, message, fix: 'Give each approval a tree of its own.' };
      }
    }
    if (!free || fixesAmount(criteria) || caps.some((cap) => isAmountCap(cap) && cap.type !== 'overall')) continue;
    yield {
      code: 'claim_unbounded',
      severity: 'warning',
      path: routePath(design, route),
      message: `A proof or signature names no amount, so one claim through approval ${name} can mint ${caps.some(isAmountCap) ? 'all that there is' : 'any amount'}.`,
      fix: 'Set predeterminedBalances to what one claim gives.',
    };
  }
});
