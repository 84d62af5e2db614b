import type { Context } from '../context.js';
import { AccountBook, outcomeOf, statusOf } from './account-book.js';
import type { RecentSend } from './outbox.js';

export async function listSends(
  context: Context,
  address: string,
  labels: Readonly<Record<string, string>>,
): Promise<RecentSend[]> {
  const chain = (await context.chain()).until(context.deadline);
  const { flight, recent } = await new AccountBook(context.store, (await chain.identity()).scope, address).read();
  // It may have landed since the call that sent it stopped waiting.
  const receipt = flight && (await chain.receipt(flight.send.txHash));
  const latest = flight ? [{ ...flight.send, status: statusOf({ outcome: receipt && outcomeOf(receipt) }) }] : [];
  return [...latest, ...recent]
    .filter((send) => Object.entries(labels).every(([name, value]) => send.labels[name] === value))
    .map(({ idempotencyKey, txHash, status, summary, labels, time }) => ({
      idempotencyKey,
      txHash,
      status,
      summary,
      labels,
      time: BigInt(time),
    }));
}

export async function hasSend(context: Context, address: string, idempotencyKey: string): Promise<boolean> {
  const { scope } = await (await context.chain()).identity();
  return (await new AccountBook(context.store, scope, address).find(idempotencyKey)) !== undefined;
}
