/** The stage on which a life cycle plays, through real MCP clients: the sandbox here, and a real node in test/node. */
import { expect } from 'vitest';
import { parseAmount, toDecimal } from '../../src/core/protocol/amounts.js';
import { amountAt } from '../../src/core/protocol/balances.js';
import { coinBySymbol } from '../../src/core/protocol/coins.js';
import { answerRequest, openRequests } from '../../src/core/signing/approvals.js';
import { connect } from '../support/client.js';
import { sharedText } from '../support/shared.js';

type Connection = Awaited<ReturnType<typeof connect>>;

export interface Stage {
  /** A connection that signs as this role. */
  as(role: string): Promise<Connection>;
  /** Long enough for a few transactions, and short enough to wait out. */
  periodMs: number;
  waitUntil(time: number): Promise<void>;
  /** Asks the chain itself, where the sandbox's rules are not the chain. */
  confirmRefusal?(connection: Connection, input: unknown): Promise<void>;
}

const ROLES = ['owner', 'buyer', 'rival', 'verifier'] as const;
let deployments = 0;

class Person {
  readonly address: string;
  readonly #role: string;
  readonly #stage: Stage;

  constructor(stage: Stage, role: string, address: string) {
    this.#stage = stage;
    this.#role = role;
    this.address = address;
  }

  async call(tool: string, args: object) {
    return (await this.#stage.as(this.#role)).call(tool, args);
  }

  async data(tool: string, args: object) {
    return (await this.#stage.as(this.#role)).data(tool, args);
  }

  async deploy(input: unknown, acknowledge: string[] = []) {
    const connection = await this.#stage.as(this.#role);
    const args = { input, acknowledge, idempotencyKey: `life-${++deployments}` };
    let deployment = await connection.data('deploy', args);
    // Off the sandbox, spending waits for the account's owner, whom the test plays.
    if (deployment.error?.code === 'approval_required') {
      for (const { id } of await openRequests(connection.services)) await answerRequest(connection.services, id, true);
      deployment = await connection.data('deploy', args);
    }
    expect(deployment.error).toBeUndefined();
    expect(deployment.status).toBe('Completed');
    return deployment;
  }

  /** Builds and deploys a template, and gives both answers in one. */
  async make(template: string, params: object) {
    return this.#complete(await this.call('build', { template, params }));
  }

  async create(template: string, params: object): Promise<string> {
    return (await this.make(template, params)).collectionId;
  }

  async act(collectionId: string, action: string, params: object = {}) {
    return this.#complete(await this.call('build_action', { collectionId, action, params }));
  }

  /** Either nothing is built, or the draft comes with a warning and then does fail. Gives the reason. */
  async refused(collectionId: string, action: string, params: object = {}): Promise<string> {
    const built = await this.call('build_action', { collectionId, action, params });
    if (!built.ok) return built.error.message;
    expect(built.warnings.map(({ code }) => code)).toContain('would_be_refused');
    return this.cannotDeploy(built.data.draft);
  }

  async cannotDeploy(input: unknown): Promise<string> {
    const connection = await this.#stage.as(this.#role);
    const deployment = await connection.data('deploy', { input, idempotencyKey: `life-${++deployments}` });
    expect(deployment.status).toBe('Failed');
    expect(deployment.error.code).not.toBe('approval_required');
    await this.#stage.confirmRefusal?.(connection, input);
    return deployment.error.message;
  }

  /** A draft to keep for later. */
  async draft(collectionId: string, action: string, params: object = {}): Promise<string> {
    return (await this.data('build_action', { collectionId, action, params })).draft;
  }

  /** In base units, at this moment unless another is named. */
  async holds(collectionId: string, tokenId = 1, time?: number): Promise<number> {
    const chain = await (await this.#stage.as(this.#role)).services.chain();
    const holder = await chain.read('holder', [collectionId, this.address]);
    return Number(amountAt(holder?.balances ?? [], BigInt(tokenId), time ? BigInt(time) : await chain.now()));
  }

  /** How a coin balance changes while something happens, in display units. */
  async gains(work: () => Promise<unknown>, symbol = 'USDC'): Promise<string> {
    const coin = coinBySymbol(symbol)!;
    const balance = async () => {
      const { coins } = await this.data('get_balance', {});
      return parseAmount(coins.find((each) => each.symbol === symbol)?.amount ?? '0', coin, symbol, {
        allowZero: true,
      });
    };
    const before = await balance();
    await work();
    return toDecimal((await balance()) - before, coin.decimals);
  }

  async #complete(built) {
    expect(built.error ?? undefined).toBeUndefined();
    expect(built.warnings.filter(({ code }) => code === 'would_be_refused')).toEqual([]);
    return {
      ...built.data,
      ...(await this.deploy(built.data.draft)),
      warnings: built.warnings.map(({ code }) => code),
    };
  }
}

export async function worldOn(stage: Stage) {
  const people = {} as Record<(typeof ROLES)[number], Person>;
  for (const role of ROLES) {
    const { address } = await (await stage.as(role)).data('get_balance');
    people[role] = new Person(stage, role, address);
  }
  const chain = async () => (await stage.as('owner')).services.chain();
  const now = async () => Number(await (await chain()).now());
  return {
    ...people,
    now,
    collection: async (id: string) => (await (await chain()).read('collection', [id]))!,
    periodMs: stage.periodMs,
    period: `${stage.periodMs}ms`,
    /** Until the chain's clock has passed a time. */
    waitUntil: stage.waitUntil,
    /** A deadline one period from now, and a way to let it pass. */
    async deadline() {
      const time = (await now()) + stage.periodMs;
      return { time, at: new Date(time).toISOString(), pass: () => stage.waitUntil(time) };
    },
  };
}

export type World = Awaited<ReturnType<typeof worldOn>>;
export type Lives = Record<string, (world: World) => Promise<void>>;

export async function sandboxWorld(): Promise<World> {
  const connection = await connect();
  const { data, services } = connection;
  for (const address of ROLES) {
    for (const coin of ['USDC', 'USDC.n', 'BADGE'])
      await data('sandbox', { action: 'fund', amount: '20000', coin, address });
  }
  let inUse = '';
  return worldOn({
    periodMs: 30 * 86_400_000,
    async as(name) {
      if (name !== inUse) await data('sandbox', { action: 'use_account', name });
      inUse = name;
      return connection;
    },
    async waitUntil(time) {
      const behind = time - Number(await (await services.chain()).now());
      if (behind >= 0) await data('sandbox', { action: 'advance', by: `${behind + 1}ms` });
    },
  });
}

/** What the official command line printed, with its three addresses replaced and its times moved to the present. */
export async function officialSample(name: string, world: World, collectionId?: string) {
  const addresses = {
    bb1qyqszqgpqyqszqgpqyqszqgpqyqszqgp3wfd3d: world.owner.address,
    bb1qgpqyqszqgpqyqszqgpqyqszqgpqyqszq20g6m: world.verifier.address,
    bb1qvpsxqcrqvpsxqcrqvpsxqcrqvpsxqcrp6wfs6: world.buyer.address,
  };
  const shift = (await world.now()) - Date.UTC(2026, 11, 21, 4);
  const text = sharedText(`samples/official-cli/${name}.json`)
    .replace(/bb1\w{38}\b/g, (address) => addresses[address] ?? address)
    .replace(/"(1[78]\d{11})"/g, (_match, time) => `"${Number(time) + shift}"`);
  const message = JSON.parse(text);
  return collectionId ? { ...message, value: { ...message.value, collectionId } } : message;
}
