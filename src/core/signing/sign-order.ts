/** From an order to a signature: the rehearsal, the guard, the person. Nothing else signs with the configured key. */
import { type ChainIdentity, isSdkError } from '../chain/chain.js';
import { BadgesmithError } from '../errors.js';
import { signerOf } from '../protocol/messages.js';
import { quote } from '../text/quote.js';
import type { Flight, Send } from './account-book.js';
import { takeApproval } from './approvals.js';
import { derivationHint } from './configured-key.js';
import { type Desk, launch } from './flight.js';
import { clear } from './guard/guard.js';
import type { Charge } from './guard/verdict.js';
import type { SigningKey } from './keys.js';
import type { Order } from './outbox.js';
import { NotSent, nodeRefusal } from './refusals.js';
import { type Trial, tryOut } from './rehearsal.js';
import { storedCoins } from './tally.js';
import { signTransaction, transactionHash } from './transaction.js';

/** How many blocks a transaction stays good for. After them, one that was lost is known to be dead. */
const LIFETIME_BLOCKS = 500n;
/** How often to sign, when each transaction in turn is proven unable to land. */
const MAX_SIGNINGS = 3;

export interface Job extends Desk {
  readonly order: Order;
  readonly key: SigningKey;
  readonly identity: ChainIdentity;
  /** The fingerprint of the order's request. */
  readonly request: string;
  /** By the wall clock: when to stop waiting for a block, and for the account's turn. */
  readonly waitUntil: number;
  readonly lastTurnAt: number;
}

/** Call it in the account's turn, with nothing in flight. */
export async function signAndSend(job: Job): Promise<Send> {
  const { context, book, order, key, identity } = job;
  for (let signings = 1; signings <= MAX_SIGNINGS; signings++) {
    const trial = await rehearseOrder(job);
    const { toApprove: effect, ...charge } = await clear(context, book, trial);
    const height = await job.chain.height();
    const proposal = effect && { scope: identity.scope, summary: order.summary, trial, effect };
    const restoreApproval = proposal && (await takeApproval(context, proposal));

    const flight = sign(job, trial, charge, height);
    const ending = await launch(job, flight, job.waitUntil);
    if (ending === 'open') return flight.send;
    if (ending !== 'dead' && !('refusal' in ending)) return ending;

    await restoreApproval?.();
    // A node that does not tell its price beforehand has told it now.
    const mendable = ending === 'dead' || (isSdkError(ending.refusal, 'feeTooLow') && !order.fee && signings === 1);
    if (!mendable) throw await nodeRefusal(context, ending.refusal, key.publicKey);
  }
  throw new NotSent(`other software keeps sending from ${key.address}, and should have a key of its own`);
}

/** Spares a caller the wait behind a pending send where the guard will refuse anyway. */
export async function refuseIfForbidden(job: Job): Promise<void> {
  // What the chain refuses now it may take once that send has landed.
  const trial = await rehearseOrder(job).catch((error: unknown) => {
    if (error instanceof BadgesmithError) return undefined;
    throw error;
  });
  if (trial) await clear(job.context, job.book, trial);
}

async function rehearseOrder({ context, chain, order, key }: Job): Promise<Trial> {
  const messages = await order.messages();
  const stranger = messages.map(signerOf).find((signer) => signer !== key.address);
  if (stranger !== undefined) {
    const message = `A message must be signed by ${quote(stranger)}, but the key in use is that of ${key.address}.`;
    const hint = `Build it for ${key.address}, or use its signer's key.${await derivationHint(context)}`;
    throw new BadgesmithError('wrong_signer', message, { hint });
  }
  return tryOut(context, chain, messages, { gas: order.gas, fee: order.fee, publicKey: key.publicKey });
}

function sign({ order, key, identity, request }: Job, trial: Trial, charge: Charge, height: bigint): Flight {
  const { messages, signer, gas = 0n, fee, time } = trial;
  const timeoutHeight = height + LIFETIME_BLOCKS;
  const plan = { messages, sequence: signer.sequence, gas, fee, timeoutHeight };
  const bytes = signTransaction(plan, key, { chainId: identity.chainId, accountNumber: signer.accountNumber });
  return {
    send: {
      idempotencyKey: order.idempotencyKey,
      request,
      summary: order.summary,
      labels: { ...order.labels },
      time: time.toString(),
      txHash: transactionHash(bytes),
      sequence: signer.sequence.toString(),
      signedAtHeight: height.toString(),
      timeoutHeight: timeoutHeight.toString(),
    },
    bytes: Buffer.from(bytes).toString('base64'),
    spends: storedCoins(charge.spends),
    fees: storedCoins(charge.fees),
  };
}
