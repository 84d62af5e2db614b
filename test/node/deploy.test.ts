import { execFileSync } from 'node:child_process';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { Tx } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { hexlify, Transaction, Wallet } from 'ethers';
import { describe, expect, it, vi } from 'vitest';
import { deploy } from '../../src/core/deploy/deploy.js';
import { readInput } from '../../src/core/input/read-input.js';
import { parseAddress } from '../../src/core/protocol/addresses.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { FULL } from '../../src/core/protocol/ranges.js';
import { base64, creation, creationJson, inline, serveKubo, signed, studio } from '../deploy/fixtures.js';
import { scratchFolder, someAddress } from '../support/client.js';
import { runVerb } from '../support/executable.js';
import { faultProxy, silenceAfterBroadcast } from '../support/fault-proxy.js';
import { serveHostedApi } from '../support/hosted-api.js';
import { hasNode, type TestNode, useNode } from '../support/node-harness.js';

const badge = (amount: bigint) => ({ denom: 'ubadge', amount });
const CAP = { BADGESMITH_SPEND_LIMIT: '10 USDC/tx' };
const VAULT = { template: 'vault', params: { backingCoin: 'USDC', name: 'R&D <budget>', dailyWithdrawLimit: '100' } };

const settled = (data, { deploymentId }) =>
  vi.waitUntil(() => data('deploy_status', { deploymentId }).then((view) => view.status !== 'Pending' && view), {
    timeout: 60_000,
    interval: 300,
  });

describe.skipIf(!hasNode)('deploying on a real node', () => {
  const node = useNode();
  const onNode = (variables = {}) => studio({ ...node.variables, ...variables }, { now: Date.now });

  it('with the configured key: a dry run, the deployment, a repeat and finalize_metadata', async () => {
    const kubo = await serveKubo();
    const { data, draft, collection } = await onNode({ ...node.account().variables, ...CAP, ...kubo.variables });
    const input = await draft();
    expect(await data('deploy', { input, dryRun: true })).toMatchObject({ success: true, fee: { symbol: 'BADGE' } });
    const done = await data('deploy', { input });
    expect(done).toMatchObject({ status: 'Completed' });
    expect(await data('deploy', { input })).toEqual(done);
    expect(await data('finalize_metadata', { collectionId: done.collectionId })).toMatchObject({ status: 'Completed' });
    const { collectionPermissions } = (await collection(done.collectionId))!;
    expect(collectionPermissions?.canUpdateTokenMetadata).toMatchObject([{ permanentlyForbiddenTimes: FULL }]);
  });

  it('is pending with its hash while the node is silent after the broadcast, and signs once', async () => {
    const proxy = await faultProxy(node.rpcUrl);
    const { data, draft, context } = await onNode({
      ...node.account().variables,
      ...CAP,
      BADGESMITH_RPC_URL: proxy.url,
    });
    const input = await draft();
    proxy.inject(silenceAfterBroadcast(502));
    const hurried = { ...context(), deadline: Date.now() + 10_000 };
    const late = await deploy(hurried, { read: () => readInput(hurried, input), options: {} });
    expect(late).toMatchObject({ status: 'Pending', currentStep: 'AwaitTransaction', txHash: expect.any(String) });
    proxy.inject();
    expect(await data('deploy', { input })).toMatchObject({ status: 'Completed', txHash: late.txHash });
    expect(proxy.broadcasts()).toHaveLength(1);
  });

  it('spends with no cap only after the person has approved', async () => {
    const env = { ...node.account().variables, BADGESMITH_HOME: scratchFolder() };
    const value = { toAddress: someAddress(1), amount: [{ denom: USDC.denom, amount: '1000000' }] };
    const args = ['deploy', JSON.stringify({ typeUrl: '/cosmos.bank.v1beta1.MsgSend', value })];
    const { code, envelope } = await runVerb(args, { env });
    expect([code, envelope.data]).toMatchObject([1, { success: false, status: 'Pending', needsApproval: true }]);
    await runVerb(['approve', /approve (\w+)/.exec(envelope.hint)![1]!], { env });
    expect(await runVerb(args, { env })).toMatchObject({ code: 0, envelope: { data: { status: 'Completed' } } });
  });

  it.each(['signDirect', 'legacyAmino'])('with a payload signed as %s', async (form) => {
    const { key, address } = node.account();
    const { data } = await onNode();
    const { draft } = await data('build', { ...VAULT, params: { ...VAULT.params, creator: address, agent: address } });
    const signAndSend = async (args: object) => {
      const payload = await data('deploy', { signer: 'payload', ...args });
      await data('deploy_confirm', {
        deploymentId: payload.deploymentId,
        signedTx: base64(signed(payload[form], key)),
      });
      return settled(data, payload);
    };
    const created = await signAndSend({ input: draft, publicKey: base64(key.publicKey.bytes) });
    expect(created).toMatchObject({ status: 'Completed', collectionId: expect.any(String) });

    // From its first transaction on, the node knows the public key.
    const messages = [
      createMessage('Send', { fromAddress: address, toAddress: someAddress(1), amount: [badge(5n)] }),
      createMessage('CreateDynamicStore', { creator: address, defaultValue: true }),
    ];
    const input = { messages: messages.map((msg) => messageToJson(msg)) };
    expect(await signAndSend({ input })).toMatchObject({ status: 'Completed', storeId: expect.any(String) });
  });

  it('with a burner: short on the faucet’s coins, then topped up, resumed and swept', async () => {
    const faucet = await serveHostedApi({
      'POST /faucet': ({ body }) => node.fund(body.address, badge(1000n)).then(() => ({})),
    });
    const { data, collection, services } = await onNode({ BITBADGES_API_URL: faucet.url });
    const manager = someAddress(21);
    const short = await data('deploy', { input: creationJson(''), signer: 'burner', manager });
    expect(short).toMatchObject({
      status: 'Failed',
      error: { code: 'insufficient_gas', hint: expect.stringContaining('burner sweep') },
    });

    const address = short.ephemeralAddress;
    await node.fund(address, badge(10n ** 9n));
    const { collectionId } = await data('manage_burners', { action: 'resume', address });
    expect(await collection(collectionId)).toMatchObject({ manager, createdBy: address });
    const { swept } = await data('manage_burners', { action: 'sweep', address, to: manager });
    expect((await (await services.chain()).read('coins', [manager]))?.coins).toEqual([
      badge(BigInt(swept[0].baseAmount)),
    ]);
    expect(await data('manage_burners', { action: 'forget', address })).toMatchObject({ forgotten: true });
    expect(faucet.requests).toHaveLength(1);
  });

  it("with the node's own keyring, one transaction for each message", async () => {
    const [binary, home] = [process.env.BITBADGES_NODE_BIN!, scratchFolder()];
    const keyring = ['--keyring-backend', 'test'];
    const add = ['keys', 'add', 'issuer', '--algo', 'secp256k1', '--output', 'json', '--no-backup', '--home', home];
    const { address } = JSON.parse(
      execFileSync(binary, [...add, ...keyring], { env: { HOME: home }, encoding: 'utf8' }),
    );
    await node.fund(address, badge(10n ** 9n));
    const approval = {
      approvalId: '-in',
      fromListId: 'All',
      initiatedByListId: 'All',
      transferTimes: FULL,
      tokenIds: FULL,
      ownershipTimes: FULL,
    };
    const messages = [
      creation(address, { collectionMetadata: inline({ name: 'Päss "1"' }) }),
      createMessage('SetIncomingApproval', { creator: address, approval }),
      createMessage('DeleteIncomingApproval', { creator: address, approvalId: '-in' }),
      createMessage('CreateDynamicStore', { creator: address, defaultValue: true }),
    ];
    const input = JSON.stringify({ messages: messages.map((msg) => messageToJson(msg)) });
    const run = (from: string) =>
      runVerb(
        [
          'deploy',
          input,
          '--with-keyring',
          '--exec',
          '--from',
          from,
          '--binary',
          binary,
          '--keyring-home',
          home,
          ...keyring,
        ],
        {
          env: { ...node.variables, HOME: home },
        },
      );

    expect(await run('nobody')).toMatchObject({
      code: 1,
      envelope: { data: { error: { message: expect.stringContaining('nobody') } } },
    });
    const { code, envelope } = await run('issuer');
    expect([code, envelope.data]).toMatchObject([
      0,
      { status: 'Completed', path: 'keyring', code: 0, entityIds: { storeId: expect.any(String) } },
    ]);
    expect(envelope.data.earlierTxHashes).toHaveLength(3);
    expect(await (await onNode()).collection(envelope.data.collectionId)).toMatchObject({ createdBy: address });
  });

  it('fails an EVM call that the node takes although its precompile is off', async () => {
    expect((await callPrecompile(node)).done).toMatchObject({
      status: 'Failed',
      error: { message: expect.stringContaining('not active') },
    });
  });
});

describe.skipIf(!hasNode)('deploying through the precompile of a real node', () => {
  const node = useNode({ precompile: true });

  it('makes the collection, and finds its id by the Ethereum hash', async () => {
    const { done, address, collection } = await callPrecompile(node);
    expect(done).toMatchObject({ status: 'Completed', collectionId: '1' });
    expect(await collection()).toMatchObject({ createdBy: address, collectionMetadata: inline() });
  });
});

/** Has ethers sign a payload's EVM call, and confirms it by its Ethereum hash. */
async function callPrecompile(node: TestNode) {
  const wallet = new Wallet(`0x${sha256('an Ethereum wallet').toString('hex')}`);
  const address = parseAddress(wallet.address, 'wallet');
  // A fresh chain's EVM base fee starts at one BADGE for each unit of gas.
  await node.fund(address, badge(9n * 10n ** 14n));
  const { data, collection } = await studio(node.variables, { now: Date.now });
  const payload = await data('deploy', {
    input: creationJson(address),
    signer: 'payload',
    from: wallet.address,
    gas: '800000',
  });
  const { functionName: _name, ...call } = payload.evmTx;
  const raw = await wallet.signTransaction({ ...call, type: 0, nonce: 0, gasPrice: 10n ** 18n });
  const answer = await fetch(`${node.rpcUrl}/broadcast_tx_sync?tx=${hexlify(asCosmosTransaction(raw))}`);
  expect(await answer.json()).toMatchObject({ result: { code: 0 } });
  await data('deploy_confirm', { deploymentId: payload.deploymentId, txHash: Transaction.from(raw).hash });
  return { address, collection, done: await settled(data, payload) };
}

/** What a node's Ethereum RPC does with a raw transaction. The test node has that RPC off. */
function asCosmosTransaction(raw: string) {
  const { from, gasLimit, gasPrice } = Transaction.from(raw);
  const bytes = (hex: string) => Buffer.from(hex.slice(2), 'hex');
  const value = new BinaryWriter()
    .tag(5, WireType.LengthDelimited)
    .bytes(bytes(from!))
    .tag(6, WireType.LengthDelimited)
    .bytes(bytes(raw))
    .finish();
  const body = {
    messages: [{ typeUrl: '/cosmos.evm.vm.v1.MsgEthereumTx', value }],
    extensionOptions: [{ typeUrl: '/cosmos.evm.vm.v1.ExtensionOptionsEthereumTx' }],
  };
  const fee = { gasLimit, amount: [{ denom: 'abadge', amount: `${gasLimit * gasPrice!}` }] };
  return Tx.encode(Tx.fromPartial({ body, authInfo: { fee } })).finish();
}
