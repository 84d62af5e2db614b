/** A withdrawal limit is only as firm as the lock on the approvals around it. */
import { intersectSets, only } from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { MINT } from '../../protocol/addresses.js';
import { FULL } from '../../protocol/ranges.js';
import { approvalOpenings, type Opening, tokenIdsInPlay } from '../facts/powers.js';
import { type Route, without } from '../facts/routes.js';
import { pick } from '../witness/cast.js';
import { makeHolder } from '../witness/holders.js';
import { limitedRoutes } from '../witness/limits.js';
import { moveByNewApproval, OPENINGS_TRIED } from '../witness/manager.js';
import { delegate } from '../witness/moves.js';
import { isShown } from '../witness/prover.js';
import type { Trial } from '../witness/trial.js';
import { collectionRule } from './rule.js';
import { capText, LOCK_APPROVALS, tokens, whenText } from './wording.js';

const EXIT = { allowBackedMinting: true, mustPrioritize: true };

export const managerLiftsLimit = collectionRule(['manager_can_lift_limit'], function* (design, scene) {
  const { collection } = design;
  const backing = backingOf(collection)?.address;
  if (!backing || design.isFaulty('collectionPermissions')) return;
  const tokenIds = tokenIdsInPlay(collection, scene.now);
  for (const { route, allowance } of limitedRoutes(design).slice(0, OPENINGS_TRIED)) {
    const scope = { from: without(route.from, MINT, backing), to: only(backing), tokenIds };
    const amount = 10n * allowance.amount;
    for (const opening of approvalOpenings(collection, scope, scene.now, scene.state).slice(0, OPENINGS_TRIED)) {
      const proof = scene.play(design, [route], (trial) =>
        withdrawByNewApproval(trial, route, opening, backing, amount),
      );
      // An input that does not run cannot show it, but an opening for any approval id leaves no doubt.
      if (!isShown(proof) && (scene.valid || opening.approvalIds.whitelist)) continue;
      yield {
        code: 'manager_can_lift_limit',
        severity: 'critical',
        path: design.pathOf('collectionPermissions', '.canUpdateCollectionApprovals'),
        message: `The manager can write a way out with no limit${whenText(opening.at, scene.now)}: ${tokens(amount, collection)} leave at once under a limit of ${capText(allowance.cap, collection)}.`,
        fix: LOCK_APPROVALS,
        proof,
      };
      return;
    }
  }
});

function withdrawByNewApproval(trial: Trial, route: Route, opening: Opening, to: string, amount: bigint): boolean {
  const wanted = { tokenIds: FULL, amount };
  const from =
    makeHolder(trial, intersectSets(opening.from, route.by), wanted) ?? makeHolder(trial, opening.from, wanted);
  const by = from && pick(without(opening.by, MINT), 'second', from);
  if (!from || !by) return false;
  const plan = { from, to, by, amount };
  const allow = (): boolean => by === from || delegate(trial, from, by);
  return (
    moveByNewApproval(trial, opening, plan, EXIT, allow) ||
    moveByNewApproval(trial, opening, plan, { ...EXIT, overridesFromOutgoingApprovals: true })
  );
}
