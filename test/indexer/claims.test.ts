import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { withHostedProvider } from '../signin/actors.js';
import { connect, someAddress } from '../support/client.js';

const start = (variables = {}) => connect({ BADGESMITH_TOOLSETS: 'indexer', ...variables });
const publicParams = ({ plugins }) => Object.fromEntries(plugins.map((each) => [each.pluginId, each.publicParams]));

describe('build_claim', () => {
  test('makes the codes that the API derives from the seed, and shows them only on request', async () => {
    const { data } = await start();
    const built = await data('build_claim', { name: 'Drop', codes: 3, password: 'open sesame' });
    const { privateParams, codes } = await data('get_claim_secrets', { claimId: built.claimId });
    const { seedCode } = privateParams[0].privateParams;
    expect(seedCode).toMatch(/^[0-9a-f]{64}$/);
    expect(codes).toEqual(
      [0, 1, 2].map((at) => `${createHash('sha256').update(`${seedCode}-${at}`).digest('hex')}-${at}`),
    );
    expect(publicParams(built.claim)).toEqual({ numUses: { maxUses: 3 }, codes: { numCodes: 3 }, password: {} });
    for (const secret of [seedCode, codes[0], 'open sesame']) expect(JSON.stringify(built)).not.toContain(secret);
  });

  test('gives every one of many codes, in pages', async () => {
    const { data } = await start();
    const { claimId } = await data('build_claim', { name: 'Drop', codes: 2000 });
    const codes = new Set();
    for (let page = 1, pages = 1; page <= pages; page++) {
      const answer = await data('get_claim_secrets', { claimId, page });
      for (const code of answer.codes) codes.add(code);
      pages = answer.pages;
    }
    expect(codes.size).toBe(2000);
  });

  test('keeps the codes of an id, and never replaces them', async () => {
    const { data, error } = await start();
    const terms = { claimId: 'spring', name: 'Drop', codes: 2 };
    const secrets = async () => data('get_claim_secrets', { claimId: (await data('build_claim', terms)).claimId });
    expect(await secrets()).toEqual(await secrets());
    expect((await error('build_claim', { ...terms, codes: 3 })).path).toBe('claimId');
  });

  test('makes a whitelist prove the address, within its dates', async () => {
    const whitelist = [someAddress(1), someAddress(2)];
    const terms = { name: 'Drop', whitelist, maxUsesPerAddress: 2, start: '2030-01-01', end: '2030-02-01' };
    expect(publicParams((await (await start()).data('build_claim', terms)).claim)).toMatchObject({
      numUses: { maxUses: 4 },
      whitelist: { list: { addresses: whitelist, whitelist: true }, maxUsesPerAddress: 2 },
      transferTimes: { transferTimes: [{ start: `${Date.UTC(2030, 0)}`, end: `${Date.UTC(2030, 1)}` }] },
      initiatedBy: {},
    });
  });

  test.each([
    [{}, 'maxUses'],
    [{ codes: 2, maxUses: 3 }, 'maxUses'],
    [{ codes: 10_001 }, 'codes'],
    [{ whitelist: [] }, 'whitelist'],
    [{ whitelist: ['bb1typo'] }, 'whitelist[0]'],
    [{ maxUses: 1, maxUsesPerAddress: 1 }, 'maxUsesPerAddress'],
    [{ maxUses: 1, start: '2030-02-01', end: '2030-01-01' }, 'end'],
    [{ maxUses: 1, plugins: [{ pluginId: 'codes', version: '0' }] }, 'plugins[0].pluginId'],
    [{ maxUses: 1, claimId: 'a/b' }, 'claimId'],
  ])('refuses %j', async (terms, path) => {
    expect((await (await start()).error('build_claim', { name: 'Drop', ...terms })).path).toBe(path);
  });
});

describe('create_claim', () => {
  const plugins = [
    { pluginId: 'chat', version: 2, publicParams: { serverId: '1' }, privateParams: { key: 'bot-key' } },
  ];
  const terms = {
    claimId: 'spring',
    name: 'Drop',
    codes: 2,
    password: 'open sesame',
    whitelist: [someAddress(1)],
    plugins,
  };

  async function built(reply, scopes = ['manageClaims']) {
    const mcp = await withHostedProvider({ 'POST /claims': reply }, { BADGESMITH_TOOLSETS: 'signin,indexer' });
    const { session } = await mcp.verify({ scopes });
    await mcp.data('build_claim', terms);
    const posted = () => mcp.api.requests.filter(({ path }) => path.endsWith('/claims'));
    return { posted, create: () => mcp.call('create_claim', { claimId: 'spring', session }) };
  }

  test('sends it whole as the signed-in user, once', async () => {
    const { posted, create } = await built(() => ({ body: {} }));
    expect(await Promise.all([create(), create()])).toMatchObject([{ ok: true }, { ok: true }]);
    expect(posted()).toMatchObject([{ headers: { authorization: 'Bearer access-token-0' } }]);
    expect(posted()[0]!.body.claims[0].plugins).toContainEqual({ ...plugins[0], version: '2', instanceId: 'chat-0' });
  });

  test('sends nothing for a session that lacks the scope', async () => {
    const { posted, create } = await built(() => ({ body: {} }), ['readProfile']);
    expect([(await create()).error.code, posted()]).toEqual(['not_authenticated', []]);
  });

  test('keeps its secrets out of a refusal that repeats them', async () => {
    const errorMessage = 'Bad: open sesame, bot-key, access-token-0';
    const { create } = await built(() => ({ status: 500, body: { errorMessage } }));
    expect((await create()).error.message).toContain('"Bad: [hidden], [hidden], [hidden]"');
  });
});
