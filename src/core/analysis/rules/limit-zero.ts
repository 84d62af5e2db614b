/** To the chain a limit of 0 is no limit. */
import { backingOf } from '../../ledger/paths.js';
import { routePath } from '../design.js';
import { issues, type Route } from '../facts/routes.js';
import { capsOf, fixesAmount } from '../facts/terms.js';
import { wholeTokens } from '../witness/holders.js';
import { fundSpender, spend } from '../witness/limits.js';
import { isShown } from '../witness/prover.js';
import { collectionRule, nameOf } from './rule.js';
import { tokens } from './wording.js';

export const limitZero = collectionRule(['limit_is_zero'], function* (design, scene) {
  const { collection } = design;
  const amount = wholeTokens(collection, 1_000_000n);
  for (const route of design.usable) {
    const group = emptyLimit(route);
    if (!group) continue;
    const guardsFunds = backingOf(collection) !== undefined && !issues(route) && !fixesAmount(route.criteria);
    const proof = guardsFunds
      ? scene.play(design, [route], (trial) => {
          const spender = fundSpender(trial, route, amount);
          return spender && spend(trial, route, spender, { amount });
        })
      : 'untried';
    const harm = isShown(proof) ? `: ${tokens(amount, collection)} leave at once` : '';
    yield {
      code: 'limit_is_zero',
      severity: isShown(proof) || (guardsFunds && !scene.valid) ? 'critical' : 'warning',
      path: routePath(design, route, `approvalCriteria.${group}`),
      message: `Approval ${nameOf(route)} sets up a limit whose numbers are all 0, which the chain takes for no limit${harm}.`,
      fix: `Give the limit${group === 'approvalAmounts' ? ' in base units' : ''}. To allow nothing, remove the approval; to allow all, remove ${group}.`,
      proof,
    };
  }
});

/** Builders fill in a tracker id by habit, so only a schedule, or a name that says so, shows that a limit was meant. */
function emptyLimit({ criteria }: Route): 'approvalAmounts' | 'maxNumTransfers' | undefined {
  if (!criteria) return undefined;
  const groups = ['approvalAmounts', 'maxNumTransfers'] as const;
  const meant = groups.find((group) => {
    const limits = criteria[group];
    if (!limits?.amountTrackerId) return false;
    const named =
      Boolean(limits.resetTimeIntervals?.intervalLength) ||
      /daily|weekly|monthly|limit|budget/i.test(limits.amountTrackerId);
    return named && Object.values(limits).every((limit) => typeof limit !== 'bigint' || limit === 0n);
  });
  return meant && capsOf(criteria).length === 0 ? meant : undefined;
}
