/** The outbox's rules: one transaction for each key, and one in flight for each account. */
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { fingerprint } from '../protocol/hash.js';
import { quote } from '../text/quote.js';
import { AccountBook, type Flight, outcomeOf, type Send, statusOf } from './account-book.js';
import { ApprovalRequired, askPerson } from './approvals.js';
import { configuredKey } from './configured-key.js';
import { follow, ifUnanswered } from './flight.js';
import type { Order, Sent } from './outbox.js';
import { NotSent } from './refusals.js';
import { type Job, refuseIfForbidden, signAndSend } from './sign-order.js';

const LONGEST_KEY = 200;
/** Left of the call's time, for storing the outcome and answering. */
const RESERVE_MS = 2000;
/** A turn that starts later than this before the deadline could sign, but not send. */
const SHORTEST_TURN_MS = 4000;

export async function dispatch(context: Context, order: Order): Promise<Sent> {
  const job = await openJob(context, order);
  const known = await findOwn(job);
  if (known && !known.inFlight) return report(await retrace(job, known.send), true);
  try {
    return await queue(job);
  } catch (error) {
    if (!(error instanceof ApprovalRequired)) throw error;
    // Outside the queue, so that a person's thinking holds up nobody. All is judged again afterwards.
    await askPerson(context, error);
    return queue(job);
  }
}

async function queue(job: Job): Promise<Sent> {
  try {
    return await job.book.inTurn(Math.max(job.lastTurnAt - job.context.now(), 0), () => takeTurn(job));
  } catch (error) {
    if (!(error instanceof BadgesmithError) || error.code !== 'busy') throw error;
    // Another call may hold the queue because it is waiting for this very transaction.
    const queued = await findOwn(job);
    if (queued) return report(queued.send, true);
    throw error instanceof NotSent ? error : new NotSent('earlier sends from this account are still in the queue');
  }
}

async function openJob(context: Context, order: Order): Promise<Job> {
  if (context.settings.readOnly) {
    throw new BadgesmithError('read_only', 'Nothing is signed while BADGESMITH_READ_ONLY is set.', {
      hint: 'Only the operator can lift that, in the settings.',
    });
  }
  if (order.idempotencyKey.trim() === '' || order.idempotencyKey.length > LONGEST_KEY) {
    const hint = 'Name this one action, such as "invoice-1042", and repeat the name only to retry it.';
    throw invalidInput('idempotencyKey', `it must have 1 to ${LONGEST_KEY} characters.`, hint);
  }
  const deadline = context.deadline - RESERVE_MS;
  const key = order.key ?? (await configuredKey(context));
  const chain = (await context.chain()).until(deadline);
  const identity = await chain.identity();
  const book = new AccountBook(context.store, identity.scope, key.address);
  const times = { waitUntil: Math.min(order.waitUntil ?? deadline, deadline), lastTurnAt: deadline - SHORTEST_TURN_MS };
  return { context, chain, book, order, key, identity, request: fingerprint(order.request ?? null), ...times };
}

async function findOwn({ book, order, request }: Job): ReturnType<AccountBook['find']> {
  const known = await book.find(order.idempotencyKey);
  if (!known || known.send.request === request) return known;
  const { summary, txHash } = known.send;
  throw new BadgesmithError(
    'idempotency_conflict',
    `idempotencyKey: ${quote(order.idempotencyKey)} was used with other arguments (${summary}; transaction ${txHash}).`,
    { path: 'idempotencyKey', hint: 'To retry that, repeat its arguments exactly. For a new action, use a new key.' },
  );
}

async function takeTurn(job: Job): Promise<Sent> {
  const known = await findOwn(job);
  if (known && !known.inFlight) return report(known.send, true);
  const { flight } = await job.book.read();
  if (flight && known) {
    const ending = await follow(job, flight, job.waitUntil);
    if (ending !== 'dead') return report(ending === 'open' ? flight.send : ending, true);
  } else if (flight) await waitBehind(job, flight);
  return report(await signAndSend(job), false);
}

async function waitBehind(job: Job, earlier: Flight): Promise<void> {
  if ((await follow(job, earlier, job.context.now())) !== 'open') return;
  await refuseIfForbidden(job);
  if ((await follow(job, earlier, job.lastTurnAt)) !== 'open') return;
  const { summary, txHash } = earlier.send;
  throw new NotSent(`an earlier send is still pending (${summary}; transaction ${txHash})`);
}

/** A send that one node could not trace may be known to the next. */
async function retrace({ chain }: Job, send: Send): Promise<Send> {
  const receipt = send.outcome ? undefined : await chain.receipt(send.txHash).catch(ifUnanswered(undefined));
  return receipt ? { ...send, outcome: outcomeOf(receipt) } : send;
}

function report(send: Send, repeated: boolean): Sent {
  return { status: statusOf(send), txHash: send.txHash, repeated, ...send.outcome };
}
