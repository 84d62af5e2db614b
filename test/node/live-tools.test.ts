import { describe, expect, test } from 'vitest';
import { MINT } from '../../src/core/protocol/addresses.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { sendOnce } from '../../src/core/signing/outbox.js';
import { EVERYTHING, orderOf, usdc } from '../signing/orders.js';
import { connect, someAddress } from '../support/client.js';
import { hasNode, useNode } from '../support/node-harness.js';
import { nodeActor } from './actors.js';

describe.skipIf(!hasNode)('the tools on a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();

  test('a live vault is read, checked and rehearsed for tomorrow with no key', async () => {
    const agent = await nodeActor(node);
    const id = await agent.deployVault({ dailyWithdrawLimit: '100' });
    await agent.send(agent.deposit(id, 500), agent.withdraw(id, 60));
    const { data } = await connect(node.variables, { now: Date.now });
    const [collectionId, address] = [`${id}`, agent.address];

    expect(await data('vault_balance', { collectionId, address })).toMatchObject({
      balance: { amount: '440' },
      withdrawable: { amount: '40' },
    });
    expect(JSON.stringify(await data('get_balance', { collectionId, address }))).toContain('440');
    expect(JSON.stringify(await data('get_collection', { collectionId }))).toContain('vault-withdraw-agent');
    expect(await data('check', { input: collectionId })).toMatchObject({ valid: true });
    expect((await data('explain', { input: collectionId })).fullText).toContain('100 USDC');

    const [small, large] = [40, 60].map((whole) => messageToJson(agent.withdraw(id, whole)));
    const simulated = await data('simulate', { input: small });
    expect(simulated.success).toBe(true);
    expect(Number(simulated.gasUsed)).toBeGreaterThan(50_000);
    const scenario = { from: 'network', steps: [{ messages: [large] }, { after: '1d', messages: [large] }] };
    expect((await data('simulate', { scenario })).steps).toMatchObject([
      { outcome: 'failure' },
      { outcome: 'success' },
    ]);
  });

  test('with no cap, making and filling your own vault needs nobody, and a withdrawal needs the person', async () => {
    const agent = await nodeActor(node, { BADGESMITH_SPEND_LIMIT: '' });
    const id = await agent.deployVault({ dailyWithdrawLimit: '100' });
    await agent.send(agent.deposit(id, 500));
    const order = orderOf('rent', [agent.withdraw(id, 60), agent.pay(someAddress(5), usdc(60))]);
    await expect(sendOnce(agent.context(), order)).rejects.toMatchObject({ code: 'approval_required' });
    expect((await sendOnce(agent.context({ ask: async () => 'accepted' }), order)).status).toBe('confirmed');
  });

  test('what only the node can decide is refused under a cap, and put to the person with none', async () => {
    const { variables } = node.account();
    const [capped, uncapped] = [
      await nodeActor(node, variables),
      await nodeActor(node, { ...variables, BADGESMITH_SPEND_LIMIT: '' }),
    ];
    const approvalCriteria = { overridesFromOutgoingApprovals: true, recipientChecks: { mustNotBeEvmContract: true } };
    const id = await capped.deploy({
      collectionApprovals: [{ ...EVERYTHING, approvalId: 'mint', fromListId: MINT, toListId: 'All', approvalCriteria }],
    });
    const order = orderOf('mint', [capped.transfer(id, MINT, someAddress(6), 1n)]);
    await expect(sendOnce(capped.context(), order)).rejects.toMatchObject({ code: 'unbounded_spending' });
    await expect(sendOnce(uncapped.context(), order)).rejects.toThrow('cannot be worked out beforehand');
    expect((await sendOnce(uncapped.context({ ask: async () => 'accepted' }), order)).status).toBe('confirmed');
  });
});
