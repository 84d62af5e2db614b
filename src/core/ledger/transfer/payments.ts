/** The coins that approvals move, with royalties and the protocol fee. */
import { COMMUNITY_POOL_ADDRESS, isAddress, MINT } from '../../protocol/addresses.js';
import { COINS } from '../../protocol/coins.js';
import type { Coin, CoinTransfer } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { assertCountable } from '../bank.js';
import { CODES } from '../codes.js';
import type { ApprovalUse } from '../conditions/use.js';
import { COSTS } from '../effort.js';
import { ALIAS_PREFIX, parseAliasDenom } from '../paths.js';
import { type Obstacle, Refused, refuse } from '../refusals.js';
import type { StateReader } from '../tables.js';
import type { Leg, Match, Request } from './types.js';

const BASIS_POINTS = 10_000n;
const FEE_DIVISOR = 1000n;
const MAINNET_DENOMS = COINS.map(({ denom }) => denom);

/** What the initiator pays the community pool, on top, for the coins of one denom that a leg's approvals move. */
export function protocolFee(amount: bigint): bigint {
  return amount / FEE_DIVISOR;
}

/** Makes an approval's payments, and gives the coins that moved. After an obstacle, the caller must roll back. */
export function makePayments(request: Request, use: ApprovalUse, scale: bigint): Coin[] | Obstacle {
  const payments = use.approval.approvalCriteria?.coinTransfers ?? [];
  if (payments.length === 0) return [];
  const obstacle = unpayable(request, payments);
  if (obstacle) return obstacle;
  try {
    return payments.flatMap((payment) => payment.coins.map((coin) => pay(request, payment, coin, scale)));
  } catch (stop) {
    if (!(stop instanceof Refused) || stop.refusal.code === CODES.panic.code) throw stop;
    const { message, fix } = stop.refusal;
    return () => ({ cause: `has a payment that fails. ${message.replace(/\.$/, '')}`, fix });
  }
}

export function chargeProtocolFee(leg: Leg, matches: readonly Match[]): void {
  const totals = new Map<string, bigint>();
  for (const { paid } of matches) {
    for (const { denom, amount } of paid) totals.set(denom, (totals.get(denom) ?? 0n) + amount);
  }
  for (const denom of [...totals.keys()].sort()) {
    const amount = protocolFee(totals.get(denom) ?? 0n);
    if (amount > 0n) leg.pay(leg.tx, leg.initiator, COMMUNITY_POOL_ADDRESS, { denom, amount }, 'protocolFee');
  }
}

function pay({ leg, approver, settings }: Request, payment: CoinTransfer, price: Coin, scale: bigint): Coin {
  const { tx, initiator, collection } = leg;
  const { denom } = price;
  const amount = price.amount * scale;
  tx.effort.spend(COSTS.payment);
  if (amount < 0n) refuse(CODES.panic, 'An approval pays a negative amount.', 'Have the approval corrected.');
  assertCountable(amount);
  const payer = payment.overrideFromWithApproverAddress ? approver || collection.mintEscrowAddress : initiator;
  const named = payment.to === MINT ? collection.mintEscrowAddress : payment.to;
  const payee = payment.overrideToWithInitiator ? initiator : named;
  const { percentage = 0n, payoutAddress = '' } = settings?.userRoyalties ?? {};
  assertCountable(amount * percentage);
  const royalty = (amount * percentage) / BASIS_POINTS;
  if (royalty > 0n) leg.pay(tx, payer, payoutAddress, { denom, amount: royalty }, 'royalty');
  if (amount > royalty) leg.pay(tx, payer, payee, { denom, amount: amount - royalty }, 'payment');
  return { denom, amount };
}

function unpayable({ leg, settings }: Request, payments: readonly CoinTransfer[]): Obstacle | undefined {
  const broken =
    (cause: string, fix = 'Use another approval, or have this one corrected.'): Obstacle =>
    () => ({ cause, fix });
  if (settings?.disableUserCoinTransfers) {
    return broken("moves coins, which the collection's approval does not let holders' approvals do");
  }
  const { percentage = 0n, payoutAddress = '' } = settings?.userRoyalties ?? {};
  if (percentage > BASIS_POINTS || (percentage > 0n && !isAddress(payoutAddress))) {
    const fix = `The manager must set userRoyalties to at most ${BASIS_POINTS}, with a payoutAddress.`;
    return broken("moves coins, and the collection's royalty on them cannot be paid", fix);
  }
  if (payments.some(({ coins }) => coins.length === 0)) return broken('has a coin transfer with no coins');
  for (const { denom } of payments.flatMap(({ coins }) => coins)) {
    if (settings?.allowedDenoms.length && !settings.allowedDenoms.includes(denom)) {
      return broken(`pays in ${quote(denom)}, which the collection's approval does not allow`);
    }
    if (parseAliasDenom(denom)?.collectionId === leg.collection.collectionId) {
      return broken(`pays in ${quote(denom)}, an alias of the very tokens that it moves`);
    }
    if (!isAllowedDenom(leg.tx, denom))
      return broken(`pays in ${quote(denom)}, which the chain does not allow in approvals`);
  }
  return undefined;
}

/** Whether governance lets approvals move a denom. An empty list allows any. */
export function isAllowedDenom(state: StateReader, denom: string): boolean {
  if (denom.startsWith(ALIAS_PREFIX)) return true;
  const allowed = state.get('params', [])?.allowed_denoms ?? MAINNET_DENOMS;
  return allowed.length === 0 || allowed.includes(denom);
}
