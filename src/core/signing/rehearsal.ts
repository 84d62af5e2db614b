/** Tries a transaction before anything is signed: on the ledger, then on the node. */
import type { Chain, SignerState } from '../chain/chain.js';
import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { executeTransaction } from '../ledger/execute.js';
import type { TransactionResult } from '../ledger/outcome.js';
import { formatCoin } from '../protocol/amounts.js';
import { type Msg, signerOf } from '../protocol/messages.js';
import { smaller } from '../protocol/ranges.js';
import type { Coin } from '../protocol/schema/index.js';
import { AccountBook } from './account-book.js';
import { derivationHint } from './configured-key.js';
import { BLOCK_GAS, balanceOf, feeFor, simulate, withMargin } from './fees.js';
import { clear } from './guard/guard.js';
import type { PublicKey } from './keys.js';
import { refuseLostCoins } from './lost-coins.js';
import { nodeRefusal, RefusedError } from './refusals.js';
import { amountOf } from './tally.js';

export interface Terms {
  /** In place of the estimate. */
  readonly gas?: bigint;
  readonly fee?: Coin;
  /** The signer's, where it is known. */
  readonly publicKey?: PublicKey;
}

interface Costs {
  /** `unknown` only where a node has tried the transaction and taken it. */
  readonly result: Exclude<TransactionResult, { outcome: 'failure' }>;
  /** The gas limit. It and the fee are absent in the sandbox. */
  readonly gas?: bigint;
  readonly fee?: Coin;
}

export interface Rehearsal extends Costs {
  /** Whether the configured key would sign it only once a person has approved. */
  readonly needsApproval: boolean;
}

/** What the guard and the signer need from a rehearsal. */
export interface Trial extends Costs {
  readonly messages: readonly Msg[];
  readonly address: string;
  readonly signer: SignerState;
  readonly time: bigint;
  /** The state before the transaction. */
  readonly state: StateCopy;
}

export async function dryRun(context: Context, messages: readonly Msg[], terms: Terms): Promise<Rehearsal> {
  const chain = (await context.chain()).until(context.deadline);
  const trial = await tryOut(context, chain, messages, terms);
  const book = new AccountBook(context.store, (await chain.identity()).scope, trial.address);
  const { toApprove } = await clear(context, book, trial);
  return { result: trial.result, gas: trial.gas, fee: trial.fee, needsApproval: toApprove !== undefined };
}

export async function tryOut(context: Context, chain: Chain, messages: readonly Msg[], terms: Terms): Promise<Trial> {
  const address = soleSigner(messages);
  refuseLostCoins(messages);
  const [{ chainId }, time, signer] = await Promise.all([chain.identity(), chain.now(), chain.signerState(address)]);
  if (!signer) throw await unfunded(context, address, `${address} has never received coins, so it cannot sign.`);
  const state = new StateCopy(chain);
  const result = await state.run((reader) => executeTransaction(reader, { time, chainId }, messages));
  if (result.outcome === 'failure') throw new RefusedError(result.refusal, result.refusal.fix);
  const trial = { messages, address, signer, time, state, result };
  if (context.settings.network !== 'sandbox') return { ...trial, ...(await price(context, chain, trial, terms)) };
  if (result.outcome === 'success') return trial;
  throw new BadgesmithError('undecidable', `The sandbox cannot tell what this transaction does. ${result.reason}`, {
    hint: 'Only a node can decide it. Simulate it with BADGESMITH_NETWORK set to a real network.',
  });
}

async function price(context: Context, chain: Chain, trial: Trial, terms: Terms): Promise<{ gas: bigint; fee: Coin }> {
  const { messages, signer } = trial;
  const rules = await chain.feeRules();
  const leastFee = terms.fee ?? feeFor(1n, rules);
  await requireFunds(context, chain, trial, leastFee, terms.fee ? 'is' : 'is more than');
  const plan = { messages, sequence: signer.sequence, publicKey: terms.publicKey, fee: leastFee };
  const { gasUsed = 0n, error } = await simulate(chain, plan);
  if (error) throw await nodeRefusal(context, error, terms.publicKey);

  const gas = terms.gas ?? withMargin(gasUsed);
  if (gas > BLOCK_GAS) {
    const message = `The transaction asks for ${gas} gas, and a block holds ${BLOCK_GAS}.`;
    throw new BadgesmithError('too_large', message, { hint: 'Split it into smaller transactions.' });
  }
  if (gas < gasUsed) {
    throw invalidInput(
      'gas',
      `the transaction uses ${gasUsed}, more than ${gas}.`,
      'Leave it out to have it estimated.',
    );
  }
  const due = feeFor(gas, rules);
  const fee = terms.fee ?? due;
  if (fee.amount < due.amount || (fee.amount > 0n && fee.denom !== due.denom)) {
    const cause = `the node asks for ${formatCoin(due)} for ${gas} gas, not ${formatCoin(fee)}.`;
    throw invalidInput('fee', cause, 'Leave it out to have it worked out.');
  }
  await requireFunds(context, chain, trial, fee, 'is');
  return { gas, fee };
}

/** The fee is taken first, so it must be there before the messages run and still be spare after them. */
async function requireFunds(context: Context, chain: Chain, trial: Trial, fee: Coin, is: string): Promise<void> {
  if (fee.amount === 0n) return;
  const { address, result } = trial;
  const held = await balanceOf(chain, address, fee.denom);
  const writes = result.outcome === 'success' ? result.writes : [];
  const written = writes.find((row) => row.table === 'coins' && row.key[0] === address);
  const left = written?.table === 'coins' ? amountOf(written.value?.coins, fee.denom) : held;
  const spare = formatCoin({ denom: fee.denom, amount: smaller(left, held) });
  if (held >= fee.amount && left >= fee.amount) return;
  throw await unfunded(context, address, `The gas fee ${is} ${formatCoin(fee)}, and ${address} has ${spare} to spare.`);
}

async function unfunded(context: Context, address: string, message: string): Promise<BadgesmithError> {
  const isOwn = address === (await context.account())?.address;
  const hint = `Send some BADGE to ${address}, then try again.${isOwn ? await derivationHint(context) : ''}`;
  return new BadgesmithError('insufficient_gas', message, { hint });
}

function soleSigner(messages: readonly Msg[]): string {
  const [address, other] = new Set(messages.map(signerOf));
  if (address === undefined) throw invalidInput('messages', 'there are none.', 'Give at least one message.');
  if (other === undefined) return address;
  throw invalidInput('messages', 'they name more than one signer.', 'Send one transaction for each signer.');
}
