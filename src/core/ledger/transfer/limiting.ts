/** Amount limits trim what an approval takes; count limits stop it. */
import { type Balances, excessBalances, minBalances, sliceBalances } from '../../protocol/balances.js';
import { larger } from '../../protocol/ranges.js';
import { formatTime } from '../../protocol/time.js';
import { allowanceOf, describeLimit, highestAmount, type Limit, limitsOf } from '../conditions/limits.js';
import type { ApprovalUse } from '../conditions/use.js';
import type { Effort } from '../effort.js';
import type { Obstacle, Reason } from '../refusals.js';
import { formatTokens, tokenUnit } from '../units.js';

const KINDS = { overall: 'overall', to: 'per-recipient', from: 'per-sender', initiatedBy: 'per-initiator' } as const;

export interface Limited {
  /** The part of the slice that the limits leave room for. */
  readonly allowed: Balances;
  /** The limit that cut it last, if any did. */
  readonly binding?: Obstacle;
}

export function withinLimits(use: ApprovalUse, slice: Balances, effort: Effort): Limited {
  let result: Limited = { allowed: slice };
  for (const limit of limitsOf(use)) {
    const { allowed } = result;
    effort.spendOn([...limit.tally, ...allowed]);
    // A tally above a limit that has since been lowered stops the approval for every token id.
    const stops = limit.counts === 'amount' ? limit.used > limit.limit : limit.remaining === 0n;
    if (stops) return { allowed: [], binding: () => exceeded(use, limit) };
    if (limit.counts === 'transfers' || highestAmount(allowed) <= limit.remaining) continue;
    const room = excessBalances(allowanceOf(limit, use), limit.tally);
    const over = excessBalances(allowed, room);
    if (over.length > 0)
      result = { allowed: minBalances(allowed, room), binding: () => exceeded(use, limitAt(limit, over)) };
  }
  return result;
}

/** An amount limit as it stands at the points where a transfer goes over it. */
function limitAt(limit: Limit, over: Balances): Limit {
  const used = highestAmount(
    over.flatMap(({ tokenIds, ownershipTimes }) => sliceBalances(limit.tally, tokenIds, ownershipTimes)),
  );
  return {
    ...limit,
    tokenIds: over.flatMap(({ tokenIds }) => tokenIds),
    used,
    remaining: larger(limit.limit - used, 0n),
  };
}

function exceeded(use: ApprovalUse, limit: Limit): Reason {
  const cause = `has too little left (${KINDS[limit.type]} ${describeLimit(limit, use)})`;
  const { counts, used, remaining, resetsAt } = limit;
  const reset = resetsAt !== undefined && used > 0n ? formatTime(resetsAt) : undefined;
  if (counts === 'transfers' || remaining === 0n) {
    return { cause, fix: reset ? `Wait until ${reset}.` : 'Use another approval, or have the limit raised.' };
  }
  const most = formatTokens(remaining, tokenUnit(use.collection, limit.tokenIds));
  return { cause, fix: `Ask for at most ${most}${reset ? `, or wait until ${reset}` : ''}.` };
}
