/** One short visit to a node. test/node records it from a real one, and the recording is replayed where there is none. */
import { expect } from 'vitest';
import type { Services } from '../../src/core/context.js';
import { BADGE } from '../../src/core/protocol/coins.js';
import { gasShortage, nodeVerdict } from '../../src/core/signing/outbox.js';
import { actorOf, usdc } from '../signing/orders.js';
import { someAddress } from '../support/client.js';

export async function visitNode(services: Services) {
  const agent = await actorOf(services);
  const { chain, address } = agent;
  expect(await chain.identity()).toEqual({
    chainId: 'bitbadges-1',
    scope: expect.stringMatching(/^local-bitbadges-1-\w{16}$/),
  });
  expect(await chain.feeRules()).toEqual({ denom: BADGE.denom, scaledPrice: 10n ** 19n });
  expect(await chain.signerState(someAddress(3))).toBeUndefined();
  expect(await chain.read('collection', ['1'])).toBeUndefined();
  expect((await gasShortage(agent.context(), someAddress(3)))?.code).toBe('gas_low');

  expect(await agent.deployVault({ dailyWithdrawLimit: '100' })).toBe(1n);
  expect(await agent.send(agent.deposit(1n, 500), agent.withdraw(1n, 60))).toMatchObject({ status: 'confirmed' });
  const tracker = await chain.read('tracker', [
    '1',
    '',
    'vault-withdraw-agent',
    'withdrawal-daily',
    'collection',
    'overall',
    '',
  ]);
  expect(tracker?.amounts[0]?.amount).toBe(usdc(60).amount);
  expect(await chain.signerState(address)).toMatchObject({ sequence: 2n, publicKey: { style: 'cosmos' } });

  const { error } = (await nodeVerdict(agent.context(), [agent.withdraw(1n, 60)]))!;
  expect(error?.message).toContain('approvals not satisfied');
  expect(error?.message).not.toMatch(/\.go:|rpc error|gas used/);
}
