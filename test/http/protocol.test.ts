import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { FolderStore } from '../../src/core/store/folder-store.js';
import { SESSION_IDLE_MS } from '../../src/transports/http/sessions.js';
import { approve, failures, GUEST } from '../signin/actors.js';
import { sandboxActor, usdc } from '../signing/orders.js';
import { scratchFolder, TEST_TIME } from '../support/client.js';
import { bearer, clientOf, ERAS, INITIALIZE, raw, rpc, serve, TOKEN_A, TOKEN_B, TWO_TOKENS, VAULT } from './serving.js';

describe.each(ERAS)('a %s client', (era) => {
  it('lists tools, and deploys with progress', async () => {
    // The 1.x client drops progress that arrives together with the result, so the work must wait on a disk.
    const { client, data } = await clientOf((await serve({}, { store: new FolderStore(scratchFolder()) })).url, era);
    expect((await client.listTools()).tools.map(({ name }) => name)).toContain('siwbb_start');
    const call = { name: 'deploy', arguments: { input: (await data('build', VAULT)).draft } };
    const steps: string[] = [];
    const options = { onprogress: ({ message }) => steps.push(message) };
    const result = await (era === '2026' ? client.callTool(call, options) : client.callTool(call, undefined, options));
    expect(result.structuredContent.data.status).toBe('Completed');
    expect(steps[0]).toContain('Validate');
  });

  it('can be asked to approve a payment', async () => {
    // Nobody is asked about play money, so the sandbox stands in for the node of a real network.
    const key = { BITBADGES_PRIVATE_KEY: '11'.repeat(32) };
    const actor = await sandboxActor(key);
    const { url } = await serve(
      { ...key, ...TWO_TOKENS, BADGESMITH_NETWORK: 'local' },
      { chain: actor.services.chain },
    );
    const answers = [{ action: 'decline' }, { action: 'accept', content: { approve: true } }];
    const server = await clientOf(url, era, TOKEN_A, () => answers.shift()!);
    const input = messageToJson(actor.pay(GUEST, usdc(5)));
    await server.call('deploy', { input });
    expect([answers.length, await actor.held(GUEST)]).toEqual([1, 0n]);
    await server.call('deploy', { input });
    expect([answers.length, await actor.held(GUEST)]).toEqual([0, usdc(5).amount]);
  });

  it("sees none of another token's drafts, deployments and sign-ins", async () => {
    const { url } = await serve(TWO_TOKENS);
    const [a, b] = [await clientOf(url, era, TOKEN_A), await clientOf(url, era, TOKEN_B)];
    const { draft } = await a.data('build', VAULT);
    const { deploymentId } = await a.data('deploy', { input: draft });
    expect((await b.call('get_draft', { draft })).ok).toBe(false);
    expect((await b.call('deploy_status', { deploymentId })).ok).toBe(false);

    // The browser has no token, and the server's own routes take the place of the loopback listener.
    const started = await a.data('siwbb_start');
    const callbackUrl = await approve(started.url);
    expect(callbackUrl).toContain(`${url}/siwbb/callback?`);
    expect((await fetch(callbackUrl)).status).toBe(200);
    expect(failures(await b.data('siwbb_verify', { callbackUrl }))).toEqual(['state']);
    const { session } = await (await clientOf(url, '2026', TOKEN_A)).data('siwbb_verify', { state: started.state });
    expect((await b.error('siwbb_session', { session, action: 'revoke' })).code).toBe('not_found');
    expect((await a.data('siwbb_session', { session })).signedIn).toBe(true);
  });

  it('reads no file outside the configured folders', async () => {
    const [open, closed] = [scratchFolder(), scratchFolder()];
    const message = { typeUrl: '/tokenization.MsgDeleteCollection', value: { creator: GUEST, collectionId: '1' } };
    for (const folder of [open, closed]) writeFileSync(join(folder, 'tx.json'), JSON.stringify(message));
    const check = async (variables, folder) =>
      (await clientOf((await serve(variables)).url, era)).call('check', { input: join(folder, 'tx.json') });
    expect((await check({}, open)).error.code).toBe('file_not_allowed');
    expect((await check({ BADGESMITH_HTTP_FOLDERS: open }, open)).ok).toBe(true);
    expect((await check({ BADGESMITH_HTTP_FOLDERS: open }, closed)).error.code).toBe('file_not_allowed');
  });
});

describe('a session', () => {
  async function serveSessions(variables = {}, replacements = {}) {
    const { url } = await serve({ ...TWO_TOKENS, ...variables }, replacements);
    const headersOf = (id: string, token = TOKEN_A) => ({ ...bearer(token), 'mcp-session-id': id });
    const open = async (token = TOKEN_A) =>
      (await raw(`${url}/mcp`, bearer(token), INITIALIZE)).headers['mcp-session-id'];
    const ping = async (id: string, token?: string) =>
      (await raw(`${url}/mcp`, headersOf(id, token), rpc('ping'))).status;
    return { url, open, ping, headersOf };
  }

  it('belongs to its token, until it is deleted', async () => {
    const { url, open, ping, headersOf } = await serveSessions();
    const id = await open();
    expect([await ping(id, TOKEN_B), await ping(id)]).toEqual([404, 200]);
    await raw(`${url}/mcp`, headersOf(id), undefined, 'DELETE');
    expect(await ping(id)).toBe(404);
  });

  it('over SSE belongs to its token too', async () => {
    const { url } = await serveSessions();
    const stream = (await fetch(`${url}/sse`, { headers: bearer(TOKEN_A) })).body!.getReader();
    const endpoint = /data: (\S+)/.exec(Buffer.from((await stream.read()).value).toString())![1];
    const post = async (token?: string, body = INITIALIZE) => (await raw(url + endpoint, bearer(token), body)).status;
    expect([await post(), await post(TOKEN_B), await post(TOKEN_A, '{}'), await post(TOKEN_A)]).toEqual([
      401, 404, 400, 202,
    ]);
    await stream.cancel();
    await expect.poll(() => post(TOKEN_A), { timeout: 30_000 }).toBe(404);
  });

  it('ends when it has been idle', async () => {
    let now = TEST_TIME;
    const { open, ping } = await serveSessions({}, { now: () => now });
    const id = await open();
    now += SESSION_IDLE_MS - 1;
    expect(await ping(id)).toBe(200);
    now += SESSION_IDLE_MS;
    expect(await ping(id)).toBe(404);
  });

  it("makes room at the limit from its own token's unused ones, and never from those in use", async () => {
    const { url, open, ping, headersOf } = await serveSessions({ BADGESMITH_HTTP_MAX_SESSIONS: '1' });
    const [others, first, second] = [await open(TOKEN_B), await open(), await open()];
    expect([await ping(others, TOKEN_B), await ping(first), await ping(second)]).toEqual([200, 404, 200]);
    const stream = await fetch(`${url}/mcp`, { headers: { ...headersOf(second), accept: 'text/event-stream' } });
    expect((await raw(`${url}/mcp`, bearer(TOKEN_A), INITIALIZE)).status).toBe(429);
    await stream.body!.cancel();
  });

  it('is not needed for a single call', async () => {
    const { body } = await raw(`${(await serve()).url}/mcp`, {}, rpc('tools/list'));
    expect(body).toContain('verify_ownership');
  });
});
