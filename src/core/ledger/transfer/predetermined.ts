/** The balances that an approval prescribes for each of its uses. */
import { type Balances, normalizeBalances, sameBalances, scaleBalances } from '../../protocol/balances.js';
import { includesPoint, type Ranges, span } from '../../protocol/ranges.js';
import type { IncrementedBalances, PrecalculationOptions } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { CODES } from '../codes.js';
import { orderTally, usesSoFar } from '../conditions/limits.js';
import type { ApprovalUse } from '../conditions/use.js';
import { agreedBalances } from '../entries.js';
import type { Obstacle } from '../refusals.js';
import { formatBalances, formatTokenIds } from '../units.js';
import { multipleOf } from './multiples.js';
import { blocked, type CodedObstacle, type Leg } from './types.js';

type Recurrence = NonNullable<IncrementedBalances['recurringOwnershipTimes']>;

/** The balances of the next use, before scaling. `leafIndex` numbers it unless a tally does. */
export function nextBalances(
  use: ApprovalUse,
  leafIndex: bigint,
  options: PrecalculationOptions | undefined,
): Balances | CodedObstacle {
  const { manualBalances = [], incrementedBalances } = use.approval.approvalCriteria?.predeterminedBalances ?? {};
  const tally = orderTally(use);
  const number = tally ? usesSoFar(use, tally) : leafIndex;
  if (manualBalances.length > 0 || !incrementedBalances) return manualBalances[Number(number)]?.balances ?? [];
  return incremented(use, incrementedBalances, number, options);
}

/** How many times its start balances a transfer takes, which multiplies its payments. 1 without scaling. */
export function scalingOf(use: ApprovalUse, whole: Balances, unit?: Balances): bigint | Obstacle {
  const settings = use.approval.approvalCriteria?.predeterminedBalances?.incrementedBalances;
  if (!settings?.allowAmountScaling) return 1n;
  const { startBalances, maxScalingMultiplier: most } = settings;
  const multiple = multipleOf(whole, unit ?? startBalances);
  if (typeof multiple === 'bigint' && multiple <= most) return multiple;
  return () => {
    const [one, all] = [startBalances, scaleBalances(startBalances, most)].map((b) =>
      formatBalances(b, use.collection),
    );
    return typeof multiple === 'bigint'
      ? { cause: `moves at most ${all} at a time`, fix: 'Ask for less, or use several transfers.' }
      : { cause: `moves only whole multiples of ${one}`, fix: 'Ask for such a multiple.' };
  };
}

export function unexpectedBalances(
  leg: Leg,
  use: ApprovalUse,
  whole: Balances,
  leafIndex: bigint,
): Obstacle | undefined {
  const expected = nextBalances(use, leafIndex, leg.transfer.precalculateBalancesFromApproval?.precalculationOptions);
  if ('obstacle' in expected) return expected.obstacle;
  leg.tx.effort.spendOn([...expected, ...whole]);
  if (use.approval.approvalCriteria?.predeterminedBalances?.incrementedBalances?.allowAmountScaling) {
    const scale = scalingOf(use, whole, expected);
    return typeof scale === 'bigint' ? undefined : scale;
  }
  const agreed = agreedBalances(expected);
  if (!agreed) {
    return () => ({
      cause: 'prescribes two different amounts of the same tokens, so no transfer can match it',
      fix: 'Use another approval, or have its startBalances reduced to one entry.',
    });
  }
  if (sameBalances(whole, agreed)) return undefined;
  if (expected.length === 0)
    return () => ({ cause: 'has no predetermined balances left', fix: 'Use another approval.' });
  return () => ({
    cause: `must move exactly ${formatBalances(normalizeBalances(agreed), use.collection)} this time`,
    fix: 'Send those balances, or have them filled in with precalculateBalancesFromApproval.',
  });
}

function incremented(
  use: ApprovalUse,
  settings: IncrementedBalances,
  number: bigint,
  options: PrecalculationOptions | undefined,
): Balances | CodedObstacle {
  const { startBalances, recurringOwnershipTimes: recurrence, durationFromTimestamp: duration } = settings;
  const [first, ...others] = startBalances;
  if (!first) return [];
  let times: Ranges | undefined;
  if (recurrence?.intervalLength) {
    const period = nextPeriod(recurrence, use.now);
    if ('obstacle' in period) return period;
    // Before the first period, the chain rewrites the times of the first entry and stops there.
    if (use.now < recurrence.startTime) return [{ ...first, ownershipTimes: period }, ...others];
    times = period;
  } else if (duration > 0n) {
    const start = (settings.allowOverrideTimestamp && options?.overrideTimestamp) || use.now;
    times = span(start, start + duration - 1n);
  }
  const ids = settings.allowOverrideWithAnyValidToken ? chosenId(use, options) : undefined;
  if (ids && 'obstacle' in ids) return ids;
  return startBalances.map(({ amount, tokenIds, ownershipTimes }) => ({
    amount,
    ownershipTimes: times ?? shift(ownershipTimes, number * settings.incrementOwnershipTimesBy),
    tokenIds: ids ?? shift(tokenIds, number * settings.incrementTokenIdsBy),
  }));
}

function shift(ranges: Ranges, by: bigint): Ranges {
  return by === 0n ? ranges : ranges.map(({ start, end }) => ({ start: start + by, end: end + by }));
}

/** The period that starts next, if it may be charged for by now. */
function nextPeriod(
  { startTime, intervalLength, chargePeriodLength }: Recurrence,
  now: bigint,
): Ranges | CodedObstacle {
  const start = now < startTime ? startTime : now - ((now - startTime) % intervalLength) + intervalLength;
  const opens = start - chargePeriodLength;
  if (opens >= 0n && now >= opens) return span(start, start + intervalLength - 1n);
  const from = formatTime(opens >= 0n ? opens : start);
  return blocked(CODES.outsideChargePeriod, () => ({
    cause: `can charge for its next period only from ${from}`,
    fix: 'Wait until then.',
  }));
}

function chosenId({ collection }: ApprovalUse, options: PrecalculationOptions | undefined): Ranges | CodedObstacle {
  const [choice, ...more] = options?.tokenIdsOverride ?? [];
  if (
    choice &&
    more.length === 0 &&
    choice.start === choice.end &&
    includesPoint(collection.validTokenIds, choice.start)
  ) {
    return [choice];
  }
  return blocked(CODES.badTokenIds, () => ({
    cause: `needs the transfer to choose one valid token id, from ${formatTokenIds(collection.validTokenIds)}`,
    fix: 'Set precalculationOptions.tokenIdsOverride to one range that starts and ends at that id.',
  }));
}
