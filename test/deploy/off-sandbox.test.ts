import { describe, expect, it } from 'vitest';
import { runDeploy } from '../../src/cli/deploy/run.js';
import { deploy } from '../../src/core/deploy/deploy.js';
import { readInput } from '../../src/core/input/read-input.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { createContext } from '../../src/core/services.js';
import { answerRequest } from '../../src/core/signing/approvals.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { fundedDouble } from '../chain/double-account.js';
import { usdc } from '../signing/orders.js';
import { someAddress } from '../support/client.js';
import { faultProxy, onBroadcast } from '../support/fault-proxy.js';
import { studio } from './fixtures.js';

const CAP = { BADGESMITH_SPEND_LIMIT: '10 USDC/tx' };

async function onDouble(settings = {}, replacements = {}) {
  const { node, variables } = await fundedDouble();
  const proxy = await faultProxy(node.url);
  const session = await studio({ ...variables, BADGESMITH_RPC_URL: proxy.url, ...settings }, replacements);
  const payment = (toAddress = someAddress(1)) =>
    messageToJson(createMessage('Send', { fromAddress: session.address, toAddress, amount: [usdc(5)] }));
  return { ...session, node, proxy, payment };
}

describe('a deployment that needs approval', () => {
  it('is pending, not failed, and goes on once the person has approved', async () => {
    const { data, services, node, payment } = await onDouble();
    const { deploymentId, next, ...waiting } = await data('deploy', { input: payment() });
    expect(waiting).toEqual({ status: 'Pending', currentStep: 'GenerateTransaction', needsApproval: true });
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ next });
    expect(node.transactions()).toEqual([]);
    await answerRequest(services, /badgesmith approve (\w+)/.exec(next)![1]!, true);
    const { status, needsApproval } = await data('deploy_status', { deploymentId });
    expect([status, needsApproval, node.transactions().length]).toEqual(['Completed', undefined, 1]);
  });

  it('can be handed to another signer', async () => {
    const { data, payment } = await onDouble();
    await data('deploy', { input: payment() });
    expect(await data('deploy', { input: payment(), signer: 'payload' })).toHaveProperty('signDirect');
  });
});

it('keeps its signer once the key has signed', async () => {
  const { call, services, proxy, payment } = await onDouble(CAP);
  proxy.inject(onBroadcast(() => 'drop'));
  const hurried = createContext(services, { deadline: services.now() + 3000 });
  const { txHash } = await deploy(hurried, { read: () => readInput(hurried, payment()), options: {} });
  proxy.inject();
  expect(await call('deploy', { input: payment(), signer: 'payload' })).toMatchObject({
    data: { status: 'Completed', txHash },
    warnings: [{ code: 'signer_kept' }],
  });
});

it("reports a node's refusal in the dry run of an outside signer", async () => {
  const { data, proxy, payment } = await onDouble();
  const dryRun = () => data('deploy', { input: payment(), signer: 'payload', dryRun: true });
  expect(await dryRun()).toMatchObject({ success: true, gasUsed: '67000' });
  const refusal = { jsonrpc: '2.0', result: { response: { code: 6, log: 'sends are disabled' } } };
  proxy.inject(({ params, forward }) => (params?.path?.endsWith('/Simulate') ? refusal : forward()));
  expect(await dryRun()).toMatchObject({
    success: false,
    error: { message: expect.stringContaining('sends are disabled') },
  });
});

it('still reaches the node after a person has taken longer than the first deadline', async () => {
  const { services, payment } = await onDouble(CAP);
  const late = createContext(services, { deadline: services.now() - 1 });
  const { data } = await runDeploy(late, {}, () => readInput(late, payment()));
  expect(data).toMatchObject({ status: 'Completed' });
});

it('warns where the messages name an account of the sandbox', async () => {
  const store = new InMemoryStore();
  const { address } = await studio({}, { store });
  const { call, payment } = await onDouble(CAP, { store });
  const warningsOf = async (to?: string) => (await call('deploy', { input: payment(to), dryRun: true })).warnings;
  expect(await warningsOf(address)).toMatchObject([{ code: 'sandbox_account' }]);
  expect(await warningsOf()).toEqual([]);
});
