/** Turns a request into its one deployment: a new one, the one there is, or a failed one begun again. */
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { type Draft, draftIdOf } from '../input/drafts.js';
import { fingerprint } from '../protocol/hash.js';
import { quote } from '../text/quote.js';
import { type Deployment, type DeploymentView, STEPS, storedMessages } from './deployment.js';
import { Job } from './job.js';
import { type SignerOptions, signsOutside } from './options.js';
import { openRegistry, openRegistryOrOffline, Registry } from './registry.js';
import { signerFor } from './signers/index.js';
import { advance, inTurn } from './workflow.js';

export interface DeployRequest {
  readonly draft: Draft;
  readonly options: SignerOptions;
  /** The codes of the critical findings that the user accepts. */
  readonly acknowledge: readonly string[];
  /** Tells this deployment from others of the same draft. */
  readonly idempotencyKey?: string | undefined;
}

const WARNINGS = {
  already_deployed:
    'This was deployed before, so nothing was sent now. To do the same once more, give a new idempotencyKey.',
  signer_kept:
    'Its first signer may have sent this already, so it was not signed anew. If you know that it was not sent, give a new idempotencyKey.',
  earlier_request_void: 'This replaces an earlier request to sign. Do not sign or send that one too.',
  node_not_asked:
    "No node was heard, so this was not tried against the chain's state, and an earlier deployment of it would go unnoticed.",
};

export async function startDeployment(context: Context, request: DeployRequest): Promise<DeploymentView> {
  const registry = await registryFor(context, request.options);
  const fresh = newDeployment(context, request);
  return inTurn(context, registry, fresh.id, async () => {
    const earlier = await registry.find(fresh.id);
    if (earlier && earlier.draft !== fresh.draft && (earlier.status !== 'Failed' || earlier.earlierTxHashes)) {
      throw keyInUse(request, earlier);
    }
    const begins = !earlier || (await beginsAgain(new Job(context, registry, earlier), fresh));
    const job = new Job(context, registry, begins ? afresh(fresh, earlier) : earlier);
    if (begins) await job.save({});
    await advance(job);
    return job.deployment;
  });
}

export function deploymentIdOf({ tenant }: Context, name: string | { idempotencyKey: string }): string {
  return `deploy_${fingerprint([tenant, name], 20)}`;
}

export function nextAttempt({ attempt, error }: Deployment): number {
  return attempt + (error?.code === 'broadcast_failed' ? 1 : 0);
}

async function registryFor(context: Context, options: SignerOptions): Promise<Registry> {
  if (!signsOutside(options)) return openRegistry(context);
  if (options.message !== undefined) return new Registry(context, undefined);
  const staysOffline = options.noFetch && context.settings.network !== 'sandbox';
  const registry = staysOffline ? new Registry(context, undefined) : await openRegistryOrOffline(context);
  if (registry.chainScope === undefined) warn(context, 'node_not_asked');
  return registry;
}

function newDeployment(context: Context, { draft, options, acknowledge, idempotencyKey }: DeployRequest): Deployment {
  const draftId = draftIdOf(draft);
  return {
    id: deploymentIdOf(context, idempotencyKey === undefined ? draftId : { idempotencyKey }),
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

async function beginsAgain(job: Job, fresh: Deployment): Promise<boolean> {
  const { context, deployment: earlier } = job;
  if (earlier.status === 'Failed') return true;
  if (earlier.status === 'Completed') {
    warn(context, 'already_deployed');
    return false;
  }
  const sameOptions = fingerprint(earlier.options) === fingerprint(fresh.options);
  if (STEPS.indexOf(earlier.currentStep) < STEPS.indexOf('GenerateTransaction')) return !sameOptions;
  const letsGo = await (await signerFor(earlier.options)).letsGo(job, sameOptions);
  if (!sameOptions && !letsGo) warn(context, 'signer_kept');
  if (!sameOptions && letsGo && signsOutside(earlier.options)) warn(context, 'earlier_request_void');
  return letsGo;
}

/** A new try keeps only what still binds it: used outbox keys, a burner that may hold coins, and parts that were sent. */
function afresh(fresh: Deployment, earlier: Deployment | undefined): Deployment {
  if (!earlier) return fresh;
  const { burner, earlierTxHashes, messages, collectionId, storeId, baseUri, codeUri } = earlier;
  const sent = { earlierTxHashes, messages, collectionId, storeId, baseUri, codeUri };
  return {
    ...fresh,
    attempt: nextAttempt(earlier),
    ...(fresh.options.signer === 'burner' && { burner }),
    ...(earlierTxHashes && { ...sent, currentStep: 'GenerateTransaction' }),
  };
}

function warn(context: Context, code: keyof typeof WARNINGS): void {
  context.warn({ code, message: WARNINGS[code] });
}

function keyInUse({ idempotencyKey = '' }: DeployRequest, { id }: Deployment): BadgesmithError {
  const message = `idempotencyKey: ${quote(idempotencyKey)} belongs to ${id}, which has other messages.`;
  return new BadgesmithError('idempotency_conflict', message, {
    path: 'idempotencyKey',
    hint: 'To follow that one, call deploy_status. For a new action, use a new key.',
  });
}
