/** Questions about an approval's shape, from which standards are recognised. */

import type { Approval } from '../../ledger/approvals.js';
import { backingOf } from '../../ledger/paths.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { type CoinInfo, coinOf } from '../../protocol/coins.js';
import { larger, type Ranges, sameRanges, span } from '../../protocol/ranges.js';
import type { Balance, Coin, CoinTransfer, IncrementedBalances, TokenCollection } from '../../protocol/schema/index.js';
import type { JsonObject } from '../../text/json.js';
import { jsonObjectIn } from '../../text/quiet-json.js';

type Maybe = Approval | undefined;

export const mints = (approval: Approval): boolean => approval.fromListId === MINT;
export const burns = (approval: Approval): boolean => approval.toListId === BURN_ADDRESS;
export const paymentsOf = (approval: Maybe): readonly CoinTransfer[] => approval?.approvalCriteria?.coinTransfers ?? [];
export const usesOf = (approval: Maybe): bigint =>
  approval?.approvalCriteria?.maxNumTransfers?.overallMaxNumTransfers ?? 0n;
export const voterOf = (approval: Maybe): string | undefined =>
  approval?.approvalCriteria?.votingChallenges[0]?.voters[0]?.address;
export const scales = (approval: Maybe): boolean => incrementsOf(approval)?.allowAmountScaling === true;

export function incrementsOf(approval: Maybe): IncrementedBalances | undefined {
  return approval?.approvalCriteria?.predeterminedBalances?.incrementedBalances;
}

/** What its first use moves, where that is one amount. */
export function lotOf(approval: Maybe): Balance | undefined {
  return sole(incrementsOf(approval)?.startBalances ?? []);
}

/** Its payment, where it has exactly one, of one coin. */
export function paymentOf(approval: Maybe): (Omit<CoinTransfer, 'coins'> & Coin) | undefined {
  const payment = sole(paymentsOf(approval));
  const coin = payment && sole(payment.coins);
  if (!coin) return undefined;
  const { to, overrideFromWithApproverAddress, overrideToWithInitiator } = payment;
  return { to, overrideFromWithApproverAddress, overrideToWithInitiator, denom: coin.denom, amount: coin.amount };
}

/** Whether the approver pays whoever uses it. */
export function paysInitiator(approval: Maybe): boolean {
  const payment = paymentOf(approval);
  return Boolean(payment?.overrideFromWithApproverAddress && payment.overrideToWithInitiator);
}

export function overridesBoth(approval: Maybe): boolean {
  const criteria = approval?.approvalCriteria;
  return Boolean(criteria?.overridesFromOutgoingApprovals && criteria.overridesToIncomingApprovals);
}

/** Whether every use moves the same single token. */
export function movesOneToken(approval: Maybe): boolean {
  const [settings, lot] = [incrementsOf(approval), lotOf(approval)];
  if (!settings || lot?.amount !== 1n || soleId(lot.tokenIds) === undefined) return false;
  const { incrementTokenIdsBy, incrementOwnershipTimesBy, recurringOwnershipTimes, allowAmountScaling } = settings;
  return !(
    incrementTokenIdsBy ||
    incrementOwnershipTimesBy ||
    recurringOwnershipTimes?.intervalLength ||
    allowAmountScaling
  );
}

/** The last moment at which it can be used. */
export function endOf(approval: Maybe): bigint {
  return (approval?.transferTimes ?? []).reduce((last, { end }) => larger(last, end), 0n);
}

export function sole<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

export function soleId(tokenIds: Ranges): bigint | undefined {
  const range = sole(tokenIds);
  return range && range.start === range.end ? range.start : undefined;
}

export function allAlike(values: readonly unknown[]): boolean {
  return new Set(values).size <= 1;
}

type Requirements = Readonly<Record<string, unknown>>;

/** Of some requirements, each with whether it holds, those that do not. */
export function unmet(requirements: Requirements): string[] {
  return Object.keys(requirements).filter((requirement) => !requirements[requirement]);
}

export function tokenIdsUpTo(last: bigint, { validTokenIds }: TokenCollection): Requirements {
  return {
    [`Its valid token ids must be exactly ${last === 1n ? 1 : `1 to ${last}`}.`]: sameRanges(
      validTokenIds,
      span(1n, last),
    ),
  };
}

/** The coin of its first payment. */
export function paidIn(approval: Approval): CoinInfo {
  return coinOf(paymentsOf(approval)[0]?.coins[0]?.denom ?? '');
}

/** The coins that back a collection or that its approvals move. */
export function denomsOf(collection: TokenCollection): string[] {
  const paid = collection.collectionApprovals.flatMap(paymentsOf).flatMap(({ coins }) => coins);
  const backing = backingOf(collection)?.conversion?.sideA ?? [];
  return [...new Set([backing, paid].flat().map(({ denom }) => denom))];
}

/** All that one use pays, in the coin of its first payment. */
export function priceOf(approval: Approval): Coin {
  const { denom } = paidIn(approval);
  const coins = paymentsOf(approval).flatMap((payment) => payment.coins.filter((coin) => coin.denom === denom));
  return { denom, amount: coins.reduce((sum, { amount }) => sum + amount, 0n) };
}

/** The members of `customData`, which is free text and has none unless it is a JSON object. */
export function customDataOf(owner: { readonly customData: string } | undefined): JsonObject {
  return jsonObjectIn(owner?.customData ?? '') ?? {};
}
