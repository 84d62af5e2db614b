/** Gas from a node's simulation, and the fee from its price. */
import { type Chain, type FeeRules, type GasEstimate, PRICE_SCALE, SDK_CODES } from '../chain/chain.js';
import type { Context } from '../context.js';
import type { Warning } from '../errors.js';
import { formatCoin } from '../protocol/amounts.js';
import { type Msg, signerOf } from '../protocol/messages.js';
import type { Coin } from '../protocol/schema/index.js';
import { meantDerivation } from './configured-key.js';
import { amountOf } from './tally.js';
import { buildTransaction, type TransactionPlan, transactionBytes } from './transaction.js';

export const BLOCK_GAS = 100_000_000n;
const MARGIN_PERCENT = 130n;
/** Enough for a vault withdrawal that also pays someone. */
const TYPICAL_GAS = 400_000n;
const TRANSACTIONS_IN_HAND = 5n;

export function withMargin(gasUsed: bigint): bigint {
  return (gasUsed * MARGIN_PERCENT + 99n) / 100n;
}

export function feeFor(gas: bigint, { denom, scaledPrice }: FeeRules): Coin {
  return { denom, amount: (gas * scaledPrice + PRICE_SCALE - 1n) / PRICE_SCALE };
}

export async function balanceOf(chain: Chain, address: string, denom: string): Promise<bigint> {
  return amountOf((await chain.read('coins', [address]))?.coins, denom);
}

/** Paying a fee costs gas itself, so give the plan one wherever the real transaction will have one. */
export async function simulate(chain: Chain, plan: Omit<TransactionPlan, 'gas'>): Promise<GasEstimate> {
  const attempt = (sequence: bigint): Promise<GasEstimate> =>
    chain.estimateGas(transactionBytes(buildTransaction({ ...plan, sequence, gas: BLOCK_GAS }), new Uint8Array()));
  const estimate = await attempt(plan.sequence);
  // A simulation counts the account's transactions in the mempool, which a query does not.
  const expected = /account sequence mismatch, expected (\d+)/.exec(estimate.error?.message ?? '')?.[1];
  if (!expected) return estimate;
  const second = await attempt(BigInt(expected));
  const stillMoving = second.error?.message.includes('account sequence mismatch');
  return second.error && stillMoving ? { error: { ...second.error, code: SDK_CODES.wrongSequence } } : second;
}

export async function verdictOn(context: Context, messages: readonly Msg[]): Promise<GasEstimate | undefined> {
  const chain = (await context.chain()).until(context.deadline);
  const address = messages[0] && signerOf(messages[0]);
  const signer = address && (await chain.signerState(address));
  if (!signer) return undefined;
  const token = feeFor(1n, await chain.feeRules());
  const fee = (await balanceOf(chain, address, token.denom)) >= token.amount ? token : undefined;
  return simulate(chain, { messages, sequence: signer.sequence, fee });
}

export async function shortageOf(context: Context, address: string): Promise<Warning | undefined> {
  const chain = (await context.chain()).until(context.deadline);
  const { denom, amount: each } = feeFor(TYPICAL_GAS, await chain.feeRules());
  const held = await balanceOf(chain, address, denom);
  if (held < each * TRANSACTIONS_IN_HAND) {
    const [has, costs] = [formatCoin({ denom, amount: held }), formatCoin({ denom, amount: each })];
    return gasLow(context, address, `has ${has} for gas, and a withdrawal costs about ${costs}`);
  }
  if (await chain.signerState(address)) return undefined;
  return gasLow(context, address, 'has never received coins, so it cannot sign');
}

async function gasLow(context: Context, address: string, cause: string): Promise<Warning> {
  const meant = address === (await context.account())?.address ? await meantDerivation(context) : undefined;
  return { code: 'gas_low', message: `${address} ${cause}. ${meant ?? 'Send it some BADGE.'}` };
}
