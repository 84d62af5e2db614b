/** Tokens that can be moved without their holder. */
import { intersectSets, type MemberSet, NO_ONE, resolveList } from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { claims, type Design, routePath } from '../design.js';
import { burns, isOpen, isRecovery, issues, type Route, seizes, without } from '../facts/routes.js';
import { gatesOf, priceOf } from '../facts/terms.js';
import { pick } from '../witness/cast.js';
import { makeHolder, recipientFor, wholeTokens, withinCaps } from '../witness/holders.js';
import { move } from '../witness/moves.js';
import { isShown, type Proof } from '../witness/prover.js';
import { collectionRule, type Lead, nameOf, type Scene } from './rule.js';
import { whoText } from './wording.js';

const CODES = ['anyone_can_seize', 'forced_transfer', 'tokens_revocable', 'recovery_address'] as const;
const ROUTES_TRIED = 3;

export const seizure = collectionRule(CODES, function* (design, scene) {
  for (const route of design.usable.filter(seizes)) {
    const lead = judge(route, design, scene);
    if (lead) yield lead;
  }
  yield* byDefaultApprovals(design, scene);
});

function judge(route: Route, design: Design, scene: Scene): Lead<(typeof CODES)[number]> | undefined {
  const path = routePath(design, route, 'approvalCriteria.overridesFromOutgoingApprovals');
  const who = whoText(route.by);
  const backed = backingOf(design.collection) !== undefined;
  const unless = 'Unless that is meant, clear overridesFromOutgoingApprovals.';
  if (isRecovery(route)) {
    const message = `${who} is a recovery address, and can take ${isOpen(route.from) ? "any holder's" : "the holder's"} tokens.`;
    return {
      code: 'recovery_address',
      severity: backed ? 'info' : 'warning',
      path,
      message,
      fix: 'Keep its key safe.',
    };
  }
  if (burns(route) && !isOpen(route.by) && !backed) {
    const message = `Approval ${nameOf(route)} lets ${who} burn any holder's tokens.`;
    return {
      code: 'tokens_revocable',
      severity: claims(design, 'Address List') ? 'info' : 'warning',
      path,
      message,
      fix: unless,
    };
  }
  const proof = take(route, route.by, design, scene);
  if (proof === 'refuted' && gatesOf(route.criteria).length === 0) return undefined;
  const certain = isShown(proof) || gatesOf(route.criteria).length === 0;
  const act =
    route.kind === 'withdrawal'
      ? "withdraw other holders' tokens and keep the coins"
      : `${burns(route) ? 'burn' : 'take'} a holder's tokens without consent`;
  return {
    code: isOpen(route.by) ? 'anyone_can_seize' : 'forced_transfer',
    severity: certain ? 'critical' : 'warning',
    path,
    message: `Approval ${nameOf(route)} lets ${who}${certain ? '' : ', if its conditions are met,'} ${act}.`,
    fix: 'Clear overridesFromOutgoingApprovals, or set requireFromEqualsInitiatedBy.',
    proof,
  };
}

/** Every holder starts with the default outgoing approvals, so an open one gives their tokens away. */
function* byDefaultApprovals(design: Design, scene: Scene): Generator<Lead<'anyone_can_seize' | 'forced_transfer'>> {
  const ways = design.usable.filter((route) => !issues(route) && !seizes(route));
  for (const [index, approval] of (design.collection.defaultBalances?.outgoingApprovals ?? []).entries()) {
    const allowed = resolveList(approval.initiatedByListId, scene.state) ?? NO_ONE;
    const { approvalCriteria: criteria } = approval;
    if (!isOpen(allowed) || priceOf(criteria).length > 0) continue;
    const tried = ways.filter(({ by }) => isOpen(by)).slice(0, ROUTES_TRIED);
    const proof = tried.map((route) => take(route, intersectSets(route.by, allowed), design, scene)).find(isShown);
    if (!proof) continue;
    yield {
      code: 'anyone_can_seize',
      severity: 'critical',
      path: design.pathOf('defaultBalances', `.outgoingApprovals[${index}]`),
      message: `Every holder starts with outgoing approval ${nameOf(approval)}, which lets anyone move their tokens.`,
      fix: 'Remove it; autoApproveSelfInitiatedOutgoingTransfers is enough for holders to send their own.',
      proof,
    };
  }
}

function take(route: Route, takers: MemberSet, design: Design, scene: Scene): Proof {
  return scene.play(design, [route], (trial) => {
    const { approvalId, tokenIds } = route.approval;
    const by = pick(takers, 'stranger') ?? '';
    const amount = withinCaps(wholeTokens(design.collection, 100n), route, design.collection);
    const from = makeHolder(trial, without(route.from, by), { tokenIds, amount });
    const to = from && recipientFor(route, by, from);
    return from && to ? move(trial, { approvalId, from, to, by, amount }) : undefined;
  });
}
