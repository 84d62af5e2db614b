import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { BadgesmithError } from '../../src/core/errors.js';
import { BUYER, creation, fixed, MANAGER, message, mint, range, SELLER, tokens, usdc } from '../explain/drafting.js';
import { connectAs } from '../resources/audience.js';
import { connect, testServices } from '../support/client.js';
import { runVerb } from '../support/executable.js';
import { serveHostedApi } from '../support/hosted-api.js';

const sale = creation([mint('sale', { ...fixed(), coinTransfers: [{ to: SELLER, coins: usdc(10) }] })]);
const purchase = message('TransferTokens', {
  creator: BUYER,
  collectionId: '0',
  transfers: [
    {
      from: 'Mint',
      toAddresses: [BUYER],
      balances: tokens(1),
      prioritizedApprovals: [{ approvalId: 'sale', approvalLevel: 'collection' }],
    },
  ],
});

const textAt = (url: string) => readFileSync(fileURLToPath(url), 'utf8').replace(/<[^>]*>/g, '');

describe('a local preview', () => {
  it('is a file in the data folder and a resource, and stays out of the answer', async () => {
    const { call, client, services } = await connect();
    const envelope = await call('preview', { input: sale });
    const path = fileURLToPath(envelope.data.url);
    expect(path.startsWith(services.settings.home)).toBe(true);
    const { contents } = await client.readResource({ uri: envelope.data.resource });
    expect(contents[0].text).toBe(readFileSync(path, 'utf8'));
    expect(JSON.stringify(envelope).length).toBeLessThan(700);
  });

  it('shows who gains and who loses what', async () => {
    const { data } = await connect();
    await data('sandbox', { action: 'fund', amount: '50', coin: 'USDC', address: BUYER });
    const text = textAt((await data('preview', { input: { messages: [sale, purchase] } })).url);
    for (const change of ['−10.01 USDC', '+10 USDC', 'The chain (0.1% fee)+0.01 USDC', '+1 token in collection 1']) {
      expect(text).toContain(change);
    }
  });

  it('says at the top when the transaction would fail', async () => {
    const { data } = await connect();
    expect(textAt((await data('preview', { input: { messages: [sale, purchase] } })).url)).toContain(
      'Fails in simulation',
    );
  });

  it('puts the errors of an invalid message before all else', async () => {
    const { data } = await connect();
    const { url, verdict } = await data('preview', { input: creation([mint('m')], { validTokenIds: range(0, 5) }) });
    expect(verdict).toBe('fail');
    expect(textAt(url)).toMatch(/The chain would refuse this.*Findings.*Fix:.*Who can get tokens/s);
  });

  it('is made without a node, and says that nothing was run', async () => {
    const chain = () => Promise.reject(new BadgesmithError('node_unreachable', 'No answer.'));
    const { data } = await connect({ BADGESMITH_NETWORK: 'local' }, { chain });
    for (const input of [sale, message('SetManager', { collectionId: '7', manager: SELLER })]) {
      expect(textAt((await data('preview', { input })).url)).toContain('The network could not be read.');
    }
  });

  it('gives a remote caller the resource, which no other tenant can read, and writes no file', async () => {
    const services = testServices();
    const [own, other] = [await connectAs(services, 'a'), await connectAs(services, 'b')];
    const { url } = await own.data('preview', { input: sale });
    expect((await own.client.readResource({ uri: url })).contents[0].text).toMatch(/^<!doctype html>/);
    await expect(other.client.readResource({ uri: url })).rejects.toThrow('There is no preview');
    expect(existsSync(join(services.settings.home, 'previews'))).toBe(false);
  });
});

describe('a shared preview', () => {
  async function hosted(body: object = { success: true, code: 'prv_a&b', expiresAt: 1893492000000, expiresIn: '1h' }) {
    const api = await serveHostedApi({ 'POST /builder/preview': () => ({ body }) });
    return { ...api, env: { BITBADGES_API_URL: api.url, BITBADGES_FRONTEND_URL: `${api.url}/site` } };
  }

  it('is uploaded only when asked for, and says what its link allows', async () => {
    const { env, url, requests } = await hosted();
    const { data } = await connect(env);
    await data('preview', { input: sale });
    expect(requests).toEqual([]);
    expect(await data('preview', { input: sale, share: true })).toMatchObject({
      url: `${url}/site/mint/local-builder?code=prv_a%26b`,
      expiresIn: '1h',
      expiresAt: '2030-01-01T10:00:00.000Z',
      allows: expect.stringMatching(/anyone with this link can read it, and can sign/),
    });
    expect(requests[0]?.body.transaction.messages).toMatchObject([sale]);
  });

  it('warns when what it shares fails check', async () => {
    const { call } = await connect((await hosted()).env);
    const { data, warnings } = await call('preview', { input: creation([mint('open')]), share: true });
    expect(data.verdict).toBe('fail');
    expect(warnings.map(({ code }) => code)).toContain('shared_despite_findings');
  });

  it('narrows a universal update without applying a field whose flag is off, and keeps its placeholders', async () => {
    const { env, requests } = await hosted();
    const { data } = await connect(env);
    const _meta = { metadataPlaceholders: { 'ipfs://METADATA_COLLECTION': { name: 'A' } } };
    const fields = { manager: SELLER, updateStandards: true, standards: ['NFTs'], isArchived: true, _meta };
    await data('preview', {
      input: message('UniversalUpdateCollection', { ...fields, collectionId: '0' }),
      share: true,
    });
    const { url } = await data('preview', {
      input: message('UniversalUpdateCollection', { ...fields, collectionId: '8' }),
      share: true,
    });
    expect(requests.map(({ body }) => body.transaction.messages[0])).toMatchObject([
      {
        typeUrl: '/tokenization.MsgCreateCollection',
        value: { manager: MANAGER, standards: ['NFTs'], isArchived: false, _meta },
      },
      { typeUrl: '/tokenization.MsgUpdateCollection', value: { collectionId: '8', updateManager: false } },
    ]);
    expect(url).toContain('/site/update/local-builder/8?code=');
  });

  it('is refused for a message with a field that would be dropped', async () => {
    const { env, requests } = await hosted();
    const { error } = await connect(env);
    expect((await error('preview', { input: creation([], { limit: '5' }), share: true })).message).toContain('limit');
    expect(requests).toEqual([]);
  });

  it('is refused in the sandbox, unless an API is named', async () => {
    const fetch = () => Promise.reject(new Error('no request may be made'));
    const { error } = await connect({}, { fetch });
    expect((await error('preview', { input: sale, share: true })).code).toBe('not_in_sandbox');
  });

  it('reports an answer that holds no code', async () => {
    const { error } = await connect((await hosted({ success: false })).env);
    expect((await error('preview', { input: sale, share: true })).code).toBe('service_error');
  });

  it('follows from --frontend-url or a network flag, but never in read-only mode', async () => {
    const { env, requests } = await hosted();
    const run = (flags: string[], more = {}) =>
      runVerb(['preview', JSON.stringify(sale), ...flags], { env: { ...env, ...more } });
    const site = ['--frontend-url', env.BITBADGES_FRONTEND_URL];
    expect((await run([])).envelope.data.url).toMatch(/^file:/);
    expect((await run([...site, '--no-share'])).envelope.data.url).toMatch(/^file:/);
    expect((await run(['--share'], { BADGESMITH_READ_ONLY: 'true' })).envelope.error.code).toBe('read_only');
    expect(requests).toEqual([]);
    expect((await run(site)).envelope.data).toMatchObject({
      url: expect.stringContaining('/site/mint/'),
      expiresIn: '1h',
    });
    await run(['--testnet'], { BADGESMITH_RPC_URL: env.BITBADGES_API_URL });
    // The others are the check's, to the node.
    const uploads = requests.map(({ path }) => path).filter((path) => path !== '/');
    expect(uploads).toEqual(['/api/v0/builder/preview', '/api/v0/builder/preview']);
  });
});
