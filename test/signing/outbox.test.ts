import { describe, expect, test, vi } from 'vitest';
import { resetSandbox } from '../../src/core/chain/sandbox/controls.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { recentSends, rehearse, sendOnce } from '../../src/core/signing/outbox.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { scratchFolder, someAddress, testServices } from '../support/client.js';
import { spawnServer } from '../support/executable.js';
import { CrashingStore } from './crashing-store.js';
import { actorOf, BACKING, badge, orderOf, sandboxActor, usdc } from './orders.js';

const payee = someAddress(1);

describe('an idempotency key', () => {
  test('pitfall 19: gives the first result again, without planning again', async () => {
    const actor = await sandboxActor();
    const messages = vi.fn(async () => [actor.pay(payee, usdc(5))]);
    const order = orderOf('rent', [], { request: { amount: 5n, to: payee }, messages });
    const first = await sendOnce(actor.context(), order);
    expect(await sendOnce(actor.context(), { ...order, request: { to: payee, amount: 5n } })).toEqual({
      ...first,
      repeated: true,
    });
    expect(messages).toHaveBeenCalledOnce();
    expect(await actor.held(payee)).toBe(usdc(5).amount);
  });

  test('is refused with other arguments', async () => {
    const actor = await sandboxActor();
    const { txHash } = await sendOnce(actor.context(), orderOf('rent', [actor.pay(payee, usdc(5))]));
    await expect(sendOnce(actor.context(), orderOf('rent', [actor.pay(payee, usdc(6))]))).rejects.toMatchObject({
      code: 'idempotency_conflict',
      message: expect.stringContaining(txHash),
    });
  });

  test('is not used up by a refusal', async () => {
    const actor = await sandboxActor();
    await expect(sendOnce(actor.context(), orderOf('rent', [actor.pay(payee, usdc(10_001))]))).rejects.toMatchObject({
      code: 'refused',
      hint: expect.stringContaining('1 USDC more'),
    });
    expect(await actor.chain.height()).toBe(0n);
    expect((await sendOnce(actor.context(), orderOf('rent', [actor.pay(payee, usdc(1))]))).repeated).toBe(false);
  });

  test('may be any text of a sane length, and keys that differ in case are two', async () => {
    const actor = await sandboxActor();
    const send = (key: string) => sendOnce(actor.context(), orderOf(key, [actor.pay(payee, usdc(1))]));
    for (const key of ['a', 'A', '../../head', '__proto__', '発注']) expect((await send(key)).repeated).toBe(false);
    for (const key of [' ', 'k'.repeat(201)]) await expect(send(key)).rejects.toMatchObject({ path: 'idempotencyKey' });
  });

  test('does not outlive a reset of the sandbox', async () => {
    const actor = await sandboxActor();
    await sendOnce(actor.context(), orderOf('make', [actor.create()]));
    await resetSandbox(actor.context());
    expect(await sendOnce(actor.context(), orderOf('make', [actor.create()]))).toMatchObject({
      repeated: false,
      collectionId: '1',
    });
  });
});

describe('nothing is signed', () => {
  test('for a bank send to a backing address, of any coin', async () => {
    const actor = await sandboxActor();
    for (const coin of [usdc(1), badge(1)])
      await expect(actor.send(actor.pay(BACKING, coin))).rejects.toMatchObject({ code: 'backing_address' });
  });

  test("for another's message, when read-only, or with no key", async () => {
    const actor = await sandboxActor();
    const foreign = createMessage('CreateDynamicStore', { creator: payee });
    await expect(actor.send(foreign)).rejects.toMatchObject({ code: 'wrong_signer' });
    for (const [variables, code] of [
      [{ BADGESMITH_READ_ONLY: 'true' }, 'read_only'],
      [{ BADGESMITH_NETWORK: 'local' }, 'no_key'],
    ] as const) {
      const services = testServices(variables, { fetch: () => expect.unreachable() });
      await expect(sendOnce(actor.context(services), orderOf('a', [foreign]))).rejects.toMatchObject({ code });
    }
  });

  test('nor written, by a rehearsal', async () => {
    const store = new CrashingStore();
    const actor = await sandboxActor({}, { store });
    store.writesLeft = 0;
    expect(await rehearse(actor.context(), [actor.pay(payee, usdc(1))])).toMatchObject({
      result: { outcome: 'success' },
      needsApproval: false,
    });
  });
});

test('recent sends are listed by label, newest first', async () => {
  const actor = await sandboxActor();
  for (const [key, vault] of ['a1', 'b2', 'c1']) {
    await sendOnce(actor.context(), orderOf(key!, [actor.pay(payee, usdc(1))], { labels: { vault: vault! } }));
  }
  const listed = await recentSends(actor.context(), actor.address, { vault: '1' });
  expect(listed.map(({ idempotencyKey }) => idempotencyKey)).toEqual(['c', 'a']);
});

describe.each(['the same order', 'another order'])('a crash at each write, followed by %s,', (next) => {
  test('loses nothing, pays once and counts once', async () => {
    let crashes = 0;
    for (let finished = false; !finished; crashes++) {
      const store = new CrashingStore();
      const actor = await sandboxActor({ BADGESMITH_SPEND_LIMIT: '100 USDC/day' }, { store });
      const id = await actor.deployVault();
      await actor.send(actor.deposit(id, 50));
      const order = orderOf('rent', [actor.withdraw(id, 10), actor.pay(payee, usdc(10)), actor.create()]);
      store.writesLeft = crashes;
      finished = await sendOnce(actor.context(), order).then(Boolean, () => false);
      store.writesLeft = Number.POSITIVE_INFINITY;

      const revived = await actorOf(
        testServices({ BADGESMITH_SPEND_LIMIT: '100 USDC/day' }, { store, now: actor.services.now }),
      );
      if (next === 'another order') await revived.send(createMessage('CreateDynamicStore', { creator: actor.address }));
      expect(await sendOnce(revived.context(), order)).toMatchObject({ status: 'confirmed', collectionId: '2' });
      expect([await revived.held(payee), await revived.held(BACKING)]).toEqual([usdc(10).amount, usdc(40).amount]);
      expect(await revived.chain.read('collection', ['3'])).toBeUndefined();
      await expect(revived.send(revived.pay(payee, usdc(91)))).rejects.toThrow('90 USDC is left');
    }
    expect(crashes).toBeGreaterThan(5);
  });
});

test('pitfall 21: 20 parallel withdrawals from two processes on one data folder land once each', async () => {
  const variables = { BADGESMITH_HOME: scratchFolder() };
  const servers = await Promise.all([spawnServer(variables), spawnServer(variables)]);
  const [{ data }] = servers;
  await data('sandbox', { action: 'fund', amount: '500', coin: 'USDC' });
  const { draft } = await data('build', { template: 'vault', params: { dailyWithdrawLimit: '100' } });
  const { collectionId } = await data('deploy', { input: draft });
  await data('vault_deposit', { collectionId, amount: '500', idempotencyKey: 'fill' });
  const sends = await Promise.all(
    Array.from({ length: 40 }, (_, index) =>
      servers[index % 2]!.data('vault_withdraw', { collectionId, amount: '1', idempotencyKey: `pay-${index >> 1}` }),
    ),
  );
  expect(new Set(sends.map(({ txHash }) => txHash)).size).toBe(20);
  expect((await data('vault_balance', { collectionId })).balance.amount).toBe('480');
});

describe('a process that is suspended, and so loses its turn', () => {
  test.each(['before it signs', 'after it has stored its transaction'])(
    '%s, pays once and harms no record',
    async (when) => {
      const store = new InMemoryStore();
      store.withLock = (_name, work) => work();
      const actor = await sandboxActor({ BADGESMITH_SPEND_LIMIT: '20 USDC/day' }, { store });
      const orderFor = (key: string) => orderOf(key, [actor.pay(payee, usdc(5))]);
      const meanwhile = async () => {
        for (const key of ['rent', 'food']) await sendOnce(actor.context(), orderFor(key));
      };
      const { broadcast } = Object.getPrototypeOf(actor.chain);
      const messages = vi.fn(orderFor('rent').messages);
      if (when === 'before it signs')
        messages.mockImplementationOnce(() => meanwhile().then(orderFor('rent').messages));
      else
        vi.spyOn(actor.chain, 'broadcast').mockImplementationOnce((bytes) =>
          meanwhile().then(() => broadcast.call(actor.chain, bytes)),
        );

      expect((await sendOnce(actor.context(), { ...orderFor('rent'), messages })).status).toBe('confirmed');
      expect(await actor.held(payee)).toBe(usdc(10).amount);
      expect(await recentSends(actor.context(), actor.address)).toMatchObject([
        { idempotencyKey: 'food' },
        { idempotencyKey: 'rent' },
      ]);
    },
  );
});
