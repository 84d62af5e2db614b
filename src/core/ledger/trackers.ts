/** The tallies behind amount and count limits. */
import type { ApprovalTracker, ResetTimeIntervals } from '../protocol/schema/index.js';
import type { Approver } from './approvals.js';
import type { TableKeys, TrackerType } from './tables.js';

export interface TrackerName extends Approver {
  readonly collectionId: bigint;
  readonly approvalId: string;
  readonly trackerId: string;
  readonly type: TrackerType;
  /** Ignored for the overall tally. */
  readonly address: string;
}

export function trackerKey(name: TrackerName): TableKeys['tracker'] {
  const { collectionId, approver, approvalId, trackerId, level, type, address } = name;
  return [`${collectionId}`, approver, approvalId, trackerId, level, type, type === 'overall' ? '' : address];
}

/** A schedule takes effect only if both of its numbers are set. */
export function doesReset(schedule: ResetTimeIntervals | undefined): schedule is ResetTimeIntervals {
  return schedule !== undefined && schedule.startTime > 0n && schedule.intervalLength > 0n;
}

/** When the tally next returns to zero, if it ever does. */
export function nextReset(schedule: ResetTimeIntervals | undefined, now: bigint): bigint | undefined {
  if (!doesReset(schedule)) return undefined;
  const { startTime, intervalLength } = schedule;
  return now < startTime ? startTime : now - ((now - startTime) % intervalLength) + intervalLength;
}

/**
 * A stored tracker as it counts now. Amounts and counts each have their own schedule: pass that of the one you read.
 * `lastUpdatedAt` is what a use would write now.
 */
export function currentTally(
  tracker: ApprovalTracker | undefined,
  schedule: ResetTimeIntervals | undefined,
  now: bigint,
): ApprovalTracker {
  const fresh = { numTransfers: 0n, amounts: [], lastUpdatedAt: now };
  if (!tracker) return fresh;
  if (doesReset(schedule)) {
    if (now < schedule.startTime) return tracker;
    if (now - ((now - schedule.startTime) % schedule.intervalLength) > tracker.lastUpdatedAt) return fresh;
  }
  return { numTransfers: tracker.numTransfers, amounts: tracker.amounts, lastUpdatedAt: now };
}
