import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { readSettings } from '../../src/core/settings/index.js';
import { secretRedactor } from '../../src/core/settings/secrets.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { Access } from '../../src/transports/http/access.js';
import { TEST_TIME } from '../support/client.js';
import { runVerb } from '../support/executable.js';
import { freePort } from '../support/redis.js';
import { bearer, clientOf, ERAS, raw, rpc, serve, spawnHttp, TOKEN_A, TOKEN_B, TWO_TOKENS, VAULT } from './serving.js';

const PING = rpc('ping');
const KEY = '11'.repeat(32);
const ROUTES = ['/mcp', '/sse', '/messages', '/health', '/siwbb/callback', '/sandbox/siwbb/authorize', '/nowhere'];

describe('Host and Origin', () => {
  it.each([
    { host: 'evil.example' },
    { host: 'localhost.evil.example' },
    { host: 'evil.example@localhost' },
    { host: '0.0.0.0' },
    { origin: 'https://evil.example' },
    { origin: 'http://127.0.0.1.evil.example' },
    { origin: 'null' },
  ])('%j is refused on every route, whatever the token', async (headers) => {
    const { url } = await serve(TWO_TOKENS);
    for (const route of ROUTES)
      expect((await raw(url + route, { ...headers, ...bearer(TOKEN_A) })).status, route).toBe(403);
  });

  it.each([
    { host: 'localhost:1234', origin: 'http://localhost:6274' },
    { host: 'MCP.example.com', origin: 'https://mcp.example.com' },
    { host: 'inner.example:8080' },
  ])('%j is loopback or configured, and passes', async (headers) => {
    const names = { BADGESMITH_PUBLIC_URL: 'https://mcp.example.com', BADGESMITH_HTTP_HOSTS: 'inner.example' };
    expect((await raw(`${(await serve({ ...TWO_TOKENS, ...names })).url}/health`, headers)).status).toBe(200);
  });
});

describe('bearer tokens', () => {
  it.each([undefined, 'wrong', TOKEN_A.slice(0, -1), `${TOKEN_A},${TOKEN_B}`])(
    '%s opens no MCP route',
    async (token) => {
      const { url } = await serve(TWO_TOKENS);
      for (const route of ['/mcp', '/mcp/', '/sse', '/messages', `/mcp?access_token=${TOKEN_A}`]) {
        const { status, headers } = await raw(url + route, bearer(token));
        expect([status, headers['www-authenticate']], route).toEqual([401, expect.stringMatching(/^Bearer/)]);
      }
      expect((await raw(`${url}/health`, bearer(token))).status).toBe(200);
    },
  );

  // The rule alone, so that nothing is bound even if it should break.
  it.each([
    ['0.0.0.0', {}, /0\.0\.0\.0 is not loopback/],
    ['::', {}, /not loopback/],
    ['0', {}, /not loopback/],
    ['127.0.0.1', { BADGESMITH_PUBLIC_URL: 'https://mcp.example.com' }, /mcp\.example\.com is not loopback/],
    ['127.0.0.1', { BITBADGES_PRIVATE_KEY: KEY }, /a key is loaded/],
    ['localhost', { BITBADGES_MNEMONIC: 'some words', BADGESMITH_HTTP_TOKENS: ' , ' }, /a key is loaded/],
  ])('are needed on %s with %j', (host, variables, reason) => {
    expect(() => new Access(readSettings(variables), host)).toThrow(reason);
    expect(() => new Access(readSettings({ ...variables, ...TWO_TOKENS }), host)).not.toThrow();
  });

  it('may be short on loopback alone', () => {
    const settings = readSettings({ BADGESMITH_HTTP_TOKENS: `${TOKEN_A},short` });
    expect(() => new Access(settings, '0.0.0.0')).toThrow(/can be guessed/);
    expect(() => new Access(settings, '::1')).not.toThrow();
  });
});

describe('limits', () => {
  it.each([{}, { 'transfer-encoding': 'chunked' }])('refuse a body that is too large (%j)', async (headers) => {
    const { url } = await serve();
    expect((await raw(`${url}/mcp`, headers, ' '.repeat(5 * 2 ** 20) + PING)).status).toBe(413);
    expect((await raw(`${url}/mcp`, headers, ' '.repeat(3 * 2 ** 20) + PING)).status).toBe(200);
  });

  it.each([
    ['text that is not JSON', {}, '{"jsonrpc"', 400],
    ['JSON that is no message', {}, 'null', 400],
    ['a form', { 'content-type': 'text/plain' }, PING, 415],
    ['runaway nesting', {}, '['.repeat(100_000) + ']'.repeat(100_000), 400],
  ])('refuse %s, and serve on', async (_name, headers, body, status) => {
    const { url } = await serve();
    expect((await raw(`${url}/mcp`, headers, body)).status).toBe(status);
    expect((await raw(`${url}/mcp`, {}, PING)).status).toBe(200);
  });

  it("count each token's requests apart, and strangers' apart from both", async () => {
    let now = TEST_TIME;
    const { url } = await serve({ ...TWO_TOKENS, BADGESMITH_HTTP_RATE_LIMIT: '2' }, { now: () => now });
    const ping = (token: string) => raw(`${url}/mcp`, bearer(token), PING);
    const thrice = async (token) =>
      [await ping(token), await ping(token), await ping(token)].map(({ status }) => status);
    expect(await thrice('wrong')).toEqual([401, 401, 429]);
    expect(await thrice(TOKEN_A)).toEqual([200, 200, 429]);
    expect((await ping(TOKEN_A)).headers['retry-after']).toBe('30');
    expect((await ping(TOKEN_B)).status).toBe(200);
    expect((await raw(`${url}/health`)).status).toBe(200);
    now += 30_000;
    expect(await thrice(TOKEN_A)).toEqual([200, 429, 429]);
  });

  it('count every message of a batch', async () => {
    const { url } = await serve({ BADGESMITH_HTTP_RATE_LIMIT: '2' });
    expect((await raw(`${url}/mcp`, {}, `[${PING},${PING},${PING}]`)).status).toBe(429);
  });
});

describe('a shutdown', () => {
  it.each(ERAS)('lets the call of a %s client finish', async (era) => {
    const store = new InMemoryStore();
    const server = await serve({}, { store });
    const client = await clientOf(server.url, era);
    let closing;
    const write = store.write.bind(store);
    store.write = async (...args) => {
      closing ??= server.close();
      await sleep(50);
      return write(...args);
    };
    expect((await client.call('build', VAULT)).ok).toBe(true);
    await closing;
    await expect(fetch(`${server.url}/health`)).rejects.toThrow();
  });
});

describe('serve --http', () => {
  it('logs JSON with no secret to stderr, and ends cleanly at SIGTERM with streams open', async () => {
    const { url, child, log } = await spawnHttp({ ...TWO_TOKENS, BITBADGES_PRIVATE_KEY: KEY });
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    await Promise.all(ERAS.map((era) => clientOf(url, era, TOKEN_A)));
    await raw(`${url}/mcp?token=${TOKEN_B}`, bearer('a-mistyped-token'));
    child.kill('SIGTERM');
    expect(await once(child, 'close')).toEqual([0, null]);
    const messages = log()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg);
    expect(messages).toEqual([`listening on ${url}/mcp`, 'refused a request', 'shutting down', 'stopped']);
    expect(log()).not.toMatch(new RegExp(`token-of|mistyped|${KEY}`));
  });

  it('reports a store that is down on /health, without its password', async () => {
    const { url, log } = await spawnHttp({ BADGESMITH_STORE: `redis://:s3cret@127.0.0.1:${await freePort()}` });
    expect((await raw(`${url}/health`)).status).toBe(503);
    const error = await (await clientOf(url, '2026')).error('build', VAULT);
    expect(error).toMatchObject({ code: 'store_unavailable', message: expect.stringContaining('ECONNREFUSED') });
    expect(log() + JSON.stringify(error)).not.toContain('s3cret');
  });

  it.each([
    [['--http', '--port', '0'], { BITBADGES_PRIVATE_KEY: KEY }, 'BADGESMITH_HTTP_TOKENS'],
    [['--http', '--port', '70000'], {}, '--port'],
    [['--port', '0'], {}, '--port'],
    [['--http', '--port', '0'], { BADGESMITH_STORE: 'postgres://user:hunter2@db' }, 'BADGESMITH_STORE'],
  ])('refuses to start as %j with %j', async (flags, env, path) => {
    const { code, envelope, stdout, stderr } = await runVerb(['serve', ...flags], { env });
    expect([code, envelope.error.path]).toEqual([2, path]);
    expect(stdout + stderr).not.toContain('hunter2');
  });

  it('says when its port is in use', async () => {
    const { port } = new URL((await serve()).url);
    expect((await runVerb(['serve', '--http', '--port', port])).envelope.error.message).toContain('is in use');
  });
});

it("strikes the store's password from text, as typed and as sent", () => {
  const redact = secretRedactor(readSettings({ BADGESMITH_STORE: 'rediss://app:p%40ssword-1@cache.example/2' }));
  expect(redact('p%40ssword-1 and p@ssword-1')).toBe('[redacted] and [redacted]');
});
