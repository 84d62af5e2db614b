import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { sha256 } from '../../src/core/protocol/hash.js';
import { createSignIn } from '../../src/core/signin/index.js';
import { connect, TEST_TIME, testServices } from '../support/client.js';
import { freePort } from '../support/redis.js';
import { approve, decide, FRIEND, failures, GUEST, signIn, withHostedProvider } from './actors.js';

describe('a sandbox sign-in', () => {
  it('works with no settings and no arguments, and says that it is not real', async () => {
    const server = await connect();
    const { url, state } = await server.data('siwbb_start');
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
    expect(await server.data('siwbb_verify', { state })).toMatchObject({ verified: false, pending: true });

    expect((await fetch(await approve(url))).status).toBe(200);
    const { data, warnings } = await server.call('siwbb_verify', { state });
    expect(data).toMatchObject({ verified: true, address: GUEST, provider: 'sandbox', sandbox: true });
    expect(data.session).toMatch(/^sandbox-/);
    expect(data.notChecked.join()).toMatch(/ownership.*claims.*lists/);
    expect(warnings).toMatchObject([{ code: 'sandbox_sign_in' }]);
  });

  it('lets one of many racing callers use a state', async () => {
    const server = await connect();
    const callbackUrl = await approve((await server.data('siwbb_start')).url);
    const verdicts = await Promise.all(Array.from({ length: 8 }, () => server.data('siwbb_verify', { callbackUrl })));
    expect(verdicts.filter((verdict) => verdict.verified)).toHaveLength(1);
    expect(verdicts.flatMap(failures)).toEqual(Array(7).fill('state'));
  });

  it('does not let a code move to a state with looser requirements', async () => {
    const server = await connect();
    const strict = await server.data('siwbb_start', { deny: GUEST });
    const loose = await server.data('siwbb_start');
    const code = new URL(await approve(strict.url)).searchParams.get('code');
    const verdict = await server.data('siwbb_verify', { code, state: loose.state });
    expect(verdict.verified).toBe(false);
    expect(verdict.checks.at(-1).detail).toContain('PKCE');
  });

  it('refuses a callback of another state than the expected one', async () => {
    const server = await connect();
    const [mine, theirs] = [await server.data('siwbb_start'), await server.data('siwbb_start')];
    const verdict = await server.data('siwbb_verify', { state: mine.state, callbackUrl: await approve(theirs.url) });
    expect(failures(verdict)).toEqual(['state']);
  });

  it('expires', async () => {
    const server = await connect();
    const callbackUrl = await approve((await server.data('siwbb_start')).url);
    await server.data('sandbox', { action: 'advance', by: '11m' });
    expect((await server.data('siwbb_verify', { callbackUrl })).checks).toMatchObject([
      { name: 'state', passed: false, detail: expect.stringContaining('expired') },
    ]);
  });

  it.each([
    [undefined, false],
    [3_600_000, true],
    [0, true],
  ])('with a window of %s, takes a code of 20 minutes: %s', async (issuedAtTimeWindowMs, verified) => {
    const server = await connect();
    const callbackUrl = await approve((await server.data('siwbb_start', { expiresIn: '1h' })).url);
    await server.data('sandbox', { action: 'advance', by: '20m' });
    expect(await server.data('siwbb_verify', { callbackUrl, issuedAtTimeWindowMs })).toMatchObject({ verified });
  });

  it('cannot widen a window that was fixed at the start, and loses nothing by trying', async () => {
    const server = await connect();
    const callbackUrl = await approve((await server.data('siwbb_start', { issuedAtTimeWindowMs: 60_000 })).url);
    expect((await server.error('siwbb_verify', { callbackUrl, issuedAtTimeWindowMs: 0 })).path).toBe(
      'issuedAtTimeWindowMs',
    );
    expect((await server.data('siwbb_verify', { callbackUrl })).verified).toBe(true);
  });

  it('checks the lists', async () => {
    const server = await connect();
    expect(failures(await signIn(server, GUEST, { allow: [GUEST], deny: [FRIEND] }))).toEqual([]);
    expect(failures(await signIn(server, GUEST, { allow: [FRIEND] }))).toEqual(['allow']);
    const denied = await signIn(server, GUEST, { allow: [GUEST], deny: GUEST.toUpperCase() });
    expect(failures(denied)).toEqual(['deny']);
    expect(denied.session).toBeUndefined();
  });

  it('fails a claim, which the sandbox cannot look up', async () => {
    expect(failures(await signIn(await connect(), GUEST, { claims: 'spring' }))).toEqual(['claim']);
  });

  it('has a session that rotates, expires and can be revoked', async () => {
    const server = await connect();
    const { session } = await signIn(server, GUEST, { scopes: 'readProfile' });
    const act = (action?: string) => server.data('siwbb_session', { session, action });
    expect(await act()).toMatchObject({ signedIn: true, address: GUEST, scopes: ['readProfile'] });
    await server.data('sandbox', { action: 'advance', by: '2d' });
    expect((await act()).signedIn).toBe(false);
    await act('refresh');
    expect((await act()).signedIn).toBe(true);
    expect(await act('revoke')).toMatchObject({ signedIn: false, revoked: true });
    expect((await server.error('siwbb_session', { session, action: 'refresh' })).code).toBe('session_ended');
  });

  it('is unknown on a real network that shares its store', async () => {
    const sandbox = await connect();
    const { session } = await signIn(sandbox, GUEST);
    const callbackUrl = await approve((await sandbox.data('siwbb_start')).url);
    const real = await withHostedProvider({}, { BADGESMITH_NETWORK: 'local' }, { store: sandbox.services.store });
    expect(failures(await real.data('siwbb_verify', { callbackUrl }))).toEqual(['state']);
    expect((await real.error('siwbb_session', { session })).code).toBe('not_found');
    expect(real.api.requests).toEqual([]);
  });

  it("is refused by a real network whose API address leads to the sandbox's token endpoint", async () => {
    const sandbox = await connect();
    const page = new URL((await sandbox.data('siwbb_start', { redirectUri: 'https://app.example/callback' })).url);
    const real = await withHostedProvider(
      {},
      {
        BADGESMITH_NETWORK: 'local',
        BITBADGES_API_URL: `${page.origin}/sandbox`,
        SIWBB_CLIENT_ID: 'badgesmith-sandbox',
      },
    );
    const { url, state } = await real.data('siwbb_start');
    page.searchParams.set('code_challenge', new URL(url).searchParams.get('code_challenge')!);
    const code = new URL(await approve(page.href)).searchParams.get('code');
    const verdict = await real.data('siwbb_verify', { code, state });
    expect(verdict.verified).toBe(false);
    expect(verdict.checks.at(-1).detail).toContain('leads to a Badgesmith sandbox');
  });

  it("has a token endpoint that exchanges a code once for an app's own client", async () => {
    const server = await connect();
    const { url, redirectUri } = await server.data('siwbb_start');
    const page = new URL(url);
    page.searchParams.set('code_challenge', sha256('verifier').toString('base64url'));
    const body = new URLSearchParams({
      grant_type: 'authorization_code',
      client_id: 'badgesmith-sandbox',
      code: new URL(await approve(page.href)).searchParams.get('code')!,
      code_verifier: 'verifier',
      redirect_uri: redirectUri,
    });
    const exchange = () => fetch(`${page.origin}/sandbox/api/v0/siwbb/token`, { method: 'POST', body });
    expect(await (await exchange()).json()).toMatchObject({ bitbadgesAddress: GUEST, sandbox: true });
    expect((await exchange()).status).toBe(400);
  });

  it('throws old states away', async () => {
    let now = TEST_TIME;
    const server = await connect({}, { now: () => now });
    await server.data('siwbb_start');
    now += 2 * 86_400_000;
    await server.data('siwbb_start');
    await expect.poll(() => server.services.store.list('signin-states')).toHaveLength(1);
  });
});

describe('the callback', () => {
  it('takes a state once, and none that it did not issue', async () => {
    const server = await connect();
    const { url, state } = await server.data('siwbb_start');
    const callbackUrl = await approve(url);
    expect((await fetch(callbackUrl.replace(state, 'forged'))).status).toBe(400);
    expect((await fetch(`${callbackUrl}&state=${state}`)).status).toBe(400);
    expect((await fetch(callbackUrl, { method: 'HEAD' })).status).toBe(405);
    expect((await fetch(callbackUrl)).status).toBe(200);
    expect((await fetch(callbackUrl)).status).toBe(400);
    expect(failures(await server.data('siwbb_verify', { state, code: 'another' }))).toEqual(['code']);
    expect((await server.data('siwbb_verify', { callbackUrl })).verified).toBe(true);
  });

  it('ends the sign-in at an error, whatever code comes later', async () => {
    const server = await connect();
    const { url } = await server.data('siwbb_start');
    const callbackUrl = await approve(url);
    await fetch((await decide(url, GUEST, 'deny')).headers.get('location')!);
    const verdict = await server.data('siwbb_verify', { callbackUrl });
    expect(verdict).toMatchObject({ verified: false, checks: [{ detail: expect.stringContaining('access_denied') }] });
  });

  it("shows the provider's error as text", async () => {
    const { redirectUri, state } = await (await connect()).data('siwbb_start');
    const page = await (await fetch(`${redirectUri}?state=${state}&error=<script>x</script>`)).text();
    expect(page).toContain('&#60;script&#62;');
    expect(page).not.toContain('<script>');
  });

  it.each([{ host: 'evil.example' }, { origin: 'https://evil.example' }])('refuses the header %o', async (headers) => {
    const { url } = await (await connect()).data('siwbb_start');
    const [response] = await once(get(url, { headers }), 'response');
    expect(response.resume().statusCode).toBe(403);
  });

  it('listens at a loopback redirect URI only once a sign-in has started', async () => {
    const SIWBB_REDIRECT_URI = `http://127.0.0.1:${await freePort()}/back?app=1`;
    const server = await connect({ SIWBB_REDIRECT_URI });
    await expect(fetch(SIWBB_REDIRECT_URI)).rejects.toThrow();
    const { url, state } = await server.data('siwbb_start');
    expect((await fetch(await approve(url))).url).toContain(`${SIWBB_REDIRECT_URI}&code=`);
    expect((await server.data('siwbb_verify', { state })).verified).toBe(true);
  });

  it('stops listening when no sign-in is open any more', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    let now = TEST_TIME;
    const { url } = await (await connect({}, { now: () => now })).data('siwbb_start');
    vi.advanceTimersByTime(60_000);
    expect((await fetch(url, { headers: { connection: 'close' } })).status).toBe(200);
    now += 3_600_000;
    vi.advanceTimersByTime(60_000);
    await expect(fetch(url)).rejects.toThrow();
  });

  it("can be served by an app's own backend", async () => {
    const signIn = createSignIn(testServices());
    const backend = createServer(signIn.callbackHandler).listen(0, '127.0.0.1');
    await once(backend, 'listening');
    onTestFinished(() => backend.close().closeAllConnections());
    const { url, state } = await signIn.start({ redirectUri: `http://127.0.0.1:${backend.address().port}/in` });
    expect((await fetch(await approve(url!))).status).toBe(200);
    expect(await signIn.verify({ state })).toMatchObject({ verified: true, address: GUEST });
    expect(await signIn.receiveCallback(`/in?state=${state}&code=1`)).toMatchObject({ outcome: 'refused' });
  });
});

describe('siwbb_start', () => {
  it.each([
    [{ redirectUri: 'http://app.example/cb' }, 'redirectUri'],
    [{ redirectUri: 'http://localhost.app.example/cb' }, 'redirectUri'],
    [{ redirectUri: 'http://127.0.0.1@app.example/cb' }, 'redirectUri'],
    [{ redirectUri: 'javascript:alert(1)' }, 'redirectUri'],
    [{ redirectUri: 'https://app.example/cb#top' }, 'redirectUri'],
    [{ redirectUri: 'https://app.example/cb', flow: 'qr' }, 'redirectUri'],
    [{ scopes: ['readProfil'] }, 'scopes[0]'],
    [{ allow: [] }, 'allow'],
    [{ deny: ['bb1mistyped'] }, 'deny[0]'],
    [{ claims: ['..'] }, 'claims[0]'],
    [{ oneUsePerToken: true }, 'oneUsePerToken'],
    [{ ownership: { $or: [] } }, 'ownership.$or'],
    [{ expiresIn: '31d' }, 'expiresIn'],
  ])('refuses %j', async (args, path) => {
    expect((await (await connect()).error('siwbb_start', args)).path?.replace(/\["(.*)"\]/, '.$1')).toBe(path);
  });

  it('keeps the sign-in tools within their share of the tool list', async () => {
    const { tools } = await (await connect({ BADGESMITH_TOOLSETS: 'signin' })).client.listTools();
    expect(tools).toHaveLength(4);
    for (const { name, description, inputSchema } of tools) {
      expect(JSON.stringify({ name, description, inputSchema }).length, name).toBeLessThan(
        name === 'siwbb_start' ? 1300 : 750,
      );
    }
  });
});
