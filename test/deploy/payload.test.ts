import { Interface } from 'ethers';
import { describe, expect, it } from 'vitest';
import { messagesInCall } from '../../src/core/deploy/signers/precompile.js';
import { toHexAddress } from '../../src/core/protocol/addresses.js';
import { messageFromJson } from '../../src/core/protocol/codec/read-message.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { signTransaction, transactionHash } from '../../src/core/signing/transaction.js';
import { someAddress } from '../support/client.js';
import { serveDouble } from '../support/http-double.js';
import { base64, creation, creationJson, inline, signed, studio, WALLET } from './fixtures.js';

const ASK = { input: creationJson(WALLET.address), signer: 'payload', publicKey: base64(WALLET.publicKey.bytes) };

async function handedOut(more = {}) {
  const server = await studio();
  const payload = await server.data('deploy', { ...ASK, ...more });
  const bytes = signed(payload.signDirect);
  const broadcast = async () => (await server.services.chain()).broadcast(bytes);
  return { ...server, payload, bytes, broadcast, deploymentId: payload.deploymentId, txHash: transactionHash(bytes) };
}

describe('a payload and deploy_confirm', () => {
  it('waits for the signature, and completes with the hash in any spelling, as often as it is given', async () => {
    const { data, payload, broadcast, deploymentId, txHash } = await handedOut();
    expect(payload).toMatchObject({
      status: 'Pending',
      currentStep: 'AwaitTransaction',
      chain: 'cosmos',
      sender: { sequence: '0' },
    });
    await broadcast();
    const done = await data('deploy_confirm', { deploymentId, txHash: ` 0x${txHash.toLowerCase()}` });
    expect(done).toMatchObject({ status: 'Completed', collectionId: '1', txHash });
    expect(await data('deploy_confirm', { deploymentId, txHash })).toEqual(done);
  });

  it('holds a hash that is not in a block yet as pending, whatever other hash is tried meanwhile', async () => {
    const { data, broadcast, deploymentId, txHash } = await handedOut();
    expect(await data('deploy_confirm', { deploymentId, txHash })).toMatchObject({ status: 'Pending' });
    await data('deploy_confirm', { deploymentId, txHash: 'AB'.repeat(32) });
    await broadcast();
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ status: 'Completed', txHash });
  });

  it("refuses another transaction's hash, and an older or a claimed one with the same messages", async () => {
    const { data, error, draft, broadcast, deploymentId, txHash } = await handedOut();
    const twin = await data('deploy', { ...ASK, idempotencyKey: 'twin' });
    const other = await data('deploy', { input: await draft() });
    const causeOf = async (id: string, hash: string) =>
      (await error('deploy_confirm', { deploymentId: id, txHash: hash })).message;
    expect(await causeOf(deploymentId, other.txHash)).toMatch(/other messages/);
    expect(await causeOf(deploymentId, 'abc')).toMatch(/not a transaction hash/);
    await broadcast();
    const later = await data('deploy', { ...ASK, idempotencyKey: 'later' });
    expect(await causeOf(later.deploymentId, txHash)).toMatch(/older/);
    await data('deploy_confirm', { deploymentId, txHash });
    expect(await causeOf(twin.deploymentId, txHash)).toContain(`belongs to ${deploymentId}`);
    expect(await causeOf(deploymentId, other.txHash)).toContain(`that was ${txHash}`);
  });

  it('sends a signed transaction itself, and forgets one that the chain turns away', async () => {
    const { data, error, payload, bytes, deploymentId } = await handedOut();
    const forged = signed({ ...payload.signDirect, signBytes: base64(Buffer.from('other')) });
    expect(await error('deploy_confirm', { deploymentId, signedTx: base64(forged) })).toMatchObject({
      code: 'refused',
    });
    expect(await data('deploy_status', { deploymentId })).toEqual(payload);
    expect(await data('deploy_confirm', { deploymentId, signedTx: base64(bytes) })).toMatchObject({
      status: 'Completed',
    });
  });

  it('gives out no second payload once the signer may have sent the first', async () => {
    const { data, call, broadcast } = await handedOut();
    expect(await data('deploy', { ...ASK, gas: '500000' })).toMatchObject({ fee: { gas: '500000' } });
    await broadcast();
    expect(await call('deploy', ASK)).toMatchObject({
      data: { sender: { sequence: '0' } },
      warnings: [{ code: 'signer_kept' }],
    });
  });

  it('refuses a public key that is not the signer’s', async () => {
    const { data } = await studio();
    expect(await data('deploy', { ...ASK, from: someAddress(3) })).toMatchObject({
      status: 'Failed',
      error: { path: 'publicKey' },
    });
  });

  it('gives the messages and the fee where no public key is known, and takes their hash', async () => {
    const { call, data, services } = await studio();
    const { data: payload, warnings } = await call('deploy', {
      input: creationJson(WALLET.address),
      signer: 'payload',
    });
    expect([payload.status, payload.signDirect, warnings]).toMatchObject([
      'Pending',
      undefined,
      [{ code: 'public_key_unknown' }],
    ]);
    const plan = {
      messages: payload.messages.map((json) => messageFromJson(json, '')),
      sequence: 0n,
      gas: BigInt(payload.fee.gas),
    };
    const bytes = signTransaction(plan, WALLET, { chainId: payload.chainId, accountNumber: 0n });
    await (await services.chain()).broadcast(bytes);
    const confirmation = { deploymentId: payload.deploymentId, txHash: transactionHash(bytes) };
    expect(await data('deploy_confirm', confirmation)).toMatchObject({ status: 'Completed', collectionId: '1' });
  });

  it('asks no node with noFetch, and keeps an account number above 2^53 exact', async () => {
    const node = await serveDouble(() => ({ status: 500 }));
    const { data } = await studio({ BADGESMITH_NETWORK: 'mainnet', BADGESMITH_RPC_URL: node.url });
    const payload = await data('deploy', { ...ASK, noFetch: true, accountNumber: '18000000000000000001', sequence: 7 });
    expect(JSON.parse(atob(payload.legacyAmino.signBytes))).toMatchObject({
      account_number: '18000000000000000001',
      chain_id: 'bitbadges-1',
      sequence: '7',
      fee: { gas: '400000', amount: [{ amount: '4000000', denom: 'ubadge' }] },
    });
    expect(node.requests).toEqual([]);
  });
});

describe('the EVM precompile call', () => {
  const abi = new Interface([
    'function createCollection(string)',
    'function createDynamicStore(string)',
    'function executeMultiple((string,string)[])',
  ]);
  const from = toHexAddress(someAddress(5));
  const jsonOf = (msg) => JSON.stringify({ ...messageToJson(msg).value, creator: undefined });

  it('is what ethers encodes, without the creator', async () => {
    const { data } = await studio();
    const msg = creation(someAddress(5), { collectionMetadata: inline({ name: 'Päss 🎟' }) });
    const { chain, evmAddress, evmTx } = await data('deploy', { input: messageToJson(msg), signer: 'payload', from });
    expect([chain, evmAddress, evmTx.data.slice(0, 10)]).toEqual(['evm', from, '0x059dfe13']);
    expect(evmTx.data).toBe(abi.encodeFunctionData('createCollection', [jsonOf(msg)]));
    expect(messagesInCall(evmTx.data, someAddress(5))).toEqual([msg]);
  });

  it('joins several messages in executeMultiple', async () => {
    const { data } = await studio();
    const messages = [creation(someAddress(5)), createMessage('CreateDynamicStore', { creator: someAddress(5) })];
    const { evmTx } = await data('deploy', {
      input: { messages: messages.map((msg) => messageToJson(msg)) },
      signer: 'payload',
      from,
    });
    const pairs = [
      ['createCollection', jsonOf(messages[0])],
      ['createDynamicStore', jsonOf(messages[1])],
    ];
    expect(evmTx.data).toBe(abi.encodeFunctionData('executeMultiple', [pairs]));
    expect(messagesInCall(evmTx.data, someAddress(5))).toEqual(messages);
  });

  it('refuses a field longer than the route takes', async () => {
    const { data } = await studio();
    const input = creationJson(someAddress(5), { customData: 'x'.repeat(10_001) });
    expect(await data('deploy', { input, signer: 'payload', from })).toMatchObject({
      error: { path: 'messages[0].value.customData' },
    });
  });
});
