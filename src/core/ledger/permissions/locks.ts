/** Whether permissions forbid something, now or for good. */
import { coversRanges, includesPoint, MAX_UINT64, type Ranges, span } from '../../protocol/ranges.js';
import type { ActionPermission } from '../../protocol/schema/index.js';
import { Effort } from '../effort.js';
import { Undecidable } from '../refusals.js';
import { EMPTY_STATE, type StateReader } from '../tables.js';
import { firstMatches, type Region } from './regions.js';
import { type Permission, rulesOf } from './rules.js';

export function isForbiddenNow(permissions: readonly ActionPermission[], now: bigint): boolean {
  return includesPoint(permissions[0]?.permanentlyForbiddenTimes ?? [], now);
}

/** Whether an action is forbidden from `now` to the end of time. */
export function isForbiddenForever(permissions: readonly ActionPermission[], now: bigint): boolean {
  return coversRanges(permissions[0]?.permanentlyForbiddenTimes ?? [], fromNowOn(now));
}

export function fromNowOn(now: bigint): Ranges {
  return span(now, MAX_UINT64);
}

/**
 * How much of a region the permissions forbid changing throughout some times: `span(now)` or `fromNowOn(now)`.
 * Make the region with `idRegion`, `approvalRegion` or `patternRegion`. Permissions too tangled to work out count as
 * forbidding `some`.
 */
export function forbiddenShare(
  permissions: readonly Permission[],
  region: Region,
  times: Ranges,
  state: StateReader = EMPTY_STATE,
): 'all' | 'some' | 'none' {
  const found = new Set<boolean>();
  try {
    for (const { entry } of firstMatches(region, rulesOf(permissions, state), new Effort())) {
      if (found.add(coversRanges(entry?.forbidden ?? [], times)).size > 1) return 'some';
    }
  } catch (stop) {
    if (stop instanceof Undecidable) return 'some';
    throw stop;
  }
  return found.has(true) ? 'all' : 'none';
}
