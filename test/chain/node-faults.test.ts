import { describe, expect, test } from 'vitest';
import { usdc } from '../signing/orders.js';
import { onBroadcast } from '../support/fault-proxy.js';
import { fundedDouble } from './double-account.js';
import { behindProxy, faultSuite } from './faults.js';

describe('faults on the way to a node double', () => {
  faultSuite(async () => (await fundedDouble()).variables);

  test('a lost transaction is signed again only once its timeout height has passed', async () => {
    const { node, variables } = await fundedDouble();
    const { proxy, pay, paid } = await behindProxy(variables);
    proxy.inject(onBroadcast(() => 'drop'));
    const lost = await pay('rent', { hurried: true });
    node.chain.height += 499n;
    expect(await pay('rent', { hurried: true })).toMatchObject({ status: 'pending', txHash: lost.txHash });
    node.chain.height += 1n;
    proxy.inject();
    const second = await pay('rent');
    expect(second).toMatchObject({ status: 'confirmed', repeated: false });
    expect(second.txHash).not.toBe(lost.txHash);
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('a transaction whose blocks the node has dropped stays pending and counted, but holds nothing back', async () => {
    const { variables } = await fundedDouble();
    const { proxy, pay, paid } = await behindProxy({ ...variables, BADGESMITH_NETWORK: 'mainnet' });
    proxy.inject(async ({ method, forward }) => {
      const reply = await forward();
      if (method === 'status') reply.result.sync_info.earliest_block_height = '1000';
      return method === 'tx' ? { jsonrpc: '2.0', error: { data: 'transaction indexing is disabled' } } : reply;
    });
    const untraced = await pay('rent');
    expect(untraced.status).toBe('pending');
    await expect(pay('food')).rejects.toMatchObject({ code: 'over_spend_limit' });
    proxy.inject();
    expect((await pay('tip', { whole: 1 })).status).toBe('confirmed');
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', txHash: untraced.txHash });
    expect(await paid()).toBe(usdc(11).amount);
  });
});
