import { describe, expect, test } from 'vitest';
import { READS, WRITES } from '../../src/core/legacy/routes.js';
import { connect } from '../support/client.js';
import { type Reply, serveDouble } from '../support/http-double.js';
import { badge, bitcloutKey, ISSUER } from './fixtures.js';

const JWT = `eyJhbGciOiJFUzI1NiJ9.${'c2VjcmV0'.repeat(50)}.c2lnbmF0dXJl`;
const HOLDER = bitcloutKey(1);
const signed = { jwt: JWT, publickey: ISSUER };

async function service(reply: Reply, variables = {}) {
  const { url, requests } = await serveDouble(() => reply);
  const mcp = await connect({
    BADGESMITH_TOOLSETS: 'legacy',
    BITBADGES_LEGACY_API_URL: `${url}/api/`,
    BITBADGES_LEGACY_JWT: JWT,
    BITBADGES_LEGACY_PUBLIC_KEY: ISSUER,
    ...variables,
  });
  return { ...mcp, requests };
}

const done = { general: 'Done' };
const reads = [
  ['getUser', { userId: HOLDER }, `GET /users/${HOLDER}`, { badgesIssued: ['Qm1'] }],
  ['getBadge', { badgeId: 'Qm1' }, 'GET /badge/Qm1', badge(1)],
  ['getBadges', { badgeIds: ['Qm1'] }, 'POST /badges', { badges: [badge(1)] }],
  ['getRecentBadges', { count: 3 }, 'GET /recentBadges/3', { badges: [] }],
  [
    'getFeeTransaction',
    { senderKey: ISSUER, numRecipients: 30 },
    `GET /feeTxn/${ISSUER}/30`,
    { TransactionHex: 'ab', amountNanos: 25e6 },
  ],
  ['getListing', { id: 'p1' }, 'GET /badgePages/p1', { title: 'Listed' }],
  ['getListings', { userId: HOLDER }, `GET /userBadgePages/${HOLDER}`, { badgePages: [{ title: 'Listed' }] }],
  ['getCollection', { userId: HOLDER, name: 'a/b c?' }, `GET /collections/${HOLDER}/a%2Fb%20c%3F`, { name: 'a/b c?' }],
  ['getCollections', { userId: HOLDER }, `GET /collections/${HOLDER}`, { collections: [] }],
  ['getUsername', { publicKey: HOLDER }, `GET /username/${HOLDER}`, { Profile: {} }],
  ['getPublicKey', { username: 'holder' }, 'GET /publicKey/holder', { Profile: {} }],
  ['getHodlers', { Username: 'holder', NumToFetch: 5 }, 'POST /hodlers', { Hodlers: [] }],
] as const;

const writes = [
  ['createBadge', { title: 'Speaker', recipients: [HOLDER] }, '/badge', badge(1)],
  ['acceptBadge', { badgeId: 'Qm1' }, '/acceptBadge', done],
  ['declineBadge', { badgeId: 'Qm1' }, '/declineBadge', done],
  ['hideAcceptedBadge', { badgeId: 'Qm1' }, '/hideAcceptedBadge', done],
  ['hideIssuedBadge', { badgeId: 'Qm1' }, '/hideIssuedBadge', done],
  ['createListing', { title: 'Speaker', preReqs: 'Give a talk' }, '/badgePages', { id: 'p1', title: 'Speaker' }],
  ['deleteListing', { id: 'p1' }, '/badgePages/p1', done],
  ['createCollection', { name: 'Talks', receivedCollection: true }, '/createCollection', { name: 'Talks' }],
  ['deleteCollection', { name: 'Talks' }, '/deleteCollection', done],
  ['addToCollection', { name: 'Talks', badges: ['Qm1'] }, '/addToCollection', done],
  ['removeFromCollection', { name: 'Talks', badges: ['Qm1'] }, '/removeFromCollection', done],
] as const;

describe('the routes', () => {
  test('are all tried here', () => {
    expect([...reads, ...writes].map(([route]) => route)).toEqual(Object.keys({ ...READS, ...WRITES }));
  });

  test.each(reads)('%s reads without the JWT', async (route, params, line, body) => {
    const { data, requests } = await service({ body });
    expect((await data('legacy_read', { route, params })).result).toMatchObject(body);
    expect(requests.map(({ method, path }) => `${method} ${path}`)).toEqual([line.replace(' ', ' /api')]);
    expect(JSON.stringify(requests)).not.toContain(JWT);
  });

  test.each(writes)('%s writes with the JWT from the settings', async (route, params, path, body) => {
    const { data, requests } = await service({ body });
    expect((await data('legacy_write', { route, params })).result).toMatchObject(body);
    const { id: _inPath, ...sent } = params as any;
    expect(requests).toMatchObject([{ method: 'POST', path: `/api${path}`, body: { ...sent, ...signed } }]);
  });

  test('a new badge is completed as the service needs it', async () => {
    const { data, requests } = await service({ body: badge(1) });
    const dates = { validDateStart: '2030-01-01', validDateEnd: 1_900_000_000_000 };
    const params = { title: 'Speaker', recipients: [HOLDER, HOLDER], attributes: { level: 2 }, ...dates };
    await data('legacy_write', { route: 'createBadge', params });
    expect(requests[0]!.body).toEqual({
      ...{ title: 'Speaker', description: '', imageUrl: '', externalUrl: '', backgroundColor: '#000000' },
      ...{ validDates: true, validDateStart: Date.UTC(2030, 0), validDateEnd: 1_900_000_000_000 },
      ...{ issuer: ISSUER, recipients: [HOLDER], attributes: '{"level":2}', ...signed },
    });
  });

  test('a long answer comes whole, in pages', async () => {
    const badges = Array.from({ length: 200 }, (_, at) => badge(at));
    const { data } = await service({ body: { badges } });
    let text = '';
    for (let page = 1, pages = 1; page <= pages; page++) {
      const answer = await data('legacy_read', { route: 'getRecentBadges', params: { count: 200 }, page });
      [text, pages] = [text + answer.text.join(''), answer.pages];
    }
    expect(JSON.parse(text)).toEqual({ badges });
  });
});

describe('a bad write is refused before it is sent', () => {
  const many = Array.from({ length: 27 }, (_, at) => bitcloutKey(at + 1));
  test.each([
    [{ title: 'x'.repeat(80) }, 'params.title'],
    [{ title: ' ' }, 'params.title'],
    [{ backgroundColor: 'red' }, 'params.backgroundColor'],
    [{ externalUrl: 'javascript:alert(1)' }, 'params.externalUrl'],
    [{ recipients: [] }, 'params.recipients'],
    [{ recipients: [`${HOLDER.slice(0, -2)}zz`] }, 'params.recipients[0]'],
    [{ issuer: HOLDER }, 'params.issuer'],
    [{ validDates: true }, 'params.validDateStart'],
    [{ validDates: false, validDateEnd: '2030-01-01' }, 'params.validDateEnd'],
    [{ validDateStart: '2031-01-01', validDateEnd: '2030-01-01' }, 'params.validDateEnd'],
    [{ validDateStart: 1_626_000_000, validDateEnd: '2030-01-01' }, 'params.validDateStart'],
    [{ recipients: many }, 'params.signedTransactionHex'],
    [{ recipients: many, signedTransactionHex: 'ab', amountNanos: 5e6 }, 'params.amountNanos'],
    [{ signedTransactionHex: 'ab', amountNanos: 5e6 }, 'params.signedTransactionHex'],
    [{ jwt: 'a.b.c' }, 'params.jwt'],
  ])('case %#', async (fields, path) => {
    const { error, requests } = await service({ body: badge(1) });
    const params = { title: 'Speaker', recipients: [HOLDER], ...fields };
    expect(await error('legacy_write', { route: 'createBadge', params })).toMatchObject({
      code: 'invalid_input',
      path,
    });
    expect(requests).toEqual([]);
  });

  test.each(['BITBADGES_LEGACY_JWT', 'BITBADGES_LEGACY_PUBLIC_KEY'])('without %s', async (path) => {
    const { error, requests } = await service({ body: done }, { [path]: '' });
    const failure = await error('legacy_write', { route: 'acceptBadge', params: { badgeId: 'Qm1' } });
    expect([failure.path, requests]).toEqual([path, []]);
  });

  test('with an id that would lead to another route', async () => {
    const { error } = await service({ body: done });
    expect((await error('legacy_write', { route: 'deleteListing', params: { id: '..' } })).path).toBe('params.id');
  });

  test('in read-only mode, which keeps the two reading tools', async () => {
    const { client, error } = await service({ body: done }, { BADGESMITH_READ_ONLY: 'true' });
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['legacy_migrate', 'legacy_read']);
    expect((await error('legacy_write', { route: 'acceptBadge', params: { badgeId: 'Qm1' } })).code).toBe('read_only');
  });
});

describe('failures', () => {
  const accept = { route: 'acceptBadge', params: { badgeId: 'Qm1' } };
  const read = { route: 'getBadge', params: { badgeId: 'Qm1' } };

  test("give the service's reason, with no part of the JWT", async () => {
    const { error } = await service({ status: 400, body: { error: `Bad token ${JWT}` } });
    const failure = await error('legacy_write', accept);
    expect(failure).toMatchObject({ code: 'legacy_refused', message: expect.stringContaining('Bad token [redacted]') });
  });

  test('of a write say that it may have happened, and it is not repeated', async () => {
    const { error, requests } = await service({ status: 500, body: { error: 'IPFS is down' } });
    expect((await error('legacy_write', accept)).hint).toContain('may have gone through');
    expect(requests).toHaveLength(1);
  });

  test.each([404, 200, 302])('of a dead service (%i) point to a saved file', async (status) => {
    const { error } = await service({ status, body: '<html>Page not found</html>' });
    expect((await error('legacy_read', read)).hint).toContain('saved JSON file');
  });

  test('the sandbox asks no service unless one is named', async () => {
    const fetch = () => Promise.reject(new Error('no request is due'));
    const { error } = await connect({ BADGESMITH_TOOLSETS: 'legacy' }, { fetch });
    expect((await error('legacy_read', read)).code).toBe('not_in_sandbox');
  });

  test('the toolset is off by default', async () => {
    expect((await (await connect()).error('legacy_read', read)).code).toBe('tool_disabled');
  });
});
