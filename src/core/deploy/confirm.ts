import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { nodeRefusal } from '../signing/refusals.js';
import type { DeploymentView } from './deployment.js';
import { Job } from './job.js';
import { signsOutside } from './options.js';
import { openRegistry } from './registry.js';
import { findLanded, hashIfOwn, mismatchOf, noteReported, parseTxHash, wrongTransaction } from './signers/outside.js';
import { advance, inTurn } from './workflow.js';

export interface Confirmation {
  readonly deploymentId: string;
  readonly txHash?: string | undefined;
  /** A `TxRaw` in base64, which is then sent from here. */
  readonly signedTx?: string | undefined;
}

/** Ends a deployment that was signed elsewhere. A hash that is not its transaction's changes nothing. */
export async function confirmDeployment(context: Context, confirmation: Confirmation): Promise<DeploymentView> {
  const registry = await openRegistry(context);
  const { id } = await registry.require(confirmation.deploymentId);
  return inTurn(context, registry, id, async () => {
    const job = new Job(context, registry, await registry.require(id));
    const txHash = hashOf(job, confirmation);
    const { earlierTxHashes = [], handoff, txHash: known } = job.deployment;
    const isNews = ![known, ...earlierTxHashes].includes(txHash);
    if (isNews) assertWaiting(job, txHash);
    if (isNews || (confirmation.signedTx && !handoff?.signedTx && job.deployment.status === 'Pending')) {
      await report(job, txHash, confirmation.signedTx?.trim());
    }
    await advance(job);
    return job.deployment;
  });
}

function hashOf(job: Job, { txHash, signedTx }: Confirmation): string {
  const typed = txHash === undefined ? undefined : parseTxHash(txHash, 'txHash');
  if (signedTx === undefined) {
    if (typed) return typed;
    throw invalidInput('txHash', 'it is required.', 'Give txHash, or signedTx to have the transaction sent.');
  }
  const own = hashIfOwn(job, signedTx);
  if (own && (typed ?? own) === own) return own;
  const cause = own
    ? `its hash is ${own}, not the txHash given.`
    : "it is not a transaction of this deployment's messages.";
  throw invalidInput('signedTx', cause, 'Give the TxRaw, in base64, that was signed for this deployment.');
}

function assertWaiting({ deployment }: Job, txHash: string): void {
  const { status, options, handoff, currentStep } = deployment;
  if (status === 'Completed') throw wrongTransaction(txHash, `that was ${deployment.txHash}`);
  if (!signsOutside(options)) throw wrongTransaction(txHash, 'it sends its own, which deploy_status follows');
  if (!handoff || options.message !== undefined)
    throw wrongTransaction(txHash, `it has given out none to sign, and is at ${currentStep}`);
}

async function report(job: Job, txHash: string, signedTx: string | undefined): Promise<void> {
  const landed = await findLanded(job, txHash);
  const mismatch = landed && (await mismatchOf(job, landed));
  if (mismatch) throw mismatch;
  const before = job.deployment;
  await noteReported(job, txHash, { running: undefined, ...(signedTx && { signedTx }) });
  await job.save({ status: 'Pending', currentStep: 'AwaitTransaction', error: undefined });
  if (landed || !signedTx) return;

  // It is on record before it is sent, and taken off again only if the node turns it away and has no such transaction.
  const refusal = await (await job.chain()).broadcast(Buffer.from(signedTx, 'base64'));
  if (!refusal || (await findLanded(job, txHash))) return;
  await job.registry.save(before);
  throw await nodeRefusal(job.context, refusal);
}
