/** A limit in the default outgoing approvals binds only a holder who cannot get round or rewrite them. */
import { backingOf } from '../../ledger/paths.js';
import { createMessage } from '../../protocol/messages.js';
import type { Route } from '../facts/routes.js';
import { capsOf, gatesOf } from '../facts/terms.js';
import { type Allowance, allowanceOf, fundSpender, spend } from '../witness/limits.js';
import { delegate } from '../witness/moves.js';
import { isShown } from '../witness/prover.js';
import type { Trial } from '../witness/trial.js';
import { collectionRule, nameOf } from './rule.js';
import { capText } from './wording.js';

const EXITS_TRIED = 3;

export const limitOnHolder = collectionRule(['holder_can_lift_limit'], function* (design, scene) {
  const { collection } = design;
  if (!backingOf(collection)) return;
  const exits = design.usable.filter(({ kind }) => kind === 'withdrawal').slice(0, EXITS_TRIED);
  const defaults = collection.defaultBalances?.outgoingApprovals ?? [];
  const index = defaults.findIndex(
    ({ approvalCriteria }) => capsOf(approvalCriteria).length > 0 && gatesOf(approvalCriteria).length === 0,
  );
  const approval = defaults[index];
  const allowance = approval && allowanceOf(capsOf(approval.approvalCriteria), collection);
  if (!approval || !allowance || exits.length === 0) return;
  const proof = scene.play(design, exits, (trial) => exceed(trial, exits, allowance));
  if (!isShown(proof)) return;
  yield {
    code: 'holder_can_lift_limit',
    severity: 'critical',
    path: design.pathOf('defaultBalances', `.outgoingApprovals[${index}]`),
    message: `The limit of ${capText(allowance.cap, collection)} in ${nameOf(approval)} is one of the holder's own approvals, and the holder can withdraw without it.`,
    fix: 'In defaultBalances, clear autoApproveSelfInitiatedOutgoingTransfers, and forbid changes to that flag and to all outgoing approvals in userPermissions.',
    proof,
  };
});

function exceed(trial: Trial, exits: readonly Route[], allowance: Allowance): boolean {
  const [first] = exits as [Route];
  const spender = fundSpender(trial, first, allowance.amount * BigInt(allowance.times + 1));
  if (!spender) return false;
  const { holder: creator, by } = spender;
  const flags = {
    updateAutoApproveSelfInitiatedOutgoingTransfers: true,
    autoApproveSelfInitiatedOutgoingTransfers: true,
  };
  const approveSelf = createMessage('UpdateUserApprovals', { creator, collectionId: trial.collectionId, ...flags });
  const overridden = exits.some(({ criteria }) => criteria?.overridesFromOutgoingApprovals);
  const freed = overridden || (creator === by && trial.send(approveSelf)) || delegate(trial, creator, by);
  const again = (exit: Route): boolean => spend(trial, exit, spender, { amount: allowance.amount, atOnce: true });
  return freed && spend(trial, first, spender, allowance) && exits.some(again);
}
