/** A manager who can write an approval that hands them other people's money. */
import { EVERYONE, only } from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { FULL } from '../../protocol/ranges.js';
import type { Design } from '../design.js';
import { inflowOf } from '../facts/escrow.js';
import { approvalOpenings, type Opening, tokenIdsInPlay } from '../facts/powers.js';
import { without } from '../facts/routes.js';
import { pick } from '../witness/cast.js';
import { makeHolder, wholeTokens } from '../witness/holders.js';
import { moveByNewApproval, OPENINGS_TRIED } from '../witness/manager.js';
import { inEscrow, payIn } from '../witness/payments.js';
import { isShown } from '../witness/prover.js';
import type { Trial } from '../witness/trial.js';
import { collectionRule, type Lead, type Scene } from './rule.js';
import { LOCK_APPROVALS, whenText } from './wording.js';

const OVERRIDES = { overridesFromOutgoingApprovals: true, overridesToIncomingApprovals: true };

export const managerTakesFunds = collectionRule(['manager_can_take_funds'], function* (design, scene) {
  if (design.isFaulty('collectionPermissions')) return;
  const backing = backingOf(design.collection)?.address;
  yield* backing ? takesDeposits(design, scene, backing) : takesEscrow(design, scene);
});

function* takesDeposits(design: Design, scene: Scene, backing: string): Generator<Lead<'manager_can_take_funds'>> {
  const { collection } = design;
  const { manager: by } = collection;
  if (collection.invariants?.noForcefulPostMintTransfers) return;
  const scope = { from: without(EVERYONE, MINT, backing, by), to: only(backing, by), by: only(by) };
  const openings = approvalOpenings(
    collection,
    { ...scope, tokenIds: tokenIdsInPlay(collection, scene.now) },
    scene.now,
    scene.state,
  );
  const amount = wholeTokens(collection, 100n);
  const take = (trial: Trial, opening: Opening): boolean => {
    const from = makeHolder(trial, opening.from, { tokenIds: FULL, amount });
    const exit = { ...OVERRIDES, allowBackedMinting: true, mustPrioritize: true };
    const attempt = (to: string): boolean =>
      from !== undefined &&
      moveByNewApproval(trial, opening, { from, to, by, amount }, to === backing ? exit : OVERRIDES);
    return attempt(backing) || attempt(by);
  };
  yield* firstShown(design, scene, openings, "takes any holder's deposit", take);
}

function* takesEscrow(design: Design, scene: Scene): Generator<Lead<'manager_can_take_funds'>> {
  const { collection } = design;
  const { manager: by } = collection;
  const inlet = design.usable.find((route) => inflowOf(route, collection).length > 0);
  const [price] = inlet ? inflowOf(inlet, collection) : [];
  if (!inlet || !price) return;
  const scope = { from: only(MINT), by: only(by), tokenIds: collection.validTokenIds };
  const take = (trial: Trial, opening: Opening): boolean => {
    if (!payIn(trial, inlet, price)) return false;
    const coins = [{ denom: price.denom, amount: inEscrow(trial, price.denom) }];
    const criteria = {
      ...OVERRIDES,
      coinTransfers: [{ to: by, coins, overrideFromWithApproverAddress: true }],
      maxNumTransfers: { overallMaxNumTransfers: 1n, amountTrackerId: 'once' },
    };
    const to = pick(without(opening.to, MINT), 'second', BURN_ADDRESS, by) ?? by;
    return moveByNewApproval(trial, opening, { from: MINT, to, by, amount: 1n }, criteria);
  };
  const openings = approvalOpenings(collection, scope, scene.now, scene.state);
  yield* firstShown(design, scene, openings, 'pays them all that others have put in the escrow', take);
}

function* firstShown(
  design: Design,
  scene: Scene,
  openings: readonly Opening[],
  harm: string,
  take: (trial: Trial, opening: Opening) => boolean,
): Generator<Lead<'manager_can_take_funds'>> {
  const focus = design.usable
    .filter((route) => route.kind === 'deposit' || inflowOf(route, design.collection).length > 0)
    .slice(0, OPENINGS_TRIED);
  for (const opening of openings.slice(0, OPENINGS_TRIED)) {
    const proof = scene.play(design, focus, (trial) => take(trial, opening));
    if (!isShown(proof)) continue;
    const path = design.pathOf('collectionPermissions', '.canUpdateCollectionApprovals');
    const message = `The manager can add an approval${whenText(opening.at, scene.now)} that ${harm}.`;
    yield { code: 'manager_can_take_funds', severity: 'critical', path, message, fix: LOCK_APPROVALS, proof };
    return;
  }
}
