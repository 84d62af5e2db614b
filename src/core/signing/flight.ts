/** Follows a signed transaction to its end. Only its stored bytes are ever sent, so it cannot happen twice. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Chain, type ChainError, isSdkError } from '../chain/chain.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import type { AccountBook, Flight, Send } from './account-book.js';
import { NotSent } from './refusals.js';

const SHORTEST_POLL_MS = 100;
const LONGEST_POLL_MS = 2000;
const RESEND_MS = 3000;

/** One account's turn at the chain. */
export interface Desk {
  readonly context: Context;
  readonly chain: Chain;
  readonly book: AccountBook;
}

/** `open` is still in flight. `dead` can never land, and has left the book. */
export type Ending = Send | 'open' | 'dead';

/** Stores a newly signed transaction, then sends it. A refusal comes back only if it is certain to be final. */
export async function launch(desk: Desk, flight: Flight, waitUntil: number): Promise<Ending | { refusal: ChainError }> {
  if (!(await desk.book.launch(flight))) throw new NotSent("another process took the account's turn");
  const refusal = await broadcast(desk, flight);
  // A node also says these of bytes that it has taken already, as when a proxy sent them twice.
  if (!refusal || isSdkError(refusal, 'wrongSequence', 'mempoolFull')) {
    return follow(desk, flight, waitUntil, RESEND_MS);
  }
  await desk.book.abandon(flight);
  return { refusal };
}

/** Looks at least once. A node that does not answer leaves the transaction open: that is not a failure. */
export async function follow(desk: Desk, flight: Flight, waitUntil: number, firstResendMs = 0): Promise<Ending> {
  const { context } = desk;
  // A monotonic clock, so that the wait ends even if the wall clock is set back.
  const started = performance.now();
  const waited = (): number => performance.now() - started;
  const patienceMs = waitUntil - context.now();
  let resendMs = firstResendMs;
  for (let polls = 0; ; polls++) {
    let ending = await look(desk, flight);
    if (ending === 'open' && waited() >= resendMs) {
      resendMs = waited() + RESEND_MS;
      await broadcast(desk, flight);
      ending = await look(desk, flight);
    }
    // Often at first, so that the next in the queue makes the next block; less often the longer it takes.
    const pauseMs = Math.min(Math.max(waited() / 6, SHORTEST_POLL_MS), LONGEST_POLL_MS);
    if (ending !== 'open' || waited() + pauseMs >= patienceMs) return ending;
    if (polls === 0) context.progress(`Waiting for transaction ${flight.send.txHash} to be in a block`);
    await sleep(pauseMs);
  }
}

async function look({ chain, book }: Desk, flight: Flight): Promise<Ending> {
  const fate = await chain.trace(book.trailOf(flight.send)).catch(ifUnanswered('open' as const));
  if (fate === 'open') return fate;
  if (fate === 'dead') return book.abandon(flight).then(() => fate);
  const time = await chain.now().catch(ifUnanswered(undefined));
  return time === undefined ? 'open' : book.land(flight, fate === 'untraceable' ? undefined : fate, time);
}

function broadcast({ chain }: Desk, { bytes }: Flight): Promise<ChainError | undefined> {
  return chain.broadcast(Buffer.from(bytes, 'base64')).catch(ifUnanswered(undefined));
}

export function ifUnanswered<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof BadgesmithError && /^(?:node_|wrong_chain$)/.test(error.code)) return fallback;
    throw error;
  };
}
