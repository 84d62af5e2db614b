/** One approval's try at what is left of a request. */
import { type Balances, sameBalances, sliceBalances } from '../../protocol/balances.js';
import { FULL, sameRanges } from '../../protocol/ranges.js';
import { quote } from '../../text/quote.js';
import { type Criteria, isPredetermined, withOwnId } from '../approvals.js';
import { CODES } from '../codes.js';
import { requiredCollection, requirementsRead } from '../conditions/holdings.js';
import { CRITERIA_CONDITIONS, SCOPE_CONDITIONS } from '../conditions/index.js';
import { recordUse } from '../conditions/limits.js';
import { type ApprovalUse, checkedParty } from '../conditions/use.js';
import { spendVotes } from '../conditions/votes.js';
import { COSTS } from '../effort.js';
import { openHolder } from '../holders.js';
import { type Obstacle, refuse } from '../refusals.js';
import { formatBalances, formatTimes, formatTokenIds } from '../units.js';
import { withinLimits } from './limiting.js';
import { proveLeaves } from './merkle.js';
import { makePayments } from './payments.js';
import { scalingOf, unexpectedBalances } from './predetermined.js';
import type { Match, Request } from './types.js';
import { redeemVouchers } from './vouchers.js';

/** How far an approval got. Below `ranges` are the positions of the scope conditions. */
export const STAGES = { ranges: 3, unnamed: 4, criteria: 5, balances: 6, payments: 7, proofs: 8, limits: 9 } as const;

/** Why an approval took nothing, or not all. */
export interface Miss {
  readonly use: ApprovalUse;
  readonly stage: number;
  readonly obstacle: Obstacle;
}

/** An approval that took only a part has both. The caller rolls back one that has no match. */
interface Attempt {
  readonly match?: Match;
  readonly miss?: Miss | undefined;
}

export function outOfScope(use: ApprovalUse): Miss | undefined {
  for (const [stage, condition] of SCOPE_CONDITIONS.entries()) {
    const obstacle = condition(use);
    if (obstacle) return { use, stage, obstacle };
  }
  return undefined;
}

export function outOfRange(use: ApprovalUse): Miss {
  const { tokenIds, ownershipTimes } = use.approval;
  const obstacle: Obstacle = () => ({
    cause: `covers only ${formatTokenIds(tokenIds)}${sameRanges(ownershipTimes, FULL) ? '' : `, owned ${formatTimes(ownershipTimes)}`}`,
    fix: 'Transfer only what it covers, or add an approval for the rest.',
  });
  return { use, stage: STAGES.ranges, obstacle };
}

export function attempt(request: Request, use: ApprovalUse, remaining: Balances): Attempt {
  const { effort } = request.leg.tx;
  const { tokenIds, ownershipTimes, transferTimes, approvalCriteria: criteria } = use.approval;
  effort.spend(2 + transferTimes.length);
  const miss = outOfScope(use);
  if (miss) return { miss };
  if (tokenIds.length === 0) panic(use, 'no token ids');
  if (criteria?.mustOwnTokens.some(({ collectionId }) => collectionId === 0n)) noteOwnId(request, use);

  effort.spendOn([...remaining, { amount: 1n, tokenIds, ownershipTimes }]);
  const slice = sliceBalances(remaining, tokenIds, ownershipTimes);
  if (!criteria) return { match: { use, slice, paid: [] }, miss: outOfRange(use) };
  return slice.length > 0 ? meetCriteria(request, use, criteria, slice) : { miss: outOfRange(use) };
}

function meetCriteria(request: Request, use: ApprovalUse, criteria: Criteria, slice: Balances): Attempt {
  const { leg, whole } = request;
  const missed = (stage: number, obstacle: Obstacle): Attempt => ({ miss: { use, stage, obstacle } });
  const voters = criteria.votingChallenges.reduce((sum, challenge) => sum + challenge.voters.length, 0);
  leg.tx.effort.spend(COSTS.row * (voters + criteria.dynamicStoreChallenges.length));
  touchOwners(request, use, criteria);
  for (const condition of CRITERIA_CONDITIONS) {
    const obstacle = condition(use);
    if (obstacle) return missed(STAGES.criteria, obstacle);
  }

  const predetermined = isPredetermined(criteria.predeterminedBalances);
  if (predetermined && !sameBalances(slice, whole)) return missed(STAGES.balances, splitObstacle(use, slice));
  const scale = scalingOf(use, whole);
  if (typeof scale !== 'bigint') return missed(STAGES.balances, scale);
  const paid = makePayments(request, use, scale);
  if (typeof paid === 'function') return missed(STAGES.payments, paid);
  if (criteria.predeterminedBalances && !criteria.predeterminedBalances.orderCalculationMethod) {
    panic(use, 'predeterminedBalances with no orderCalculationMethod');
  }
  const leafIndex = proveLeaves(leg, use, 'spend');
  if (typeof leafIndex !== 'bigint') return missed(STAGES.proofs, leafIndex.obstacle);
  const unsigned = redeemVouchers(leg, use);
  if (unsigned) return missed(STAGES.proofs, unsigned);

  const { allowed, binding } = withinLimits(use, slice, leg.tx.effort);
  if (allowed.length === 0 && binding) return missed(STAGES.limits, binding);
  const unexpected = predetermined ? unexpectedBalances(leg, use, whole, leafIndex) : undefined;
  if (unexpected) return missed(STAGES.limits, unexpected);
  recordUse(leg.tx, use, allowed);
  spendVotes(leg.tx, use);
  const miss = binding ? { use, stage: STAGES.limits, obstacle: binding } : outOfRange(use);
  return { match: { use, slice: allowed, paid }, miss };
}

function splitObstacle({ collection }: ApprovalUse, slice: Balances): Obstacle {
  return () => ({
    cause: `has predetermined balances, so it must approve the whole transfer, and only ${formatBalances(slice, collection)} falls to it`,
    fix: 'Send exactly its balances, in a transfer of their own.',
  });
}

/** A holder's approval keeps collection 0 until it is first tried, so that resending it afterwards counts as an edit. */
function noteOwnId({ leg }: Request, use: ApprovalUse): void {
  leg.altered.push([use.approval, withOwnId(use.approval, leg.collection.collectionId, requirementsRead(use))]);
}

/** Looking up an owner who has no record gives that owner's default approvals new versions. */
function touchOwners({ leg: { tx } }: Request, use: ApprovalUse, { mustOwnTokens }: Criteria): void {
  for (const requirement of mustOwnTokens) {
    const collection = requiredCollection(use, requirement);
    if (!collection) return;
    const { balances } = openHolder(tx, collection, checkedParty(requirement.ownershipCheckParty, use, collection));
    tx.effort.spendOn([
      ...balances,
      { amount: 1n, tokenIds: requirement.tokenIds, ownershipTimes: requirement.ownershipTimes },
    ]);
  }
}

/** The chain now refuses to store an approval with such a flaw, but an older node may hold one. */
function panic({ approval }: ApprovalUse, flaw: string): never {
  const fix = 'Have it corrected, or name another approval and check only prioritized ones.';
  return refuse(
    CODES.panic,
    `Approval ${quote(approval.approvalId)} has ${flaw}, which crashes the chain's check.`,
    fix,
  );
}
