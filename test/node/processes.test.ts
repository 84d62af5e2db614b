import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { usdc } from '../signing/orders.js';
import { scratchFolder, someAddress } from '../support/client.js';
import { EXECUTABLE, environment, runVerb, spawnServer } from '../support/executable.js';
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
    'once they are in a block': async (call) => call.method === 'tx' && 'result' in (await call.forward()),
  };

  async function killedAt(step: string, args: string[], { proxy, env }: Awaited<ReturnType<typeof fundedVault>>) {
    const child = spawn(process.execPath, [EXECUTABLE, ...args], { env: environment(env), stdio: 'ignore' });
    proxy.inject(async (call) => ((await STEPS[step]!(call)) && child.kill('SIGKILL') ? 'hang' : call.forward()));
    expect((await once(child, 'exit'))[1]).toBe('SIGKILL');
    proxy.inject();
    // A dead process's locks go stale after ten seconds. One step waits that out, and the others are spared it.
    if (step !== 'once the node has them') rmSync(join(env.BADGESMITH_HOME, 'locks'), { recursive: true });
  }

  test.each(Object.keys(STEPS))('a withdrawal that is killed %s pays once', async (step) => {
    const vault = await fundedVault();
    const to = someAddress(30 + Object.keys(STEPS).indexOf(step));
    const args = ['vault', 'withdraw', vault.collectionId, '--amount', '10', '--to', to, '--idempotency-key', 'rent'];
    await killedAt(step, args, vault);
    expect((await runVerb(args, { env: vault.env })).envelope).toMatchObject({ data: { status: 'confirmed' } });
    expect(vault.proxy.broadcasts()).toHaveLength(1);
    expect(await vault.agent.held(to)).toBe(usdc(10).amount);
  });

  test.each(Object.keys(STEPS))('a deployment that is killed %s makes one collection', async (step) => {
    const vault = await fundedVault();
    const file = join(vault.env.BADGESMITH_HOME, 'collection.json');
    await runVerb(['build', 'vault', '--daily-withdraw-limit', '5', '--output-file', file], { env: vault.env });
    const args = ['deploy', file, '--signer', 'key'];
    await killedAt(step, args, vault);
    const { envelope } = await runVerb(args, { env: vault.env });
    const next = BigInt(vault.collectionId) + 1n;
    expect(envelope).toMatchObject({ data: { status: 'Completed', collectionId: `${next}` } });
    expect(vault.proxy.broadcasts()).toHaveLength(1);
    expect(await vault.agent.chain.read('nextId', ['collection'])).toEqual({ value: next + 1n });
  });
});
