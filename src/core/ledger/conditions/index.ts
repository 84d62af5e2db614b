/**
 * The conditions of an approval that do not depend on what is transferred. Each gives the obstacle that it finds,
 * whose cause reads on from the approval's name: `Approval "x" ${cause}`.
 */
import type { Obstacle, Reason } from '../refusals.js';
import { closedByCalendar, outsideTransferTimes } from './calendar.js';
import { failedAddressCheck, failedEvmQuery } from './evm.js';
import { deniedByStore, unmetOwnership } from './holdings.js';
import { forbiddenOverride, missingPathFlag, unlistedParty, unmetIdentity } from './parties.js';
import type { ApprovalUse } from './use.js';
import { missingVotes } from './votes.js';

export type { ApprovalUse } from './use.js';

export type Condition = (use: ApprovalUse) => Obstacle | undefined;

/** Whether the approval speaks of these parties and this moment at all. */
export const SCOPE_CONDITIONS: readonly Condition[] = [unlistedParty, missingPathFlag, outsideTransferTimes];

/** What its criteria demand. Those that only a node can decide come last, so that they are asked only if they matter. */
export const CRITERIA_CONDITIONS: readonly Condition[] = [
  unmetOwnership,
  closedByCalendar,
  unmetIdentity,
  deniedByStore,
  missingVotes,
  forbiddenOverride,
  failedAddressCheck,
  failedEvmQuery,
];

/** Every reason, limits and payments aside, why these parties cannot use the approval now. */
export function unmetConditions(use: ApprovalUse): Reason[] {
  return [...SCOPE_CONDITIONS, ...CRITERIA_CONDITIONS].flatMap((condition) => condition(use)?.() ?? []);
}
