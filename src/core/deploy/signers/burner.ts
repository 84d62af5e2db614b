/** Deploys with a burner. Its file is written before each step that cannot be undone. */
import { BadgesmithError, invalidInput } from '../../errors.js';
import { formatCoin } from '../../protocol/amounts.js';
import { MESSAGE_TYPES, signerOf, withSigner } from '../../protocol/messages.js';
import type { Coin } from '../../protocol/schema/index.js';
import { feeFor } from '../../signing/fees.js';
import { listOf } from '../../text/quote.js';
import { askFaucet, assertOnThisNetwork, coinsOf, createBurner, keyOf, sweepCommand } from '../burners/burner.js';
import { type Burner, findBurner, updateBurner } from '../burners/shelf.js';
import { storedMessages } from '../deployment.js';
import { isPassing, type Job, type Step, waitFor } from '../job.js';
import { fundingOf } from '../options.js';
import { tryOnLedger, withoutEscrow } from '../trial.js';
import { followSend, send } from './outbox.js';
import type { Signer } from './signer.js';

/** Ample for a creation. What is left over can be swept. */
const SUGGESTED_GAS = 2_000_000n;

export const signer: Signer = {
  async preflight({ context, deployment }, messages) {
    const { reuse, manager } = deployment.options;
    const reused = reuse === undefined ? undefined : await findBurner(context, reuse, 'reuse');
    if (reused) assertOnThisNetwork(context, reused);
    if (reused && reused.file.address === manager) {
      throw invalidInput('manager', 'it is the burner itself.', 'Give the address of your own wallet.');
    }
    await tryOnLedger(context, withoutEscrow(messages));
  },
  async generate(job) {
    const burner = await attach(job);
    if (burner.file.status === 'pending' && !(await isFunded(job, burner))) return pause(job, burner);
    await job.save({ handoff: undefined });
    return notingFailure(job, await updateBurner(job.context, burner, { status: 'funded', error: undefined }), send);
  },
  async follow(job) {
    const found = await burnerOf(job);
    const burner = await updateBurner(job.context, found, { status: 'broadcast', txHash: job.deployment.txHash });
    const ending = await notingFailure(job, burner, followSend);
    if ('collectionId' in ending) {
      await updateBurner(job.context, burner, { txHash: job.deployment.txHash, collectionId: ending.collectionId });
    }
    return ending;
  },
  letsGo: async ({ deployment: { burner, handoff } }, sameOptions) =>
    !sameOptions && (!burner || handoff?.output.paused === true),
};

/** Gives the deployment its burner, if it has none yet, and makes that the creator. */
async function attach(job: Job): Promise<Burner> {
  const { context, deployment, messages } = job;
  if (messages.map(signerOf)[0] === deployment.burner?.address) return burnerOf(job);
  const { reuse = deployment.options.new ? undefined : deployment.burner?.address, manager } = deployment.options;
  const chosen = reuse === undefined ? await createBurner(context) : await findBurner(context, reuse, 'reuse');
  const msgTypeUrl = messages[0] && MESSAGE_TYPES[messages[0].type].typeUrl;
  const burner = await updateBurner(context, chosen, {
    status: 'pending',
    error: undefined,
    manager,
    msgTypeUrl,
    deploymentId: deployment.id,
  });
  const { address } = burner.file;
  await job.save({
    burner: { address, recoveryPath: burner.path },
    messages: storedMessages(messages.map((msg) => withSigner(msg, address))),
  });
  return burner;
}

function burnerOf({ context, deployment }: Job): Promise<Burner> {
  return findBurner(context, deployment.burner?.address ?? '', 'burner');
}

/** Gas is free in the sandbox, so there a burner waits only for its escrow, or to rehearse funding by hand. */
async function isFunded(job: Job, { file }: Burner): Promise<boolean> {
  const { context, deployment } = job;
  const held = await coinsOf(context, file.address);
  const holds = ({ denom, amount }: Coin): boolean =>
    held.some((coin) => coin.denom === denom && coin.amount >= amount);
  const { denom } = await (await job.chain()).feeRules();
  const isFree = context.settings.network === 'sandbox' && fundingOf(context.settings, deployment.options) === 'faucet';
  return (isFree || holds({ denom, amount: 1n })) && escrowOf(job).every(holds);
}

async function pause(job: Job, { file: { address } }: Burner): ReturnType<Step> {
  const { context, deployment } = job;
  const hasFaucet =
    context.settings.network !== 'sandbox' && fundingOf(context.settings, deployment.options) === 'faucet';
  if (!deployment.handoff?.output.paused) {
    if (hasFaucet) await askFaucet(context, address);
    await job.save({ handoff: { output: { paused: true } } });
  }
  const fee = feeFor(SUGGESTED_GAS, await (await job.chain()).feeRules());
  const needs = listOf([
    `${fee.amount > 0n ? `about ${formatCoin(fee)}` : 'any BADGE'} for gas`,
    ...escrowOf(job).map(formatCoin),
  ]);
  return waitFor(`Send ${needs} to the burner ${address}. Then call deploy_status.`);
}

function escrowOf({ messages }: Job): Coin[] {
  return messages.flatMap(({ value }) => ('mintEscrowCoinsToTransfer' in value ? value.mintEscrowCoinsToTransfer : []));
}

async function notingFailure(job: Job, burner: Burner, step: typeof send): ReturnType<Step> {
  try {
    return await step(job, keyOf(burner));
  } catch (error) {
    if (!(error instanceof BadgesmithError) || isPassing(error)) throw error;
    const { address } = burner.file;
    await updateBurner(job.context, burner, { status: 'failed', error: error.message });
    const remedy = error.code === 'insufficient_gas' ? `Send more BADGE to ${address} and resume it.` : error.hint;
    const hint = `${remedy} Or sweep its coins back: ${sweepCommand(job.context, address)}`;
    throw new BadgesmithError(error.code, error.message, { path: error.path, hint });
  }
}
