import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { vault as vaultTemplate } from '../../src/core/templates/vault/index.js';
import { usdc } from '../signing/orders.js';
import { scratchFolder, someAddress } from '../support/client.js';
import { spawnServer } from '../support/executable.js';
import { faultProxy, isBroadcast, type RpcCall } from '../support/fault-proxy.js';
import { hasNode, useNode } from '../support/node-harness.js';
import { nodeActor, ROOMY_LIMIT } from './actors.js';

describe.skipIf(!hasNode)('the executable on a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();

  async function fundedVault(limit = ROOMY_LIMIT) {
    const { variables } = node.account();
    const agent = await nodeActor(node, variables);
    const id = await agent.deployVault({ dailyWithdrawLimit: '100' });
    await agent.send(agent.deposit(id, 500));
    const proxy = await faultProxy(node.rpcUrl);
    const env = { ...variables, ...limit, BADGESMITH_RPC_URL: proxy.url, BADGESMITH_HOME: scratchFolder() };
    return { agent, collectionId: `${id}`, proxy, env };
  }

  test('20 parallel withdrawals from two processes land once each, up to the cap', async () => {
    const { agent, collectionId, env } = await fundedVault({ BADGESMITH_SPEND_LIMIT: '17 USDC/day' });
    const [servers, to] = [await Promise.all([spawnServer(env), spawnServer(env)]), someAddress(20)];
    const round = (shift: number) =>
      Promise.all(
        Array.from({ length: 20 }, (_, index) =>
          servers[(index + shift) % 2]!.call('vault_withdraw', {
            collectionId,
            amount: '1',
            to,
            idempotencyKey: `pay-${index}`,
          }),
        ),
      );
    const first = await round(0);
    expect(first.map(({ data, error }) => data?.status ?? error.code).sort()).toEqual([
      ...Array(17).fill('confirmed'),
      ...Array(3).fill('over_spend_limit'),
    ]);
    expect((await round(1)).map(({ data }) => data?.txHash)).toEqual(first.map(({ data }) => data?.txHash));
    expect(await agent.held(to)).toBe(usdc(17).amount);
  });

  const STEPS: Record<string, (call: RpcCall) => boolean | Promise<boolean>> = {
    'while it rehearses': ({ params }) => Boolean(params?.path?.endsWith('Simulate')),
    'with the bytes stored but not sent': isBroadcast,
    'once the node has them': async (call) => isBroadcast(call) && Boolean(await call.forward()),
    'once they are in a block': async (call) =>
      ['tx', 'block_results'].includes(call.method) && 'result' in (await call.forward()),
  };

  /** Makes a call in a server that is killed at a step, then the same call in a new one. */
  async function killedAndRepeated(
    step: string,
    vault: Awaited<ReturnType<typeof fundedVault>>,
    tool: string,
    args: object,
  ) {
    const { proxy, env } = vault;
    const doomed = await spawnServer(env);
    proxy.inject(async (call) =>
      (await STEPS[step]!(call)) && process.kill(doomed.pid!, 'SIGKILL') ? 'hang' : call.forward(),
    );
    await expect(doomed.call(tool, args)).rejects.toThrow('closed');
    proxy.inject();
    // A dead process's locks go stale after ten seconds. One step waits that out, and the others are spared it.
    if (step !== 'once the node has them') rmSync(join(env.BADGESMITH_HOME, 'locks'), { recursive: true });
    const answer = await (await spawnServer(env)).data(tool, args);
    expect(proxy.broadcasts()).toHaveLength(1);
    return answer;
  }

  test.each(Object.keys(STEPS))('a withdrawal that is killed %s pays once', async (step) => {
    const vault = await fundedVault();
    const to = someAddress(30 + Object.keys(STEPS).indexOf(step));
    const args = { collectionId: vault.collectionId, amount: '10', to, idempotencyKey: 'rent' };
    expect((await killedAndRepeated(step, vault, 'vault_withdraw', args)).status).toBe('confirmed');
    expect(await vault.agent.held(to)).toBe(usdc(10).amount);
  });

  test.each(Object.keys(STEPS))('a deployment that is killed %s makes one collection', async (step) => {
    const vault = await fundedVault();
    const { messages } = await vaultTemplate.build({ dailyWithdrawLimit: '5' }, vault.agent.context());
    const answer = await killedAndRepeated(step, vault, 'deploy', { input: messageToJson(messages[0]!) });
    const next = BigInt(vault.collectionId) + 1n;
    expect(answer).toMatchObject({ status: 'Completed', collectionId: `${next}` });
    expect(await vault.agent.chain.read('nextId', ['collection'])).toEqual({ value: next + 1n });
  });
});
