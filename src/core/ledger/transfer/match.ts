import { type Balances, excessBalances } from '../../protocol/balances.js';
import type { Approval } from '../approvals.js';
import { attempt, type Miss } from './attempt.js';
import { candidatesOf } from './candidates.js';
import { refuseUnapproved } from './nearest.js';
import { type Match, type Request, useOf } from './types.js';

/**
 * Tries a level's candidates until nothing is left to approve. Each may take a part; one that fails leaves no trace.
 * With `needsCandidate`, a level that has none refuses even an empty request.
 */
export function matchApprovals(request: Request, needsCandidate = false): Match[] {
  const { leg } = request;
  const { prioritized, scannable } = candidatesOf(request);
  const matches: Match[] = [];
  const misses: Miss[] = [];
  let remaining: Balances = request.wanted;

  const tryApproval = (approval: Approval): void => {
    const savepoint = leg.tx.savepoint();
    const { match, miss } = attempt(request, useOf(leg, request, approval), remaining);
    if (miss) misses.push(miss);
    if (match) {
      matches.push(match);
      remaining = excessBalances(remaining, match.slice);
    } else leg.tx.rollBack(savepoint);
  };
  for (const approval of prioritized) if (remaining.length > 0) tryApproval(approval);
  for (const approval of scannable) {
    if (remaining.length === 0) break;
    if (!prioritized.has(approval)) tryApproval(approval);
  }

  const nobodyToAsk = needsCandidate && prioritized.size + scannable.length === 0;
  if (remaining.length > 0 || nobodyToAsk) refuseUnapproved(request, { remaining, misses, prioritized });
  return matches;
}
