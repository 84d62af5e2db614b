import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { executeTransaction } from '../ledger/execute.js';
import type { Msg } from '../protocol/messages.js';
import { RefusedError } from '../signing/refusals.js';

/** Throws if the chain's rules refuse the messages now. Unlike `rehearse`, it needs no funded signer. */
export async function tryOnLedger(context: Context, messages: readonly Msg[]): Promise<void> {
  const chain = (await context.chain()).until(context.deadline);
  const [{ chainId }, time] = await Promise.all([chain.identity(), chain.now()]);
  const result = await new StateCopy(chain).run((state) => executeTransaction(state, { time, chainId }, messages));
  if (result.outcome === 'failure') throw new RefusedError(result.refusal, result.refusal.fix);
}

/** A burner is not there yet to pay the escrow, so its creation is tried without that. */
export function withoutEscrow(messages: readonly Msg[]): Msg[] {
  return messages.map((msg) => ({ ...msg, value: { ...msg.value, mintEscrowCoinsToTransfer: [] } }) as Msg);
}
