import Anthropic from '@anthropic-ai/sdk';
import { describe, expect, test, vi } from 'vitest';
import {
  AbortedError,
  AnthropicAuthError,
  BitBadgesBuilderAgent,
  InMemoryEmitter,
  QuotaExceededError,
} from '../../src/agent/index.js';
import { serveDouble } from '../support/http-double.js';
import {
  assertAcceptable,
  buildToken,
  cacheMarks,
  fail,
  KEY,
  lastTurn,
  nameIn,
  reply,
  say,
  scripted,
  serveMessages,
  toolUse,
  use,
} from './messages-server.js';

const never = () => new Promise<never>(() => {});

test('the scripted server refuses what the API refuses', () => {
  const request =
    (...messages) =>
    () =>
      assertAcceptable({ model: 'm', max_tokens: 1, messages });
  const user = { role: 'user', content: 'Hello' };
  const marked = { type: 'text', text: 'a', cache_control: { type: 'ephemeral' } };
  expect(request(user, { role: 'assistant', content: [toolUse('build', {})] }, user)).toThrow('pair');
  expect(request({ role: 'user', content: Array(5).fill(marked) })).toThrow('cache marks');
});

describe('credentials', () => {
  test.each([
    [{}, { ANTHROPIC_API_KEY: KEY, ANTHROPIC_AUTH_TOKEN: 'other' }],
    [{}, { ANTHROPIC_OAUTH_TOKEN: KEY, ANTHROPIC_AUTH_TOKEN: 'other' }],
    [{ anthropicAuthToken: KEY }, { ANTHROPIC_API_KEY: 'other' }],
    [{ apiKey: KEY }, { ANTHROPIC_AUTH_TOKEN: 'other' }],
  ])('only the right one is sent, given %j and %j', async (options, variables) => {
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    const { agent, requests } = await scripted([], { anthropicKey: undefined, ...options });
    expect((await agent.healthCheck()).anthropic.ok).toBe(true);
    expect(JSON.stringify(requests[0]!.headers)).not.toContain('other');
  });

  test("may come in the caller's own client", async () => {
    const { url } = await serveMessages([say(), buildToken()]);
    const agent = new BitBadgesBuilderAgent({ anthropicClient: new Anthropic({ apiKey: KEY, baseURL: url }) });
    expect((await agent.build('A token')).valid).toBe(true);
  });

  test('that are refused end the build at once', async () => {
    const { agent, requests } = await scripted([], { anthropicKey: 'a-wrong-key' });
    const error = await agent.build('A token').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(AnthropicAuthError);
    expect([error.code, error.statusCode, requests.length]).toEqual(['ANTHROPIC_AUTH_ERROR', 503, 1]);
  });

  test('stay out of an error that repeats them, which is not tried again', async () => {
    const { agent, requests } = await scripted([fail(400, `Bad ${KEY}`)]);
    await expect(agent.build('A token')).rejects.toThrow('Bad [redacted]');
    expect(requests).toHaveLength(1);
  });
});

describe('a passing failure', () => {
  test('is tried again twice', async () => {
    const { agent, sent } = await scripted([fail(429), fail(529), buildToken()]);
    expect(await agent.build('A token')).toMatchObject({ valid: true, rounds: 2 });
    expect(sent(2)).toEqual(sent(0));
  });

  test('ends the build the third time', async () => {
    const { agent, requests } = await scripted([fail(529), fail(529), fail(529)]);
    await expect(agent.build('A token')).rejects.toMatchObject({ code: 'ANTHROPIC_API_ERROR', statusCode: 529 });
    expect(requests).toHaveLength(3);
  });

  test('may be a timeout, and the wait after it can be aborted', async () => {
    const onLog = vi.fn(({ label }) => label === 'Trying again' && agent.abort());
    const { agent } = await scripted([never], { anthropicTimeoutMs: 50, hooks: { onLog } });
    await expect(agent.build('A token')).rejects.toBeInstanceOf(AbortedError);
    expect(onLog).toHaveBeenCalledWith(expect.objectContaining({ data: expect.objectContaining({ delayMs: 2000 }) }));
  });
});

describe('the history stays acceptable', () => {
  const token = (name: string) => toolUse('build', { template: 'fungible-token', params: { name } });

  test('after a call that was cut off, which is not run', async () => {
    const { agent, sent } = await scripted([reply([token('Whole'), token('Hal')], 'max_tokens')]);
    expect(nameIn((await agent.build('A token')).transaction)).toBe('Whole');
    expect(lastTurn(sent(1))[1]).toMatchObject({ is_error: true, content: expect.stringContaining('cut off') });
  });

  test('after text that was cut off, and after a blank reply', async () => {
    const { agent } = await scripted([
      reply([{ type: 'text', text: 'First I' }], 'max_tokens'),
      say(' '),
      buildToken(),
    ]);
    expect(await agent.build('A token')).toMatchObject({ valid: true, fixRounds: 1 });
  });

  test('when the rounds run out, which the result says', async () => {
    const look = () => use('list_templates', {});
    const { agent } = await scripted([look, look, buildToken(), look], { maxRounds: 2 });
    const { rounds, warnings } = await agent.build('A token');
    expect([rounds, warnings[0]!.category]).toEqual([4, 'unfinished']);
  });

  test('as old results are shortened', async () => {
    const look = () => use('list_templates', {});
    const { agent, sent } = await scripted([look, look, look, look, buildToken()]);
    await agent.build('A token');
    const sizes = [2, 8].map((at) => sent(-1).messages[at].content[0].content.length);
    expect(sizes[0] * 3).toBeLessThan(sizes[1]);
  });

  test('over many builds of one conversation, each with three cache marks', async () => {
    const { agent, requests } = await scripted([buildToken()]);
    for (let turn = 0; turn < 4; turn++) await agent.build('More', { sessionId: 'long', selectedSkills: ['nft'] });
    expect(requests.map(({ body }) => cacheMarks(body).length)).toEqual([3, 3, 3, 3, 3]);
  });
});

describe('a build is stopped', () => {
  test('by a signal during a request, with the tokens spent so far', async () => {
    const controller = new AbortController();
    const onCompletion = vi.fn();
    const { agent } = await scripted([buildToken(), () => Promise.resolve(controller.abort()).then(never)], {
      hooks: { onCompletion },
    });
    const error = await agent.build('A token', { abortSignal: controller.signal }).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'AbortedError', code: 'ABORTED', statusCode: 499, partialTokens: 1100 });
    expect(onCompletion.mock.calls).toMatchObject([[{ tokensUsed: 1100 }]]);
  });

  test('by abort() during a tool that hangs, and the next build runs', async () => {
    const definition = { name: 'slow', description: 'Slow', input_schema: { type: 'object' as const } };
    const execute = () => Promise.resolve(agent.abort()).then(never);
    const { agent } = await scripted([use('slow', {}), buildToken()], { tools: { add: [{ definition, execute }] } });
    await expect(agent.build('A token', { sessionId: 'one' })).rejects.toBeInstanceOf(AbortedError);
    expect((await agent.build('A token', { sessionId: 'one' })).valid).toBe(true);
  });

  test('before any request, by a signal that has fired', async () => {
    const { agent, requests } = await scripted([]);
    await expect(agent.build('A token', { abortSignal: AbortSignal.abort() })).rejects.toBeInstanceOf(AbortedError);
    expect(requests).toEqual([]);
  });

  test('by the quota hook, before the tools of that reply run', async () => {
    const overdrawn = new Error('No credit');
    const hooks = { onTokenUsage: vi.fn().mockRejectedValue(overdrawn), onToolCall: vi.fn(), onCompletion: vi.fn() };
    const { agent } = await scripted([buildToken()], { hooks });
    await expect(agent.build('A token')).rejects.toBe(overdrawn);
    expect(hooks.onTokenUsage.mock.calls).toMatchObject([
      [{ round: 0, cumulativeTokens: 1100, model: 'claude-sonnet-4-6' }],
    ]);
    expect([hooks.onToolCall.mock.calls.length, hooks.onCompletion.mock.calls.length]).toEqual([0, 1]);
  });

  test('by maxTokensPerBuild, which the tracer hears of', async () => {
    const tracer = new InMemoryEmitter();
    const { agent } = await scripted([buildToken()], { maxTokensPerBuild: 2000, tracer });
    await expect(agent.build('A token')).rejects.toEqual(new QuotaExceededError(2200, 2000));
    expect(tracer.spans).toMatchObject([{ name: 'build', status: 'error', attributes: { tokensUsed: 2200 } }]);
  });

  test.each([never, () => Promise.reject(new Error('No')), () => expect.unreachable()])(
    'by no other hook (%#)',
    async (behave) => {
      const hooks = {
        onToolCall: vi.fn(behave),
        onStatusUpdate: vi.fn(behave),
        onLog: vi.fn(behave),
        onCompletion: vi.fn(behave),
      };
      const { agent } = await scripted([buildToken()]);
      expect((await agent.build('A token', { hooks })).valid).toBe(true);
      for (const hook of Object.values(hooks)) expect(hook).toHaveBeenCalled();
    },
  );
});

describe('healthCheck', () => {
  test('asks the model, and needs no BitBadges API', async () => {
    const { agent, sent } = await scripted([], { model: 'haiku' });
    expect(await agent.healthCheck()).toEqual({
      anthropic: { ok: true, model: sent(0).model },
      bitbadgesApi: { ok: false, configured: false },
    });
  });

  test.each([200, 401])('asks an API that is configured (%i), and never throws', async (status) => {
    const api = await serveDouble(() => ({ status, body: {} }));
    const { agent } = await scripted([fail(401)], { bitbadgesApiUrl: api.url, bitbadgesApiKey: 'hosted-key' });
    expect(await agent.healthCheck()).toMatchObject({
      anthropic: { ok: false },
      bitbadgesApi: { ok: status === 200, configured: true },
    });
    expect(api.requests).toMatchObject([{ path: '/api/v0/status', headers: { 'x-api-key': 'hosted-key' } }]);
  });
});
