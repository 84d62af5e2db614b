/** Says why a level did not approve a transfer, by way of the approval that came nearest. */

import { MINT } from '../../protocol/addresses.js';
import { type Balances, sliceBalances } from '../../protocol/balances.js';
import { quote } from '../../text/quote.js';
import { type Approval, isAutoScannable } from '../approvals.js';
import { CODES } from '../codes.js';
import { listFit } from '../conditions/parties.js';
import { cellsOf } from '../effort.js';
import { backingOf } from '../paths.js';
import type { Reason } from '../refusals.js';
import { formatBalances } from '../units.js';
import { type Miss, outOfRange, outOfScope, STAGES } from './attempt.js';
import { considersOnlyPrioritized } from './candidates.js';
import { type Request, useOf } from './types.js';

interface Shortfall {
  readonly remaining: Balances;
  readonly misses: readonly Miss[];
  readonly prioritized: ReadonlySet<Approval>;
}

/** Past this, an approval that was not tried is taken to cover the tokens. It only sways the choice of words. */
const MOST_CELLS_COMPARED = 200_000;
const APPROVERS = { collection: 'The collection', outgoing: 'The sender', incoming: 'The recipient' } as const;

export function refuseUnapproved(request: Request, shortfall: Shortfall): void {
  const { cause, fix } = explain(request, shortfall);
  const message = `${APPROVERS[request.level]} does not approve ${describeLeg(request)}: ${cause}.`;
  request.leg.place.fault(CODES.notApproved, message, fix);
}

function describeLeg({ leg: { collection, from, to }, whole }: Request): string {
  const tokens = formatBalances(whole, collection);
  const backing = backingOf(collection)?.address;
  if (from === MINT) return `minting ${tokens} to ${to}`;
  if (from === backing) return `depositing ${tokens} for ${to}`;
  return to === backing ? `withdrawing ${tokens} from ${from}` : `sending ${tokens} from ${from} to ${to}`;
}

function explain(request: Request, { remaining, misses, prioritized }: Shortfall): Reason {
  const own = misses.filter(({ use }) => !request.builtIn.includes(use.approval));
  const untried = untriedApprovals(request, new Set(misses.map(({ use }) => use.approval)), remaining);
  const named = own.filter(({ use }) => prioritized.has(use.approval));
  const nearest = furthest(named) ?? furthest([...own, ...untried]);
  if (!nearest) return noApproval(request);
  const { cause, fix } = nearest.obstacle();
  const other = nearest.stage < STAGES.unnamed ? untried.find(({ stage }) => stage === STAGES.unnamed) : undefined;
  const alternative = other ? ` Approval ${quote(other.use.approval.approvalId)} may fit, if prioritized.` : '';
  const kind = request.level === 'collection' ? 'approval' : `its ${request.level} approval`;
  return { cause: `${kind} ${quote(nearest.use.approval.approvalId)} ${cause}`, fix: `${fix}${alternative}` };
}

/** On a tie, the first. */
function furthest(misses: readonly Miss[]): Miss | undefined {
  const scores = misses.map(({ stage, use }) => stage || listFit(use));
  return misses[scores.indexOf(scores.reduce((best, score) => Math.max(best, score), 0))];
}

/** How far each approval that was not a candidate would have got. */
function untriedApprovals(request: Request, tried: ReadonlySet<Approval>, remaining: Balances): Miss[] {
  const { leg, builtIn, approvals } = request;
  const tooMany = cellsOf(remaining) * approvals.length > MOST_CELLS_COMPARED;
  return [...builtIn, ...approvals]
    .filter((approval) => !tried.has(approval))
    .map((approval) => {
      const use = useOf(leg, request, approval);
      const miss = outOfScope(use);
      if (miss) return miss;
      const covers =
        remaining.length === 0 ||
        tooMany ||
        sliceBalances(remaining, approval.tokenIds, approval.ownershipTimes).length > 0;
      return covers ? { use, stage: STAGES.unnamed, obstacle: () => unnamed(request, approval) } : outOfRange(use);
    });
}

function unnamed(request: Request, { approvalId, approvalCriteria, version }: Approval): Reason {
  const { level, approver } = request;
  const scannable = isAutoScannable(approvalCriteria) && considersOnlyPrioritized(request);
  const entry = `{"approvalId": ${quote(approvalId)}, "approvalLevel": "${level}", "approverAddress": "${approver}", "version": "${version}"}`;
  return {
    cause: scannable
      ? `is not named, and only prioritized ${level} approvals are checked here`
      : 'is used only by transfers that name it',
    fix: `Add ${entry} to prioritizedApprovals.`,
  };
}

function noApproval({ level, approver, builtIn }: Request): Reason {
  if (level === 'collection') return { cause: 'it has no approval at all', fix: 'Its manager must add an approval.' };
  const verb = level === 'outgoing' ? 'sends' : 'accepts';
  if (builtIn.length > 0) {
    return {
      cause: `it has no ${level} approval, and ${verb} only what it initiates itself`,
      fix: `Sign as ${approver}, or have it add an ${level} approval for this initiator.`,
    };
  }
  const flag = level === 'outgoing' ? 'autoApproveSelfInitiatedOutgoingTransfers' : 'autoApproveAllIncomingTransfers';
  return {
    cause: `it has no ${level} approval, and approves nothing automatically`,
    fix: `Have ${approver} add an ${level} approval or set ${flag}; new collections can set that in defaultBalances.`,
  };
}
