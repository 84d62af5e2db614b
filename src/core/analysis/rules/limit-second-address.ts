/** A limit kept for each address, where anyone can bring another. */

import { routePath } from '../design.js';
import { isOpen, type Route } from '../facts/routes.js';
import { type Cap, capsOf, gatesOf, isAmountCap } from '../facts/terms.js';
import { fundSpender, hopsOf, limitedRoutes, spend, spendAsSecond } from '../witness/limits.js';
import { isShown } from '../witness/prover.js';
import { collectionRule, nameOf } from './rule.js';
import { capText, tokens } from './wording.js';

const PARTIES = { initiatedBy: 'initiator', from: 'sender', to: 'recipient', overall: 'collection' } as const;

export const limitSecondAddress = collectionRule(['limit_second_address'], function* (design, scene) {
  const { collection } = design;
  const hops = hopsOf(design);
  for (const { route, allowance } of limitedRoutes(design)) {
    const { cap, amount, times } = allowance;
    if (!isRenewable(cap, route, hops.length > 0)) continue;
    // Beside an overall limit, one for each address only shares it out.
    if (
      capsOf(route.criteria).some((other) => other.group === cap.group && !isRenewable(other, route, hops.length > 0))
    )
      continue;
    const proof = scene.play(design, [route, ...hops], (trial) => {
      const spender = fundSpender(trial, route, amount * BigInt(times + 1));
      if (!spender || !spend(trial, route, spender, { amount, times })) return undefined;
      return spendAsSecond(trial, route, spender, amount, hops);
    });
    const gated = gatesOf(route.criteria).length > 0;
    if (proof === 'refuted' && !gated) continue;
    const harm = isAmountCap(cap)
      ? `${tokens(2n * amount, collection)} leave at once, and more with each address`
      : 'each address gets as many again';
    const certain = isShown(proof) || !gated;
    yield {
      code: 'limit_second_address',
      severity: certain ? 'critical' : 'warning',
      path: routePath(design, route, `approvalCriteria.${cap.group}.${cap.field}`),
      message: `Approval ${nameOf(route)} allows ${capText(cap, collection)} for each ${PARTIES[cap.type]}, and a second address${gated ? ' that meets its conditions' : ''} gets an allowance of its own: ${harm}.`,
      fix: `Use ${isAmountCap(cap) ? 'overallApprovalAmount' : 'overallMaxNumTransfers'}, or name the one spender in fromListId and initiatedByListId. The vault template does both.`,
      proof,
    };
  }
});

/** Whether a holder can get a fresh tally by bringing in an address of its own making. */
function isRenewable({ type }: Cap, { from, by, kind, to, criteria }: Route, canHop: boolean): boolean {
  if (type === 'initiatedBy') return isOpen(by) && (canHop || !criteria?.requireFromEqualsInitiatedBy);
  return type === 'from' ? isOpen(from) && canHop : type === 'to' && kind === 'transfer' && isOpen(to);
}
