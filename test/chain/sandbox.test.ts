import { describe, expect, test } from 'vitest';
import {
  advanceSandbox,
  fundSandbox,
  resetSandbox,
  sandboxAccountAddress,
  sandboxStatus,
  useSandboxAccount,
} from '../../src/core/chain/sandbox/controls.js';
import { StateCopy } from '../../src/core/chain/state-copy.js';
import { toHexAddress } from '../../src/core/protocol/addresses.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { DAY } from '../../src/core/protocol/time.js';
import { createContext } from '../../src/core/services.js';
import { keyFromHex } from '../../src/core/signing/keys.js';
import { CrashingStore } from '../signing/crashing-store.js';
import { sandboxActor, usdc } from '../signing/orders.js';
import { someAddress, TEST_TIME, testServices } from '../support/client.js';
import { signRaw } from './contract.js';

const PRIVATE_KEY = '11'.repeat(32);

test('an unused sandbox is read without a write, and its accounts start with nothing', async () => {
  const store = new CrashingStore();
  const services = testServices({}, { store });
  const chain = await services.chain();
  expect([await chain.height(), await chain.read('collection', ['1'])]).toEqual([0n, undefined]);
  expect(await chain.holdings()).toEqual({ rows: [], complete: true });
  expect(store.writes).toBe(0);
  expect(await chain.read('coins', [(await services.account())!.address])).toBeUndefined();
});

test('the clock is the wall clock plus what was advanced, and does not fall behind a transaction', async () => {
  let wall = TEST_TIME;
  const actor = await sandboxActor({}, { now: () => wall });
  await advanceSandbox(actor.context(), DAY);
  wall += 5000;
  await actor.send(actor.create());
  expect(await actor.chain.now()).toBe(BigInt(TEST_TIME) + DAY + 5000n);
  wall -= 60_000;
  expect(await actor.chain.now()).toBe(BigInt(TEST_TIME) + DAY + 5000n);
  for (const by of [-1n, 9000n * 365n * DAY])
    await expect(advanceSandbox(actor.context(), by)).rejects.toMatchObject({ path: 'by' });
});

describe('accounts', () => {
  test('are made by name, chosen by name or address, and the first is the configured key', async () => {
    const context = createContext(testServices({ BITBADGES_PRIVATE_KEY: PRIVATE_KEY }));
    const { address } = keyFromHex(PRIVATE_KEY);
    const owner = await sandboxAccountAddress(context, ' Owner');
    expect(await context.account()).toEqual({ address });
    await useSandboxAccount(context, toHexAddress(owner)!);
    expect(await context.account()).toEqual({ address: owner });
    await useSandboxAccount(context, 'default');
    expect(await sandboxStatus(context)).toMatchObject({
      address,
      account: 'default',
      accounts: [
        { name: 'default', address },
        { name: 'owner', address: owner },
      ],
    });
  });

  test('cannot be an address without a key, nor a pasted secret', async () => {
    const context = createContext(testServices());
    await expect(useSandboxAccount(context, someAddress(1))).rejects.toThrow('has no key for');
    await expect(useSandboxAccount(context, PRIVATE_KEY)).rejects.toThrow('a text of 64 characters is not a name');
  });

  test('differ between data folders', async () => {
    expect(await testServices().account()).not.toEqual(await testServices().account());
  });
});

describe('a reset', () => {
  test('empties the state, winds the clock back and keeps the addresses', async () => {
    const actor = await sandboxActor({}, { now: () => TEST_TIME });
    const { scope } = await actor.chain.identity();
    await actor.send(actor.create());
    await advanceSandbox(actor.context(), DAY);
    await useSandboxAccount(actor.context(), 'owner');
    await resetSandbox(actor.context());
    expect(await sandboxStatus(actor.context())).toMatchObject({
      address: actor.address,
      height: 0,
      time: BigInt(TEST_TIME),
    });
    expect([await actor.held(actor.address), await actor.chain.read('collection', ['1'])]).toEqual([0n, undefined]);
    expect((await actor.chain.identity()).scope).not.toBe(scope);
  });

  test.each(['head', 'accounts'])('is offered for a corrupt %s record, and mends it', async (name) => {
    const actor = await sandboxActor();
    await actor.services.store.write('sandbox', name, '{"format":1,');
    await expect(sandboxStatus(actor.context())).rejects.toMatchObject({
      code: 'corrupt_record',
      hint: expect.stringContaining('reset'),
    });
    await resetSandbox(actor.context());
    expect((await sandboxStatus(actor.context())).height).toBe(0);
  });
});

test('the controls refuse a real network', async () => {
  const context = createContext(testServices({ BADGESMITH_NETWORK: 'mainnet' }, { fetch: () => expect.unreachable() }));
  await expect(fundSandbox(context, someAddress(1), usdc(1))).rejects.toMatchObject({ code: 'wrong_network' });
});

test("bytes that are altered, no transaction, or sign for another's address are turned away", async () => {
  const actor = await sandboxActor();
  const altered = await signRaw(actor, [actor.pay(someAddress(1), usdc(1))]);
  altered[Buffer.from(altered).indexOf('1000000')] = '9'.charCodeAt(0);
  const foreign = await signRaw(actor, [createMessage('CreateDynamicStore', { creator: someAddress(1) })]);
  const codes = [];
  for (const bytes of [altered, Buffer.from('junk'), foreign]) codes.push((await actor.chain.broadcast(bytes))?.code);
  expect(codes).toEqual([4, 2, 8]);
  expect(await actor.chain.height()).toBe(0n);
});

test('a send reads and writes as many records after many holders as after few, and holdings say when they are cut', async () => {
  const store = new CrashingStore();
  const actor = await sandboxActor({}, { store });
  const costOfSend = async () => {
    await actor.send(actor.pay(someAddress(1), usdc(1)));
    await actor.send(actor.pay(someAddress(1), usdc(1)));
    const { reads, writes } = store;
    await actor.send(actor.pay(someAddress(1), usdc(1)));
    return [store.reads - reads, store.writes - writes];
  };
  const early = await costOfSend();
  expect(await actor.chain.holdings()).toMatchObject({ complete: true, rows: { length: 2 } });
  for (let holder = 0; holder < 400; holder++) await fundSandbox(actor.context(), `holder${holder}`, usdc(1));
  expect(await costOfSend()).toEqual(early);
  expect(await actor.chain.holdings()).toMatchObject({ complete: false, rows: { length: 300 } });
});

test('a copy of the state takes a throw for an answer only once every row that was read is there', async () => {
  const actor = await sandboxActor();
  const coinsOf = (address: string) =>
    new StateCopy(actor.chain).run((state) => state.get('coins', [address]) ?? expect.unreachable('no coins'));
  expect((await coinsOf(actor.address)).coins).toHaveLength(2);
  await expect(coinsOf(someAddress(1))).rejects.toThrow('no coins');
});
