/** What an approval of any level asks for and gives: its price, its payouts, its caps and its gates. */
import { type Criteria, isPredetermined } from '../../ledger/approvals.js';
import type { TrackerType } from '../../ledger/tables.js';
import { doesReset } from '../../ledger/trackers.js';
import type { Coin, CoinTransfer, IncrementedBalances, ResetTimeIntervals } from '../../protocol/schema/index.js';

/** People write the largest number, or one near it, to mean "no limit". */
const BOUNDLESS = 2n ** 63n - 1n;

const CAP_FIELDS = [
  ['overall', 'overallApprovalAmount', 'overallMaxNumTransfers'],
  ['to', 'perToAddressApprovalAmount', 'perToAddressMaxNumTransfers'],
  ['from', 'perFromAddressApprovalAmount', 'perFromAddressMaxNumTransfers'],
  ['initiatedBy', 'perInitiatedByAddressApprovalAmount', 'perInitiatedByAddressMaxNumTransfers'],
] as const;

/** A limit as it is written, whatever has been used of it. */
export interface Cap {
  readonly group: 'approvalAmounts' | 'maxNumTransfers';
  /** Its name within the group. */
  readonly field: string;
  readonly type: TrackerType;
  readonly limit: bigint;
  readonly trackerId: string;
  readonly schedule: ResetTimeIntervals | undefined;
}

export function isRealLimit(limit: bigint): boolean {
  return limit > 0n && limit < BOUNDLESS;
}

/** The limits that bind, amounts first. */
export function capsOf(criteria: Criteria | undefined): Cap[] {
  const caps: Cap[] = [];
  for (const group of ['approvalAmounts', 'maxNumTransfers'] as const) {
    const limits = criteria?.[group];
    if (!limits) continue;
    for (const [type, amount, count] of CAP_FIELDS) {
      const limit = 'overallApprovalAmount' in limits ? limits[amount] : limits[count];
      if (!isRealLimit(limit)) continue;
      const field = group === 'approvalAmounts' ? amount : count;
      caps.push({ group, field, type, limit, trackerId: limits.amountTrackerId, schedule: limits.resetTimeIntervals });
    }
  }
  return caps;
}

export const isAmountCap = ({ group }: Cap): boolean => group === 'approvalAmounts';

/** How often the approval can be used in all, by everyone together. Undefined for no bound. */
export function totalUses(criteria: Criteria | undefined): bigint | undefined {
  if (criteria?.autoDeletionOptions?.afterOneUse) return 1n;
  const { overallMaxNumTransfers: most = 0n, resetTimeIntervals } = criteria?.maxNumTransfers ?? {};
  if (isRealLimit(most) && !doesReset(resetTimeIntervals)) return most;
  const { manualBalances = [], orderCalculationMethod } = criteria?.predeterminedBalances ?? {};
  const listed = manualBalances.length > 0 && orderCalculationMethod?.useOverallNumTransfers;
  return listed ? BigInt(manualBalances.length) : undefined;
}

/** The coins that one use costs its initiator. What the initiator pays to itself costs nothing. */
export function priceOf(criteria: Criteria | undefined): Coin[] {
  return (criteria?.coinTransfers ?? []).flatMap((payment) =>
    payment.overrideFromWithApproverAddress || payment.overrideToWithInitiator ? [] : payment.coins,
  );
}

/** What the approver pays: the mint escrow at the collection level, and else the approval's owner. */
export function payoutsOf(criteria: Criteria | undefined): CoinTransfer[] {
  return (criteria?.coinTransfers ?? []).filter((payment) => payment.overrideFromWithApproverAddress);
}

/** One sum for each denom. */
export function sumCoins(coins: readonly Coin[]): Map<string, bigint> {
  const sums = new Map<string, bigint>();
  for (const { denom, amount } of coins) sums.set(denom, (sums.get(denom) ?? 0n) + amount);
  return sums;
}

/** The settings of an approval whose transfers may be any multiple of its start balances. */
export function scalingOf(criteria: Criteria | undefined): IncrementedBalances | undefined {
  const settings = criteria?.predeterminedBalances?.incrementedBalances;
  return settings?.allowAmountScaling ? settings : undefined;
}

/** Whether the approval, and not the initiator, decides how much one use moves. */
export function fixesAmount(criteria: Criteria | undefined): boolean {
  if (!isPredetermined(criteria?.predeterminedBalances)) return false;
  const scaling = scalingOf(criteria);
  return !scaling || isRealLimit(scaling.maxScalingMultiplier);
}

export type Gate = 'proof' | 'signature' | 'vote' | 'ownership' | 'store' | 'contract';

/** The conditions that can keep a stranger out. Holding nothing and a vote that needs no voter do not count. */
export function gatesOf(criteria: Criteria | undefined): Gate[] {
  if (!criteria) return [];
  const gates: Gate[] = [];
  if (criteria.merkleChallenges.length > 0) gates.push('proof');
  if (criteria.ethSignatureChallenges.length > 0) gates.push('signature');
  if (criteria.votingChallenges.some(({ quorumThreshold }) => quorumThreshold > 0n)) gates.push('vote');
  if (criteria.mustOwnTokens.some(({ amountRange }) => amountRange?.start)) gates.push('ownership');
  if (criteria.dynamicStoreChallenges.length > 0) gates.push('store');
  const { mustBeEvmContract, mustBeLiquidityPool } = criteria.initiatorChecks ?? {};
  if (criteria.evmQueryChallenges.length > 0 || mustBeEvmContract || mustBeLiquidityPool) gates.push('contract');
  return gates;
}
