import { describe, expect, test } from 'vitest';
import { sha256 } from '../../src/core/protocol/hash.js';
import { keyFromHex } from '../../src/core/signing/keys.js';
import { gasShortage, nodeVerdict, rehearse, sendOnce } from '../../src/core/signing/outbox.js';
import { actorOf, badge, orderOf, usdc } from '../signing/orders.js';
import { someAddress, testServices } from '../support/client.js';
import { serveDouble } from '../support/http-double.js';
import { BIG_ACCOUNT_NUMBER } from '../support/node-double.js';
import { fundedDouble, PRIVATE_KEY } from './double-account.js';
import recorded from './fixtures/node-exchanges.json' with { type: 'json' };
import { visitNode } from './recorded-session.js';

const payee = someAddress(7);

async function onDouble(settings = {}, options = {}) {
  const { node, variables } = await fundedDouble(options);
  const actor = await actorOf(testServices({ ...variables, BADGESMITH_SPEND_LIMIT: '100 USDC/day', ...settings }));
  return { node, actor, payment: actor.pay(payee, usdc(1)) };
}

test('the client reads the recorded answers of a real node', async () => {
  // What was recorded between two broadcasts answers for that state of the chain.
  const states = [[]] as (typeof recorded)[];
  for (const exchange of recorded) {
    states.at(-1)!.push(exchange);
    if (exchange.method === 'broadcast_tx_sync') states.push([]);
  }
  const { url } = await serveDouble(({ body: { id, method, params } }) => {
    // A transaction's own bytes vary with the template, so those calls match by their kind alone.
    const isLoose = method !== 'abci_query' || params.path.endsWith('Simulate');
    const matches = (old) =>
      old.method === method && old.params?.path === params?.path && (isLoose || old.params.data === params.data);
    const { reply } = states[0]!.findLast(matches) as any;
    if (method === 'broadcast_tx_sync') {
      states.shift();
      (states[0]!.find((old) => old.method === 'tx') as any).reply.result.tx = params.tx;
    }
    return { body: { ...reply, id } };
  });
  const privateKey = sha256('test node account 1').toString('hex');
  const variables = { BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: url, BADGESMITH_SPEND_LIMIT: '100 USDC/day' };
  await visitNode(testServices({ ...variables, BITBADGES_PRIVATE_KEY: privateKey }));
  expect(states).toHaveLength(1);
});

describe('on a double of a later release', () => {
  test('gas is simulated with a fee in place, plus 30%, and paid at the floor price', async () => {
    const { node, actor, payment } = await onDouble();
    expect(await rehearse(actor.context(), [payment])).toMatchObject({ gas: 87_100n, fee: { amount: 871_000n } });
    await actor.send(payment);
    expect(node.transactions()[0]?.authInfo?.fee).toMatchObject({
      gasLimit: 87_100n,
      amount: [{ denom: 'ubadge', amount: '871000' }],
    });
    expect((await actor.chain.signerState(actor.address))?.accountNumber).toBe(BIG_ACCOUNT_NUMBER);
    expect(await actor.chain.release()).toBe('v35');
  });

  test('the fee is in the denom that the chain names, and a cap on BADGE holds for it', async () => {
    const { node, actor, payment } = await onDouble(
      { BADGESMITH_SPEND_LIMIT: '9 USDC/day, 0.001 BADGE/day' },
      { denom: 'abadge', floor: 10n ** 10n },
    );
    node.fund(actor.address, { denom: 'abadge', amount: 10n ** 18n });
    await actor.send(payment);
    expect(node.transactions()[0]?.authInfo?.fee?.amount).toEqual([{ denom: 'abadge', amount: '871000000000000' }]);
    await expect(actor.send(payment)).rejects.toMatchObject({ code: 'over_spend_limit' });
  });

  test('a node that asks an absurd price is not paid', async () => {
    const { node, actor, payment } = await onDouble({}, { floor: 100_000n });
    await expect(actor.send(payment)).rejects.toMatchObject({
      code: 'no_spend_limit',
      message: expect.stringContaining('5 BADGE'),
    });
    expect(node.transactions()).toEqual([]);
  });

  test('an Ethereum-style key signs, and signs again once the node has stored its public key', async () => {
    const { node, actor, payment } = await onDouble({ BADGESMITH_KEY_DERIVATION: 'ethereum' });
    node.fund(actor.address, usdc(5), badge(1));
    await actor.send(payment);
    await actor.send(payment);
    expect(await actor.held(payee)).toBe(usdc(2).amount);
    expect((await actor.chain.signerState(actor.address))?.publicKey?.style).toBe('ethereum');
  });

  test('an account that was never funded is told the other addresses of its key', async () => {
    const { actor, payment } = await onDouble({ BADGESMITH_KEY_DERIVATION: 'ethereum' });
    await expect(actor.send(payment)).rejects.toMatchObject({
      code: 'insufficient_gas',
      hint: expect.stringMatching(`${keyFromHex(PRIVATE_KEY).address}.*BADGESMITH_KEY_DERIVATION=cosmos`),
    });
  });

  test('a send that would leave nothing for its own fee is not signed', async () => {
    const { actor } = await onDouble({ BADGESMITH_SPEND_LIMIT: '200 BADGE/day' });
    await expect(actor.send(actor.pay(payee, badge(99.9999)))).rejects.toMatchObject({
      code: 'insufficient_gas',
      message: expect.stringContaining('0.0001 BADGE to spare'),
    });
  });

  test.each([
    [{ gas: 1000n }, 'gas'],
    [{ fee: { denom: 'ubadge', amount: 5n } }, 'fee'],
    [{ fee: usdc(1) }, 'fee'],
  ])('gas or a fee given by hand that cannot work is refused', async (terms, path) => {
    const { actor, payment } = await onDouble();
    await expect(sendOnce(actor.context(), orderOf('a', [payment], terms))).rejects.toMatchObject({
      code: 'invalid_input',
      path,
    });
  });

  test('short gas is a warning, and gas is estimated with no key', async () => {
    const { node, actor, payment } = await onDouble();
    node.fund(payee, badge(0.001));
    expect(await gasShortage(actor.context(), actor.address)).toBeUndefined();
    expect((await gasShortage(actor.context(), payee))?.message).toContain('has 0.001 BADGE');
    expect(await nodeVerdict({ ...actor.context(), ...testServices(node.variables) }, [payment])).toEqual({
      gasUsed: 67_000n,
    });
  });

  test('a balance is found behind a thousand other denoms', async () => {
    const { node, actor } = await onDouble();
    node.fund(payee, ...Array.from({ length: 1200 }, (_, index) => ({ denom: `dust${index}`, amount: 1n })), usdc(3));
    expect(await actor.held(payee)).toBe(usdc(3).amount);
  });
});

describe('a node that cannot be used', () => {
  test('with another chain id is neither read nor signed for, unless a local one is named', async () => {
    const { node, actor, payment } = await onDouble({}, { chainId: 'dev-7' });
    await expect(actor.send(payment)).rejects.toMatchObject({
      code: 'wrong_chain',
      message: expect.stringContaining('"dev-7"'),
    });
    await expect(actor.held(payee)).rejects.toMatchObject({ code: 'wrong_chain' });
    expect(node.requests.map(({ body }) => body.method)).toEqual(['status', 'status']);

    const named = await onDouble({ BADGESMITH_LOCAL_CHAIN_ID: 'dev-7' }, { chainId: 'dev-7' });
    expect((await named.actor.send(payment)).status).toBe('confirmed');
    const mainnet = await onDouble(
      { BADGESMITH_LOCAL_CHAIN_ID: 'dev-7', BADGESMITH_NETWORK: 'mainnet' },
      { chainId: 'dev-7' },
    );
    await expect(mainnet.actor.send(payment)).rejects.toMatchObject({ code: 'wrong_chain' });
  });

  test('because it is catching up says so', async () => {
    const { node, actor, payment } = await onDouble();
    node.chain.catchingUp = true;
    await expect(actor.send(payment)).rejects.toMatchObject({ code: 'node_syncing' });
  });

  test('on the testnet is said to be offline', async () => {
    const services = testServices(
      { BADGESMITH_NETWORK: 'testnet' },
      { fetch: () => Promise.reject(new TypeError('fetch failed')) },
    );
    await expect((await services.chain()).until(services.now() + 100).identity()).rejects.toMatchObject({
      code: 'node_unreachable',
      hint: expect.stringMatching(/offline.*sandbox/),
    });
  });

  test('is named by its host alone, and its password goes in a header', async () => {
    const { url, requests } = await serveDouble(({ body: { id } }) => ({ body: { jsonrpc: '2.0', id, result: {} } }));
    const rpcUrl = `${url.replace('//', '//me:hunter%40two@')}/token-in-path`;
    const chain = await testServices({ BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: rpcUrl }).chain();
    const error = await chain.identity().catch((thrown) => thrown);
    expect(error.code).toBe('node_unreadable');
    expect(error.message + error.hint).not.toMatch(/hunter|token-in-path/);
    expect(requests[0]).toMatchObject({
      path: '/token-in-path',
      headers: { authorization: `Basic ${btoa('me:hunter@two')}` },
    });
  });
});
