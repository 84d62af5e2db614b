/** Where one tenant's deployments on one chain are kept. */
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { defineRecords, type Records } from '../store/records.js';
import { quote } from '../text/quote.js';
import { Deployment, type DeploymentView, viewOf } from './deployment.js';

const deploymentRecords = defineRecords({ kind: 'deployments', format: 1, schema: Deployment });

/** How long a signer that can do without a node waits to hear from one. */
const PROBE_MS = 4000;

export class Registry {
  /** Undefined when no node was asked, or none answered. */
  readonly chainScope: string | undefined;
  readonly #own: Records<Deployment>;
  readonly #offline: Records<Deployment>;

  constructor({ store, tenant, settings }: Context, chainScope: string | undefined) {
    this.chainScope = chainScope;
    this.#offline = deploymentRecords(store, tenant, `offline-${settings.network}`);
    this.#own = chainScope === undefined ? this.#offline : deploymentRecords(store, tenant, chainScope);
  }

  /** One that was begun without a node belongs to the first chain on which it is carried on. */
  async find(id: string): Promise<Deployment | undefined> {
    return (await this.#own.get(id)) ?? this.#offline.get(id);
  }

  async require(typedId: string): Promise<Deployment> {
    const deployment = await this.find(typedId.trim());
    if (deployment) return deployment;
    throw new BadgesmithError('not_found', `deploymentId: there is no deployment ${quote(typedId)} on this network.`, {
      path: 'deploymentId',
      hint: 'Use the id exactly as deploy returned it, on the same network. Deploying the same draft again also finds it.',
    });
  }

  async save(deployment: Deployment): Promise<void> {
    await this.#own.put(deployment.id, deployment);
    if (this.#own !== this.#offline) await this.#offline.remove(deployment.id);
  }

  inTurn<T>(id: string, waitMs: number, work: () => Promise<T>): Promise<T> {
    return this.#own.withLock(id, work, { waitMs });
  }
}

export async function openRegistry(context: Context, until = context.deadline): Promise<Registry> {
  const { scope } = await (await context.chain()).until(until).identity();
  return new Registry(context, scope);
}

/** For work that can go on without a node. */
export function openRegistryOrOffline(context: Context): Promise<Registry> {
  return openRegistry(context, Math.min(context.deadline, context.now() + PROBE_MS)).catch((error: unknown) => {
    if (isNodeSilent(error)) return new Registry(context, undefined);
    throw error;
  });
}

/** The registry that holds a deployment, which needs no node if it was begun without one. */
export async function registryOf(context: Context, id: string): Promise<Registry> {
  const begunOffline = await new Registry(context, undefined).find(id.trim());
  return begunOffline ? openRegistryOrOffline(context) : openRegistry(context);
}

/** A deployment as it is stored. It does not carry it on, so it is fit for read-only mode. */
export async function readDeployment(context: Context, id: string): Promise<DeploymentView> {
  return viewOf(await (await registryOf(context, id)).require(id));
}

export function isNodeSilent(error: unknown): boolean {
  return error instanceof BadgesmithError && error.code.startsWith('node_');
}
