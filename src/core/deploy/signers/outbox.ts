/** What the signers that hold a key have in common: the outbox signs once, and the deployment notes what came of it. */
import type { Context } from '../../context.js';
import { signerOf } from '../../protocol/messages.js';
import type { SigningKey } from '../../signing/keys.js';
import { isKeyUsed, type Sent, sendOnce, type Terms } from '../../signing/outbox.js';
import type { Job, Step } from '../job.js';
import type { SignerOptions } from '../options.js';
import { awaitingBlock, outcomeOf } from '../receipts.js';

/** Does not wait for a block, so that the hash is on record while AwaitTransaction does. */
export async function send(job: Job, key?: SigningKey): ReturnType<Step> {
  const { txHash } = await order(job, key, job.context.now());
  return { txHash };
}

export async function followSend(job: Job, key?: SigningKey): ReturnType<Step> {
  const sent = await order(job, key);
  // The outbox signs again when it has proved that a transaction can never land.
  if (sent.txHash !== job.deployment.txHash) await job.save({ txHash: sent.txHash });
  return sent.status === 'pending' ? awaitingBlock(sent.txHash) : outcomeOf(sent);
}

/** The outbox is asked, since a crash may have kept its answer from the deployment. */
export function hasSigned(job: Job): Promise<boolean> {
  const [address = ''] = job.messages.map(signerOf);
  return isKeyUsed(job.context, address, outboxKey(job));
}

/** Zero, like nothing, asks for an estimate. */
export async function termsOf(context: Context, options: SignerOptions): Promise<Terms> {
  const [gas, amount] = [BigInt(options.gas ?? 0), BigInt(options.fee ?? 0)];
  if (amount === 0n) return { gas: gas || undefined };
  const denom = options.feeDenom ?? (await (await context.chain()).feeRules()).denom;
  return { gas: gas || undefined, fee: { denom, amount } };
}

async function order(job: Job, key: SigningKey | undefined, waitUntil?: number): Promise<Sent> {
  const { context, deployment, messages } = job;
  const { id, options } = deployment;
  return sendOnce(context, {
    idempotencyKey: outboxKey(job),
    request: deployment.draft,
    summary: `deploy ${[...new Set(messages.map(({ type }) => type))].join(', ')}`,
    labels: { deploymentId: id },
    messages: async () => messages,
    key,
    waitUntil,
    ...(await termsOf(context, options)),
  });
}

function outboxKey({ deployment: { id, attempt } }: Job): string {
  return `${id}/${attempt}`;
}
