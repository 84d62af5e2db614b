import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { APP, approve, CODE, failures, GUEST, granted } from '../signin/actors.js';
import { serveHostedApi } from '../support/hosted-api.js';
import { hasRedis, startRedis } from '../support/redis.js';
import { bearer, clientOf, INITIALIZE, raw, spawnHttp, TOKEN_A, TWO_TOKENS, VAULT } from './serving.js';

/** A process of its own, with a data folder of its own. */
async function replica(BADGESMITH_STORE: string, variables = {}) {
  const server = await spawnHttp({ ...TWO_TOKENS, BADGESMITH_STORE, ...variables });
  return { ...server, ...(await clientOf(server.url, '2026', TOKEN_A)) };
}

async function twoReplicas(variables = {}) {
  const { url } = await startRedis();
  return Promise.all([replica(url, variables), replica(url, variables)]);
}

/** Deploys a vault and puts 100 USDC in it. */
async function fundedVault(server) {
  const { draft } = await server.data('build', VAULT);
  const { collectionId } = await server.data('deploy', { input: draft });
  await server.data('sandbox', { action: 'fund', amount: '100', coin: 'USDC' });
  await server.data('vault_deposit', { collectionId, amount: '100', idempotencyKey: 'deposit' });
  return collectionId;
}

/** Relays to Redis, and stops at a chosen command, so that a process dies at an exact step. */
async function tripwire(redisPort: number) {
  let trip: { pattern: RegExp; delivered: boolean; act: () => void } | undefined;
  const relay = createServer((near) => {
    const far = connect(redisPort, '127.0.0.1');
    for (const socket of [near, far]) socket.on('error', () => {});
    far.pipe(near);
    near.on('data', (chunk) => {
      if (!trip?.pattern.test(chunk.toString())) return void far.write(chunk);
      far.unpipe(near).end(trip.delivered ? chunk : '');
      trip.act();
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => void relay.close());
  const arm = (settings: typeof trip) => {
    trip = settings;
  };
  return { url: `redis://127.0.0.1:${relay.address().port}`, arm };
}

/** The write by which the sandbox adds a block. */
const BLOCK = /badgesmith:data:sandbox\r\n.*HSET\r\n\$4\r\nhead/s;

describe.skipIf(!hasRedis)('two replicas on one Redis (needs redis-server)', () => {
  it.each([
    ['signed but not yet in a block', false],
    ['in a block but not yet recorded', true],
  ])('finish a deployment once when one is killed with the transaction %s', async (_moment, delivered) => {
    const redis = await startRedis();
    const wire = await tripwire(redis.port);
    const [doomed, survivor] = await Promise.all([replica(wire.url), replica(redis.url)]);
    const { draft } = await doomed.data('build', VAULT);
    await doomed.data('sandbox', { action: 'fund', amount: '1', coin: 'USDC' });
    const height = async () => (await survivor.data('sandbox', { action: 'status' })).height;
    const before = await height();

    wire.arm({ pattern: BLOCK, delivered, act: () => doomed.child.kill('SIGKILL') });
    await expect(doomed.call('deploy', { input: draft })).rejects.toThrow();
    expect(await height()).toBe(before + Number(delivered));

    expect(await survivor.data('deploy', { input: draft })).toMatchObject({ status: 'Completed', collectionId: '1' });
    expect(await height()).toBe(before + 1);
  });

  it("share an idempotency key and the guard's tally", async () => {
    const pair = await twoReplicas({ BADGESMITH_SPEND_LIMIT: '25 USDC/day' });
    const collectionId = await fundedVault(pair[0]);
    const pay = (server, idempotencyKey, amount) =>
      server.call('vault_withdraw', { collectionId, amount, to: GUEST, idempotencyKey });

    const repeats = await Promise.all([...pair, ...pair].map((server) => pay(server, 'invoice-1', '10')));
    expect(new Set(repeats.map(({ data }) => data.txHash)).size).toBe(1);
    expect((await pair[1].data('get_balance', { address: GUEST })).coins).toMatchObject([{ amount: '10' }]);

    const rivals = await Promise.all(pair.map((server, index) => pay(server, `invoice-${index + 2}`, '10')));
    expect(rivals.filter(({ ok }) => ok)).toHaveLength(1);
  });

  it('use a state once, wherever its callback arrives', async () => {
    const [first, second] = await twoReplicas();
    const { url, state } = await first.data('siwbb_start');
    const callbackUrl = await approve(url.replace(first.url, second.url));
    expect((await fetch(callbackUrl.replace(first.url, second.url))).status).toBe(200);
    expect((await fetch(callbackUrl)).status).toBe(400);
    const verdicts = await Promise.all(
      [first, second, first, second].map((server) => server.data('siwbb_verify', { state })),
    );
    expect(verdicts.flatMap(failures)).toEqual(['state', 'state', 'state']);
    // A client that cannot be asked anything is tied to neither.
    expect((await raw(`${first.url}/mcp`, bearer(TOKEN_A), INITIALIZE)).headers).not.toHaveProperty('mcp-session-id');
  });

  it('exchange a code once, and never send a refresh token twice', async () => {
    let round = 0;
    const api = await serveHostedApi({ 'POST /siwbb/token': () => ({ body: granted(round++) }) });
    const pair = await twoReplicas({ ...APP, BITBADGES_API_URL: api.url, BITBADGES_FRONTEND_URL: api.url });
    const starts = await Promise.all(pair.map((server) => server.data('siwbb_start')));
    const verdicts = await Promise.all(
      pair.map((server, index) => server.data('siwbb_verify', { code: CODE, state: starts[1 - index].state })),
    );
    expect(verdicts.flatMap(failures)).toEqual(['code']);
    expect(api.requests).toHaveLength(1);

    const { session } = verdicts.find(({ verified }) => verified);
    await Promise.all([...pair, ...pair].map((server) => server.data('siwbb_session', { session, action: 'refresh' })));
    const sent = api.requests.slice(1).map(({ body }) => body.refresh_token);
    expect(sent[0]).toBe('refresh-token-0');
    expect(new Set(sent).size).toBe(sent.length);
  });
});
