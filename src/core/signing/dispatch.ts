/** The outbox's rules: one transaction for each key, and one in flight for each account. */
import type { ChainIdentity } from '../chain/chain.js';
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { fingerprint } from '../protocol/hash.js';
import { signerOf } from '../protocol/messages.js';
import { quote } from '../text/quote.js';
import { AccountBook, type Flight, outcomeOf, type Send, statusOf } from './account-book.js';
import { configuredKey, derivationHint } from './configured-key.js';
import { type Desk, follow, ifUnanswered, launch } from './flight.js';
import type { SigningKey } from './keys.js';
import type { Order, Sent } from './outbox.js';
import { nodeRefusal } from './refusals.js';
import { type Trial, tryOut } from './rehearsal.js';
import { signTransaction, transactionHash } from './transaction.js';

const LONGEST_KEY = 200;
/** How many blocks a transaction stays good for. After them, one that was lost is known to be dead. */
const LIFETIME_BLOCKS = 500n;
/** How often to sign, when other software keeps taking the account's next sequence. */
const MAX_SIGNINGS = 3;
/** Left of the call's time, for storing the outcome and answering. */
const RESERVE_MS = 1000;

interface Job extends Desk {
  readonly order: Order;
  readonly key: SigningKey;
  readonly identity: ChainIdentity;
  readonly request: string;
  /** When to stop waiting for the account's turn. */
  readonly deadline: number;
}

export async function dispatch(context: Context, order: Order): Promise<Sent> {
  const job = await openJob(context, order);
  const known = await findOwn(job);
  if (known && !known.inFlight) return report(await retrace(job, known.send), true);
  try {
    return await job.book.inTurn(Math.max(job.deadline - context.now(), 0), () => takeTurn(job));
  } catch (error) {
    // Another call may hold the queue because it is waiting for this very transaction.
    const queued = error instanceof BadgesmithError && error.code === 'busy' ? await findOwn(job) : undefined;
    if (queued) return report(queued.send, true);
    throw error;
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
  return { context, chain, book, order, key, identity, deadline, request: fingerprint(order.request ?? null) };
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
  const { context, book, order, key } = job;
  const waitUntil = Math.min(order.waitUntil ?? job.deadline, job.deadline);
  const known = await findOwn(job);
  if (known && !known.inFlight) return report(known.send, true);

  const { flight } = await book.read();
  if (flight && known) {
    const ending = await follow(job, flight, waitUntil);
    if (ending !== 'dead') return report(ending === 'open' ? flight.send : ending, true);
  } else if (flight) await waitBehind(job, flight);

  for (let signings = 0; signings < MAX_SIGNINGS; signings++) {
    const signed = await sign(job, await prepare(job));
    const ending = await launch(job, signed, waitUntil);
    if (ending === 'dead') continue;
    if (ending === 'open') return report(signed.send, false);
    if ('refusal' in ending) throw await nodeRefusal(context, ending.refusal, key.publicKey);
    return report(ending, false);
  }
  throw new BadgesmithError('account_busy', `Other software keeps sending from ${key.address}. Nothing was spent.`, {
    hint: 'Repeat the same call. Give each agent a key of its own, or let them share one data folder.',
  });
}

async function waitBehind(job: Job, earlier: Flight): Promise<void> {
  if ((await follow(job, earlier, job.deadline)) !== 'open') return;
  const { summary, txHash } = earlier.send;
  throw new BadgesmithError(
    'earlier_send_pending',
    `Nothing was signed, because an earlier send is still pending (${summary}; transaction ${txHash}).`,
    { hint: 'Repeat the same call in a moment. Sends from one account go one at a time.' },
  );
}

async function prepare({ context, chain, order, key }: Job): Promise<Trial> {
  const messages = await order.messages();
  const stranger = messages.map(signerOf).find((signer) => signer !== key.address);
  if (stranger !== undefined) {
    const hint = `Build it for ${key.address}, or use its signer's key.`;
    const message = `A message must be signed by ${quote(stranger)}, but the key in use is that of ${key.address}.`;
    throw new BadgesmithError('wrong_signer', message, { hint: hint + (await derivationHint(context.settings)) });
  }
  return tryOut(context, chain, messages, { gas: order.gas, fee: order.fee, publicKey: key.publicKey });
}

async function sign({ chain, order, key, identity, request }: Job, trial: Trial): Promise<Flight> {
  const { messages, signer, gas = 0n, fee, time } = trial;
  const height = await chain.height();
  const timeoutHeight = height + LIFETIME_BLOCKS;
  const plan = { messages, sequence: signer.sequence, gas, fee, timeoutHeight };
  const bytes = signTransaction(plan, key, { chainId: identity.chainId, accountNumber: signer.accountNumber });
  const send = {
    idempotencyKey: order.idempotencyKey,
    request,
    summary: order.summary,
    labels: { ...order.labels },
    time: time.toString(),
    txHash: transactionHash(bytes),
    sequence: signer.sequence.toString(),
    signedAtHeight: height.toString(),
    timeoutHeight: timeoutHeight.toString(),
  };
  return { send, bytes: Buffer.from(bytes).toString('base64'), spends: [], fees: [] };
}

/** A send that one node could not trace may be known to the next. */
async function retrace({ chain }: Job, send: Send): Promise<Send> {
  const receipt = send.outcome ? undefined : await chain.receipt(send.txHash).catch(ifUnanswered(undefined));
  return receipt ? { ...send, outcome: outcomeOf(receipt) } : send;
}

function report(send: Send, repeated: boolean): Sent {
  return { status: statusOf(send), txHash: send.txHash, repeated, ...send.outcome };
}
