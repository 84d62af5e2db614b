/** Waiting that a caller may ask for, beyond the steps themselves. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { requestApi } from '../indexer/api.js';
import type { JsonObject } from '../text/json.js';
import type { DeploymentView } from './deployment.js';
import { resumeDeployment } from './workflow.js';

const POLL_MS = 2000;
const FIRST_POLL_MS = 250;

export interface Patience {
  readonly ms: number;
  /** Whether there is still something to wait for. */
  readonly while: (view: DeploymentView) => boolean;
  /** The context of each look. By default all share the call's deadline. */
  readonly renew?: () => Context;
}

/** Carries a deployment on, again and again. */
export async function keepResuming(
  context: Context,
  first: DeploymentView,
  patience: Patience,
): Promise<DeploymentView> {
  let view = first;
  await poll(patience.ms, async (attempt) => {
    if (attempt > 1 && view.deploymentId) {
      view = await resumeDeployment({ ...(patience.renew?.() ?? context), progress: () => {} }, view.deploymentId);
    }
    return !patience.while(view);
  });
  return view;
}

/** Waits until the hosted API shows what a completed deployment made. */
export async function waitForIndexer(
  context: Context,
  { status, collectionId, storeId }: DeploymentView,
  ms: number,
): Promise<JsonObject> {
  if (status !== 'Completed')
    return { ok: false, lastStatus: `The deployment is ${status}, so nothing was looked for.` };
  const id = collectionId ?? storeId;
  if (id === undefined) return { ok: false, lastStatus: 'The transaction made nothing that the indexer lists by id.' };
  const [entity, route] = collectionId ? ['collection', 'collection'] : ['dynamic-store', 'onChainDynamicStore'];
  const { network, apiUrl } = context.settings;
  if (network === 'sandbox' && !apiUrl) return { entity, id, attempts: 0, elapsedMs: 0, ok: true, body: null };

  const started = context.now();
  let [attempts, last] = [0, {} as JsonObject];
  context.progress(`Waiting for the indexer to show ${entity} ${id}`);
  await poll(ms, async (attempt) => {
    attempts = attempt;
    last = await lookUp({ ...context, deadline: started + ms }, `/${route}/${id}`);
    return last.ok === true || last.lastStatus === 401 || last.lastStatus === 402;
  });
  return { entity, id, attempts, elapsedMs: context.now() - started, ...last };
}

async function lookUp(context: Context, path: string): Promise<JsonObject> {
  try {
    const { status, body } = await requestApi(context, { path });
    return status === 200 ? { ok: true, body } : { ok: false, lastStatus: status };
  } catch (error) {
    if (error instanceof BadgesmithError) return { ok: false, lastStatus: error.message };
    throw error;
  }
}

async function poll(ms: number, isDone: (attempt: number) => Promise<boolean>): Promise<void> {
  const giveUpAt = performance.now() + ms;
  for (let attempt = 1; !(await isDone(attempt)) && performance.now() < giveUpAt; attempt++) {
    await sleep(Math.max(0, Math.min(FIRST_POLL_MS * attempt, POLL_MS, giveUpAt - performance.now())));
  }
}
