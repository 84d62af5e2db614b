/** What the outbox must survive between itself and a node. It runs against the double here, and a real node in test/node. */
import { expect, test } from 'vitest';
import { recentSends, sendOnce } from '../../src/core/signing/outbox.js';
import { transactionHash } from '../../src/core/signing/transaction.js';
import { actorOf, orderOf, usdc } from '../signing/orders.js';
import { someAddress, testServices } from '../support/client.js';
import { faultProxy, onBroadcast, silenceAfterBroadcast } from '../support/fault-proxy.js';

let payees = 100;

/** A funded account behind a proxy, with a payee whom nobody else pays. */
export async function behindProxy(variables: Record<string, string>) {
  const proxy = await faultProxy(variables.BADGESMITH_RPC_URL!);
  const settings = { BADGESMITH_SPEND_LIMIT: '15 USDC/day', ...variables, BADGESMITH_RPC_URL: proxy.url };
  const actor = await actorOf(testServices(settings, { now: Date.now }));
  const payee = someAddress(++payees);
  /** Pays 10 USDC. With `hurried` it waits for no block. */
  const pay = (key: string, { hurried = false, whole = 10, deadline = Date.now() + 40_000 } = {}) =>
    sendOnce(
      actor.context({ deadline }),
      orderOf(key, [actor.pay(payee, usdc(whole))], hurried ? { waitUntil: 0 } : {}),
    );
  return { proxy, actor, pay, paid: () => actor.held(payee) };
}

export function faultSuite(fundedAccount: () => Promise<Record<string, string>>) {
  const setUp = async () => behindProxy(await fundedAccount());

  test('pitfall 19: the answer to the broadcast is lost, and the call still finds its transaction', async () => {
    const { proxy, pay, paid } = await setUp();
    proxy.inject(onBroadcast(({ forward }) => forward().then(() => 'drop')));
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', repeated: false });
    expect(proxy.broadcasts()).toHaveLength(1);
    expect(await paid()).toBe(usdc(10).amount);
  });

  test.each(['drop', 429, 500, 503] as const)(
    'pitfalls 19 and 20: with %s after the broadcast it is pending, and a retry signs nothing new',
    async (silence) => {
      const { proxy, pay, paid } = await setUp();
      proxy.inject(silenceAfterBroadcast(silence));
      const first = await pay('rent', { hurried: true });
      expect(first.status).toBe('pending');
      proxy.inject();
      expect(await pay('rent')).toEqual({ status: 'confirmed', txHash: first.txHash, repeated: true });
      expect(proxy.broadcasts().map((tx) => transactionHash(Buffer.from(tx, 'base64')))).toEqual([first.txHash]);
      expect(await paid()).toBe(usdc(10).amount);
    },
  );

  test('pitfall 12: a node that stops answering gives pending with the hash, by the deadline', async () => {
    const { proxy, pay, paid } = await setUp();
    proxy.inject(silenceAfterBroadcast('hang'));
    const first = await pay('rent', { deadline: Date.now() + 6000 });
    expect(first).toMatchObject({ status: 'pending', txHash: expect.stringMatching(/^[\dA-F]{64}$/) });
    proxy.inject();
    expect((await pay('rent')).txHash).toBe(first.txHash);
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('a broadcast that never arrived is sent again with the same bytes', async () => {
    const { proxy, pay, paid } = await setUp();
    proxy.inject(onBroadcast(() => 502));
    const first = await pay('rent', { hurried: true });
    expect(await paid()).toBe(0n);
    proxy.inject();
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', txHash: first.txHash });
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('pitfall 20: a pending send is listed, counts against the cap, and holds the next one back', async () => {
    const { proxy, actor, pay, paid } = await setUp();
    proxy.inject(onBroadcast(() => 'drop'));
    await pay('rent', { hurried: true });
    expect(await recentSends(actor.context(), actor.address)).toMatchObject([
      { idempotencyKey: 'rent', status: 'pending' },
    ]);
    await expect(pay('food')).rejects.toMatchObject({
      code: 'over_spend_limit',
      message: expect.stringContaining('5 USDC is left'),
    });
    await expect(pay('tip', { whole: 1, deadline: Date.now() + 6000 })).rejects.toMatchObject({
      code: 'busy',
      message: expect.stringContaining('nothing was spent'),
      hint: expect.stringContaining('same idempotencyKey'),
    });
    expect(proxy.broadcasts()).toHaveLength(1);
    proxy.inject();
    expect((await pay('tip', { whole: 1 })).status).toBe('confirmed');
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', repeated: true });
    expect(await paid()).toBe(usdc(11).amount);
  });

  test('pitfall 21: a sequence mismatch for bytes that did land is not signed again', async () => {
    const { proxy, pay, paid } = await setUp();
    const mismatch = { code: 32, codespace: 'sdk', log: 'account sequence mismatch', hash: '00' };
    proxy.inject(onBroadcast(async ({ forward }) => ({ ...(await forward()), error: undefined, result: mismatch })));
    expect((await pay('rent')).status).toBe('confirmed');
    expect(proxy.broadcasts()).toHaveLength(1);
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('a full mempool proves nothing, so the send stays pending and the same bytes go again', async () => {
    const { proxy, pay, paid } = await setUp();
    proxy.inject(
      onBroadcast(() => ({
        jsonrpc: '2.0',
        id: 1,
        error: { code: -32603, data: 'mempool is full: number of txs 5000' },
      })),
    );
    const { status, txHash } = await pay('rent', { hurried: true });
    expect(status).toBe('pending');
    proxy.inject();
    expect(await pay('rent')).toMatchObject({ status: 'confirmed', txHash });
    expect(await paid()).toBe(usdc(10).amount);
  });

  test('a send that is turned away counts for nothing and leaves its key free', async () => {
    const { proxy, pay } = await setUp();
    const result = { code: 5, codespace: 'sdk', log: 'insufficient funds', hash: '00' };
    proxy.inject(onBroadcast(() => ({ jsonrpc: '2.0', id: 1, result })));
    await expect(pay('rent')).rejects.toMatchObject({ code: 'refused' });
    proxy.inject();
    expect(await pay('rent', { whole: 12 })).toMatchObject({ status: 'confirmed', repeated: false });
  });

  test('a passing 429 or 5xx on a query is tried again', async () => {
    const { proxy, pay } = await setUp();
    const statuses = [429, 503];
    proxy.inject(({ forward }) => statuses.shift() ?? forward());
    expect((await pay('rent')).status).toBe('confirmed');
  });

  test.each([
    [429, 'node_rate_limited'],
    [503, 'node_unreachable'],
    [404, 'node_unreadable'],
  ])('a lasting %d before signing is an error, and nothing is sent', async (status, code) => {
    const { proxy, pay } = await setUp();
    proxy.inject(() => status);
    await expect(pay('rent')).rejects.toMatchObject({ code, hint: expect.stringContaining('BADGESMITH_RPC_URL') });
    expect(proxy.broadcasts()).toEqual([]);
  });
}
