import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { sha256 } from '../../src/core/protocol/hash.js';
import { accessTokenOf } from '../../src/core/signin/sessions.js';
import { connect, TEST_TIME } from '../support/client.js';
import { serveDouble } from '../support/http-double.js';
import { APP, CODE, FRIEND, failures, GUEST, granted, issueTickets, withHostedProvider } from './actors.js';

describe('a hosted sign-in, against a double of the API', () => {
  it.each(['sandbox', 'local'])('on %s, calls the configured app with PKCE and says so', async (BADGESMITH_NETWORK) => {
    const server = await withHostedProvider({}, { BADGESMITH_NETWORK });
    const { url, state } = await server.data('siwbb_start', { scopes: ['readProfile', 'completeClaims'] });
    const { pathname, searchParams } = new URL(url);
    expect(pathname).toBe('/siwbb/authorize');
    expect(Object.fromEntries(searchParams)).toMatchObject({
      client_id: 'app-1',
      redirect_uri: APP.SIWBB_REDIRECT_URI,
      scope: 'readProfile,completeClaims',
      code_challenge_method: 'S256',
      state,
    });

    const verdict = await server.data('siwbb_verify', {
      callbackUrl: `${APP.SIWBB_REDIRECT_URI}?code=${CODE}&state=${state}`,
    });
    expect(verdict).toMatchObject({ verified: true, address: GUEST, provider: 'hosted', sandbox: false });
    const [{ body, headers }] = server.api.requests;
    expect(headers['x-api-key']).toBe(APP.BITBADGES_API_KEY);
    expect(body).toMatchObject({
      grant_type: 'authorization_code',
      code: CODE,
      client_secret: APP.SIWBB_CLIENT_SECRET,
      redirect_uri: APP.SIWBB_REDIRECT_URI,
      options: { issuedAtTimeWindowMs: 600_000 },
    });
    expect(sha256(body.code_verifier).toString('base64url')).toBe(searchParams.get('code_challenge'));
    expect(JSON.stringify(verdict)).not.toMatch(/access-token|refresh-token/);
  });

  it('in person, has no redirect URI and gives a QR code', async () => {
    const server = await withHostedProvider();
    const { url, state, qr } = await server.data('siwbb_start', { flow: 'qr' });
    expect(url).not.toContain('redirect_uri');
    expect(qr).toContain('█');
    const verdict = await server.data('siwbb_verify', { code: ` ${CODE}\n`, state, issuedAtTimeWindowMs: 0 });
    expect(verdict).toMatchObject({
      verified: true,
      notChecked: expect.arrayContaining([expect.stringContaining('age')]),
    });
    expect(server.api.requests[0].body.options).toEqual({ issuedAtTimeWindowMs: 0 });
    expect(server.api.requests[0].body).not.toHaveProperty('redirect_uri');
  });

  it("counts as a rehearsal when its tokens are the sandbox's", async () => {
    const server = await withHostedProvider();
    const { collectionId, give } = await issueTickets(server);
    await give(GUEST, '1');
    expect(await server.verify({ ownership: { collectionId } })).toMatchObject({ verified: true, sandbox: true });
  });

  it('stays in the sandbox when only the client id is set, and says why', async () => {
    const { data, warnings } = await (await connect(APP)).call('siwbb_start');
    expect(data.provider).toBe('sandbox');
    expect(warnings[0].message).toContain('BITBADGES_API_URL');
  });

  it('names the setting that a real network lacks', async () => {
    const server = await withHostedProvider({}, { BADGESMITH_NETWORK: 'local', SIWBB_CLIENT_SECRET: '' });
    expect((await server.error('siwbb_start')).path).toBe('SIWBB_CLIENT_SECRET');
  });

  it('exchanges a code once, though the provider would take it again', async () => {
    const server = await withHostedProvider();
    const verdicts = await Promise.all([server.verify(), server.verify(), server.verify()]);
    expect(verdicts.flatMap(failures)).toEqual(['code', 'code']);
    expect(server.api.requests).toHaveLength(1);
  });

  it.each([
    ['no verificationResponse', { body: { ...granted(), verificationResponse: undefined } }],
    ['a false one', { body: { ...granted(), verificationResponse: { success: false } } }],
    ['one that is true only as text', { body: { ...granted(), verificationResponse: { success: 'true' } } }],
    ['no valid address', { body: { ...granted(), bitbadgesAddress: 'bb1nobody' } }],
    ['a page of HTML', { body: '<html>' }],
    ['status 500', { status: 500, body: granted() }],
    ['a redirect', { status: 302, headers: { location: '/elsewhere' }, body: granted() }],
  ])('fails at an answer with %s, and does not ask again', async (_name, reply) => {
    const api = await serveDouble(() => reply);
    const verdict = await (await withHostedProvider({}, { BITBADGES_API_URL: api.url })).verify();
    expect(failures(verdict)).toEqual(['code']);
    expect(verdict).toMatchObject({ verified: false });
    expect(verdict).not.toHaveProperty('address');
    expect(verdict).not.toHaveProperty('session');
    expect(api.requests).toHaveLength(1);
  });

  it.each([
    [{ body: { successCount: 1 } }, true],
    [{ body: { successCount: 0 } }, false],
    [{ status: 500, body: { errorMessage: 'down' } }, false],
  ])('given %j for a claim, verifies: %s', async (reply, verified) => {
    const server = await withHostedProvider({ 'GET /claims/success/{id}/{address}': () => reply });
    expect(await server.verify({ claims: ['spring/drop'] })).toMatchObject({ verified, address: GUEST });
    expect(server.api.requests[1].path).toBe(`/api/v0/claims/success/spring%2Fdrop/${GUEST}`);
  });

  it('fails when the node that holds the balances does not answer', async () => {
    const node = await serveDouble(() => ({ status: 500 }));
    const server = await withHostedProvider({}, { BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: node.url });
    expect(failures(await server.verify({ ownership: { collectionId: '1', maxAmount: '0' } }))).toEqual(['ownership']);
  });

  it.each(['attestations', 'attestationsPresentations'])('passes %s on as unverified', async (field) => {
    const body = { ...granted(), [field]: [{ verified: true, messages: ['over 18'] }] };
    const verdict = await (await withHostedProvider({ 'POST /siwbb/token': () => ({ body }) })).verify();
    expect(verdict.attestations).toEqual([{ verified: false, value: body[field][0] }]);
    expect(verdict.notChecked.join()).toContain('attestations');
  });

  it.each([
    (echo) => ({ status: 500, body: { errorMessage: echo } }),
    (echo) => ({ status: 500, body: { errorMessage: `${'.'.repeat(150)}${echo}` } }),
    (echo) => ({
      body: { ...granted(), verificationResponse: { success: false, errorMessage: `access-token-0 ${echo}` } },
    }),
    (echo) => ({ body: { ...granted(), attestations: [{ [echo]: 'refresh-token-0' }] } }),
  ])('shows no secret that the provider echoes (%#)', async (reply) => {
    const echoing = ({ body: { code_verifier, client_secret } }) =>
      reply(`${new URLSearchParams({ client_secret })} ${client_secret} ${'.'.repeat(50)} ${code_verifier}`);
    const server = await withHostedProvider({ 'POST /siwbb/token': echoing });
    const seen = JSON.stringify([await server.verify(), server.logged]);
    expect(seen).toContain('[redacted]');
    expect(seen).not.toMatch(/access-token|refresh-token|the.client/);
    expect(seen).not.toContain(server.api.requests[0].body.code_verifier.slice(0, 10));
  });
});

describe('a hosted session', () => {
  /** A provider on which each refresh token works once. */
  async function withSession(routes = {}) {
    let round = 0;
    const server = await withHostedProvider({
      'POST /siwbb/token': async ({ body }) => {
        if (body.grant_type === 'authorization_code') return { body: granted() };
        if (body.refresh_token !== `refresh-token-${round}`) return { status: 500, body: { errorMessage: 'stale' } };
        round++;
        await sleep(50);
        return { body: { ...granted(round), verificationResponse: undefined } };
      },
      'POST /auth/status': ({ headers }) => {
        const signedIn = headers.authorization === `Bearer access-token-${round}`;
        return {
          body: { signedIn, address: GUEST, bitbadgesAddress: GUEST, chain: 'Cosmos', scopes: [], message: '' },
        };
      },
      'POST /siwbb/token/revoke': () => ({ body: {} }),
      ...routes,
    });
    const { session } = await server.verify();
    return { ...server, act: (action: string) => server.call('siwbb_session', { session, action }) };
  }

  it('rotates once when callers race, and each of them succeeds', async () => {
    const { act, api } = await withSession();
    const answers = await Promise.all(['refresh', 'refresh', 'status', 'refresh'].map(act));
    expect(answers.map(({ data }) => data.signedIn)).toEqual([true, true, true, true]);
    expect(api.requests.filter(({ body }) => body.refresh_token)).toHaveLength(1);
    expect((await act('refresh')).ok).toBe(true);
    expect(JSON.stringify(answers)).not.toMatch(/access-token|refresh-token/);
  });

  it('lends its access token for a scope that it has, refreshed if need be', async () => {
    let [round, now] = [0, TEST_TIME];
    const server = await withHostedProvider(
      { 'POST /siwbb/token': () => ({ body: granted(round++) }) },
      {},
      { now: () => now },
    );
    const { session } = await server.verify({ scopes: 'manageClaims' });
    await expect(accessTokenOf(server.context(), session, 'report')).rejects.toThrow(/lacks the scope/);
    expect(await accessTokenOf(server.context(), session, 'manageClaims')).toBe('access-token-0');
    now += 2 * 86_400_000;
    expect(await accessTokenOf(server.context(), session, 'manageClaims')).toBe('access-token-1');
  });

  it('takes no tokens of another address', async () => {
    const { act } = await withSession({
      'POST /siwbb/token': ({ body }) => ({ body: { ...granted(), bitbadgesAddress: body.code ? GUEST : FRIEND } }),
    });
    expect((await act('refresh')).error.code).toBe('session_ended');
  });

  it('ends at once when revoked, and tells the provider again until it confirms', async () => {
    const replies = [{ status: 500, body: { errorMessage: 'no access-token-0' } }, { body: {} }];
    const { act, api } = await withSession({ 'POST /siwbb/token/revoke': () => replies.shift() });
    expect((await act('revoke')).error.message).toContain('no [redacted]');
    expect((await act('status')).data.signedIn).toBe(false);
    expect((await act('revoke')).data.revoked).toBe(true);
    expect(api.requests.at(-1)).toMatchObject({
      body: { token: 'access-token-0' },
      headers: { authorization: 'Bearer access-token-0' },
    });
    expect((await act('revoke')).ok).toBe(true);
  });
});
