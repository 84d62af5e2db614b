import { describe, expect, test } from 'vitest';
import { receiptOf, signRaw } from '../chain/contract.js';
import { behindProxy, faultSuite } from '../chain/faults.js';
import { actorOf, badge, usdc } from '../signing/orders.js';
import { someAddress, testServices } from '../support/client.js';
import { onBroadcast, silenceAfterBroadcast } from '../support/fault-proxy.js';
import { hasNode, useNode } from '../support/node-harness.js';
import { nodeActor } from './actors.js';

describe.skipIf(!hasNode)('faults on the way to a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();
  faultSuite(async () => node.account().variables);

  test('pitfall 21: when another wallet takes the sequence first, it is signed again, and pays once', async () => {
    const { variables } = node.account();
    const { proxy, pay, paid } = await behindProxy(variables);
    const wallet = await actorOf(testServices(variables));
    proxy.inject(
      onBroadcast(async ({ forward }) => {
        proxy.inject();
        await wallet.chain.broadcast(await signRaw(wallet, [wallet.pay(someAddress(1), usdc(1))]));
        return forward();
      }),
    );
    expect((await pay('rent')).status).toBe('confirmed');
    expect(proxy.broadcasts()).toHaveLength(2);
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('a transaction that the chain overtakes between rehearsal and block fails for good, and frees the cap', async () => {
    const { variables } = node.account();
    const { proxy, actor } = await behindProxy({ ...variables, BADGESMITH_SPEND_LIMIT: '10 USDC/day' });
    const owner = await nodeActor(node);
    const id = await owner.deployVault({ agent: actor.address, owner: owner.address });
    await owner.send(owner.deposit(id, 50, actor.address));
    proxy.inject(
      onBroadcast(async ({ forward }) => {
        proxy.inject();
        const seizure = await signRaw(owner, [owner.transfer(id, actor.address, owner.address, usdc(50).amount)]);
        await owner.chain.broadcast(seizure);
        await receiptOf(owner, seizure);
        return forward();
      }),
    );
    expect(await actor.send(actor.withdraw(id, 10))).toMatchObject({
      status: 'failed',
      error: { codespace: 'tokenization' },
    });
    expect((await actor.send(actor.pay(someAddress(1), usdc(10)))).status).toBe('confirmed');
  });

  test('the node is killed with the transaction in hand, and after its restart the retry pays once', async () => {
    const { proxy, pay, paid } = await behindProxy(node.account().variables);
    proxy.inject(onBroadcast(({ forward }) => forward().finally(() => node.stop())));
    const first = await pay('rent', { hurried: true });
    expect(first.status).toBe('pending');
    proxy.inject();
    await node.start();
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', txHash: first.txHash });
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('an Ethereum-style key on this older release is told why it cannot sign', async () => {
    const actor = await nodeActor(node, { BADGESMITH_KEY_DERIVATION: 'ethereum' });
    await node.fund(actor.address, badge(1));
    await expect(actor.send(actor.pay(someAddress(1), badge(0.1)))).rejects.toMatchObject({
      hint: expect.stringContaining('v34'),
    });
  });
});

describe.skipIf(!hasNode)('a real node with gRPC and its index off (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode({ grpc: false, index: false, gasPrice: '0.025ubadge' });

  test('simulates by its other path, tells its price by refusing, and shows the receipt in its blocks', async () => {
    const agent = await nodeActor(node);
    expect((await agent.chain.feeRules()).scaledPrice).toBe(0n);
    expect(await agent.deployVault()).toBe(1n);
    expect(Number((await agent.chain.feeRules()).scaledPrice) / 1e18).toBeCloseTo(0.025, 4);
  });

  test('does not make a transaction that landed unseen look dead', async () => {
    const { proxy, pay, paid } = await behindProxy(node.account().variables);
    await pay('learn the price', { whole: 1 });
    proxy.inject(silenceAfterBroadcast('drop'));
    const first = await pay('rent', { hurried: true });
    proxy.inject();
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', txHash: first.txHash });
    expect(await paid()).toBe(usdc(11).amount);
  });
});
