import { Client as OldClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { answerRequest, openRequests } from '../../src/core/signing/approvals.js';
import { rehearse, sendOnce } from '../../src/core/signing/outbox.js';
import { fundedDouble } from '../chain/double-account.js';
import { scratchFolder, someAddress, talkTo, testServices } from '../support/client.js';
import { EXECUTABLE, environment, runVerb, spawnServer } from '../support/executable.js';
import { actorOf, orderOf, usdc } from './orders.js';

const payee = someAddress(1);

/** An account on a node double, with no cap. */
async function uncapped(settings = {}) {
  const { node, variables } = await fundedDouble();
  const clock = { now: Date.now() };
  const actor = await actorOf(testServices({ ...variables, ...settings }, { now: () => clock.now }));
  const pay = (key: string, whole = 5, ask = async (_question) => 'unavailable') =>
    sendOnce(actor.context({ ask }), orderOf(key, [actor.pay(payee, usdc(whole))]));
  const approveAll = async () => {
    for (const { id } of await openRequests(actor.services)) await answerRequest(actor.services, id, true);
  };
  const env = { ...variables, BADGESMITH_HOME: scratchFolder() };
  return { node, actor, clock, pay, approveAll, env, input: messageToJson(actor.pay(payee, usdc(5))) };
}

const REQUIRED = { code: 'approval_required' };

describe('off the sandbox with no cap', () => {
  test('the person is shown the amount, the payee and the fee, and nothing is sent without a yes', async () => {
    const { node, actor, pay } = await uncapped();
    const ask = vi.fn(async () => 'declined');
    await expect(pay('a', 5, ask)).rejects.toMatchObject(REQUIRED);
    expect(ask.mock.lastCall[0].message).toBe(
      `On local, sign as ${actor.address}: A test\n- It pays 5 USDC to ${payee}.\n- Its gas fee is at most 0.001742 BADGE.`,
    );
    expect((await rehearse(actor.context(), [actor.pay(payee, usdc(5))])).needsApproval).toBe(true);
    expect(node.transactions()).toEqual([]);
    expect((await pay('a', 5, async () => 'accepted')).status).toBe('confirmed');
  });

  test('an approval is good once, for exactly what was shown; a retry needs none', async () => {
    const { node, pay, approveAll } = await uncapped();
    await expect(pay('a')).rejects.toMatchObject(REQUIRED);
    await approveAll();
    await expect(pay('a', 6)).rejects.toMatchObject(REQUIRED);
    expect((await pay('a')).status).toBe('confirmed');
    expect((await pay('a')).repeated).toBe(true);
    await expect(pay('b')).rejects.toMatchObject(REQUIRED);
    expect(node.transactions()).toHaveLength(1);
  });

  test('an approval expires', async () => {
    const { clock, pay, approveAll } = await uncapped();
    await expect(pay('a')).rejects.toMatchObject(REQUIRED);
    await approveAll();
    clock.now += 15 * 60_000;
    await expect(pay('a')).rejects.toMatchObject(REQUIRED);
  });

  test('the id that the client answers to is kept from the model, and is new for each request', async () => {
    const { pay } = await uncapped();
    const ask = vi.fn(async () => 'declined');
    const error = await pay('a', 5, ask).catch((thrown) => thrown);
    expect(error.message + error.hint).not.toContain(ask.mock.lastCall[0].id);
    await pay('a', 5, async () => 'accepted');
    await pay('b', 5, ask).catch(() => {});
    expect(ask.mock.calls[1][0].id).not.toBe(ask.mock.calls[0][0].id);
  });

  test('nobody is asked to approve a payee that the operator forbids', async () => {
    const { pay } = await uncapped({ BADGESMITH_PAYEES: someAddress(2) });
    await expect(pay('a', 5, () => expect.unreachable())).rejects.toMatchObject({ code: 'payee_not_allowed' });
  });
});

type Answer = (request: any) => { action: string; content?: object };

const CLIENTS = {
  async '2026-07-28'(env, answer: Answer) {
    const server = await spawnServer(env, {
      capabilities: { elicitation: { form: {} } },
      versionNegotiation: { mode: { pin: '2026-07-28' } },
    });
    server.client.setRequestHandler('elicitation/create', answer as any);
    return server;
  },
  async '1.x'(env, answer: Answer) {
    const client = new OldClient({ name: 'old', version: '1' }, { capabilities: { elicitation: {} } });
    client.setRequestHandler(ElicitRequestSchema, answer as any);
    await client.connect(
      new StdioClientTransport({ command: process.execPath, args: [EXECUTABLE], env: environment(env) }),
    );
    onTestFinished(() => client.close());
    return talkTo(client);
  },
};

test.each(Object.keys(CLIENTS))('pitfall 13: through a %s client, anything but a yes is a no', async (era) => {
  const { node, env, input } = await uncapped();
  const answers = [{ action: 'decline' }, { action: 'cancel' }, { action: 'accept', content: { approve: false } }];
  const answer = vi.fn(() => answers.shift() ?? { action: 'accept', content: { approve: true } });
  const { call } = await CLIENTS[era](env, answer);
  for (let refusals = 0; refusals < 3; refusals++) {
    expect(JSON.stringify(await call('deploy', { input }))).toMatch(
      /prompt may not have appeared.*badgesmith approve \w{10}/,
    );
  }
  expect(node.transactions()).toEqual([]);
  expect((await call('deploy', { input })).data.status).toBe('Completed');
  expect(answer).toHaveBeenCalledTimes(4);
  expect(answer.mock.lastCall[0].params.message).toContain(`It pays 5 USDC to ${payee}`);
  expect(node.transactions()).toHaveLength(1);
});

test('where the client cannot ask, the person approves on the command line', async () => {
  const { node, env, input } = await uncapped();
  const { call } = await spawnServer(env);
  const idIn = (envelope) => /badgesmith approve (\w+)/.exec(JSON.stringify(envelope))![1]!;
  const approve = (...args: string[]) =>
    runVerb(['approve', ...args], { env: { BADGESMITH_HOME: env.BADGESMITH_HOME } });

  const denied = idIn(await call('deploy', { input }));
  expect((await approve()).envelope.data.requests).toMatchObject([{ id: denied, approved: false }]);
  await approve(denied, '--deny');
  expect(await approve(denied)).toMatchObject({ code: 2, envelope: { error: { code: 'not_found' } } });

  const { code, stderr } = await approve(idIn(await call('deploy', { input })));
  expect([code, node.transactions().length]).toEqual([0, 0]);
  expect(stderr).toContain(`It pays 5 USDC to ${payee}`);
  expect((await call('deploy', { input })).data.status).toBe('Completed');
});
