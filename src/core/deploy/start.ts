/** Turns a request into its one deployment: a new one, the one there is, or a failed one begun again. */
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { type Draft, draftIdOf } from '../input/drafts.js';
import { fingerprint } from '../protocol/hash.js';
import { quote } from '../text/quote.js';
import { type Deployment, type DeploymentView, storedMessages } from './deployment.js';
import { Job } from './job.js';
import type { SignerOptions } from './options.js';
import { openRegistry } from './registry.js';
import { advance, inTurn } from './workflow.js';

export interface DeployRequest {
  readonly draft: Draft;
  readonly options: SignerOptions;
  /** The codes of the critical findings that the user accepts. */
  readonly acknowledge: readonly string[];
  /** Tells this deployment from others of the same draft. */
  readonly idempotencyKey?: string | undefined;
}

export async function startDeployment(context: Context, request: DeployRequest): Promise<DeploymentView> {
  const registry = await openRegistry(context);
  const fresh = newDeployment(context, request);
  return inTurn(context, registry, fresh.id, async () => {
    const earlier = await registry.find(fresh.id);
    const job = new Job(context, registry, earlier ?? fresh);
    if (!earlier || earlier.status === 'Failed') await job.save(afresh(fresh, earlier));
    else if (earlier.draft !== fresh.draft) throw keyInUse(request, earlier);
    else if (earlier.status === 'Completed') context.warn(ALREADY_DEPLOYED);
    await advance(job);
    return job.deployment;
  });
}

const ALREADY_DEPLOYED = {
  code: 'already_deployed',
  message: 'This was deployed before, so nothing was sent now. To do the same once more, give a new idempotencyKey.',
};

function newDeployment(
  { tenant }: Context,
  { draft, options, acknowledge, idempotencyKey }: DeployRequest,
): Deployment {
  const draftId = draftIdOf(draft);
  return {
    id: `deploy_${fingerprint([tenant, idempotencyKey === undefined ? draftId : { idempotencyKey }], 20)}`,
    draft: draftId,
    status: 'InProgress',
    currentStep: 'Validate',
    messages: storedMessages(draft.messages),
    attachments: draft.attachments,
    options,
    acknowledged: [...acknowledge],
    attempt: 0,
  };
}

/** Every field of the earlier deployment is replaced, but those that still bind the next try. */
function afresh(fresh: Deployment, earlier: Deployment | undefined): Deployment {
  if (!earlier) return fresh;
  const cleared = Object.fromEntries(Object.keys(earlier).map((name) => [name, undefined]));
  return { ...cleared, ...fresh, attempt: earlier.attempt + (earlier.error?.code === 'broadcast_failed' ? 1 : 0) };
}

function keyInUse({ idempotencyKey = '' }: DeployRequest, { id }: Deployment): BadgesmithError {
  const message = `idempotencyKey: ${quote(idempotencyKey)} belongs to ${id}, which has other messages.`;
  return new BadgesmithError('idempotency_conflict', message, {
    path: 'idempotencyKey',
    hint: 'To follow that one, call deploy_status. For a new action, use a new key.',
  });
}
