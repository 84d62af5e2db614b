/** The state machine. Each step's end is stored before the next begins, so any process can carry on after a crash. */
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import {
  type Deployment,
  type DeploymentView,
  failureFrom,
  isOver,
  STEPS,
  type StepName,
  viewOf,
} from './deployment.js';
import { isPassing, Job, type Step, waitFor } from './job.js';
import { discardContent, uploadCode, uploadMetadata } from './metadata/steps.js';
import { claimTransaction } from './receipts.js';
import { type Registry, registryOf } from './registry.js';
import { signerFor } from './signers/index.js';
import { validate } from './validate.js';

/** Long enough to outlast the lock of a process that was killed. */
const LOCK_WAIT_MS = 20_000;

const CARRY_ON = 'Call deploy_status to carry on.';

const RUN: Readonly<Record<StepName, Step>> = {
  Validate: validate,
  UploadMetadata: uploadMetadata,
  UploadCode: uploadCode,
  GenerateTransaction: async (job) => (await signerFor(job.deployment.options)).generate(job),
  AwaitTransaction: async (job) => (await signerFor(job.deployment.options)).follow(job),
  async RecordTransaction(job) {
    await claimTransaction(job);
    await discardContent(job);
    return { content: undefined };
  },
};

/** Runs steps until the deployment is over or has to wait. */
export async function advance(job: Job): Promise<void> {
  while (!isOver(job.deployment)) {
    const { currentStep } = job.deployment;
    job.context.progress(`Deploying: ${currentStep}`);
    const ending = await RUN[currentStep](job).catch(endingOf);
    if ('status' in ending) {
      await job.save({ needsApproval: undefined, ...ending });
      if (ending.status === 'Failed') await discardContent(job);
      return;
    }
    const following = ending.currentStep ?? stepAfter(job.deployment);
    const status = following ? 'InProgress' : 'Completed';
    await job.save({
      status,
      currentStep: following ?? currentStep,
      next: undefined,
      needsApproval: undefined,
      ...ending,
    });
  }
}

/** Carries a deployment on from wherever it stopped. */
export async function resumeDeployment(context: Context, id: string): Promise<DeploymentView> {
  const registry = await registryOf(context, id);
  const stored = await registry.require(id);
  if (isOver(stored)) return viewOf(stored);
  return inTurn(context, registry, stored.id, async () => {
    const job = new Job(context, registry, await registry.require(id));

    await advance(job);
    return job.deployment;
  });
}

/** Does `work` under the deployment's lock. While another call has it, the answer is the deployment as it stands. */
export async function inTurn(
  context: Context,
  registry: Registry,
  id: string,
  work: () => Promise<Deployment>,
): Promise<DeploymentView> {
  const waitMs = Math.max(0, Math.min(LOCK_WAIT_MS, (context.deadline - context.now()) / 2));
  try {
    return viewOf(await registry.inTurn(id, waitMs, work));
  } catch (error) {
    const held = error instanceof BadgesmithError && error.code === 'busy' ? await registry.find(id) : undefined;
    if (!held) throw error;
    return viewOf(isOver(held) ? held : { ...held, next: 'Another call is at work on it. Call deploy_status again.' });
  }
}

function endingOf(error: unknown): Pick<Deployment, 'status' | 'error' | 'next' | 'needsApproval'> {
  if (!(error instanceof BadgesmithError)) throw error;
  if (error.code === 'approval_required') return { ...waitFor(`${error.message}\n${error.hint}`), needsApproval: true };
  if (error.code === 'out_of_time') return { status: 'InProgress', next: `${error.message} ${CARRY_ON}` };
  if (isPassing(error)) {
    return waitFor(`${error.message} ${CARRY_ON}`);
  }
  return { status: 'Failed', error: failureFrom(error), next: undefined };
}

function stepAfter({ currentStep, attachments }: Deployment): StepName | undefined {
  const steps = STEPS.filter((step) => step !== 'UploadCode' || attachments.nft?.kind === 'generative');
  return steps[steps.indexOf(currentStep) + 1];
}
