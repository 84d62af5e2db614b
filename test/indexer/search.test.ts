import { describe, expect, test } from 'vitest';
import { connect, someAddress } from '../support/client.js';
import { serveHostedApi } from '../support/hosted-api.js';

const CREATOR = someAddress(1);

async function api(routes) {
  const { url, requests } = await serveHostedApi(routes);
  const variables = { BADGESMITH_TOOLSETS: 'indexer', BITBADGES_API_URL: url, BITBADGES_API_KEY: 'key-for-the-double' };
  return { ...(await connect(variables)), requests };
}

const empty = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, []]));

const collection = (collectionId: string, collectionMetadata) => ({
  ...empty('tokenMetadata collectionApprovals updateHistory validTokenIds cosmosCoinWrapperPaths aliasPaths'),
  ...empty('activity owners challengeTrackers approvalTrackers listings claims'),
  ...{ _docId: collectionId, collectionId, customData: '', manager: CREATOR, createdBy: CREATOR, views: {} },
  ...{ standards: ['NFTs'], isArchived: false, createdBlock: '1', createdTimestamp: 1, mintEscrowAddress: '' },
  collectionMetadata: { uri: '', customData: '', ...collectionMetadata },
  invariants: {
    ...{ noCustomOwnershipTimes: false, maxSupplyPerId: '0' },
    ...{ noForcefulPostMintTransfers: false, disablePoolCreation: false },
  },
});

const account = {
  ...empty('collected activity challengeTrackers approvalTrackers siwbbRequests'),
  ...{ _docId: CREATOR, address: CREATOR, bitbadgesAddress: CREATOR, username: 'artist', views: {} },
  ...{ publicKey: '', accountNumber: '7', pubKeyType: '', chain: 'Cosmos' },
};

describe('search', () => {
  const nothing = empty('collections accounts tokens maps');

  test('gives each hit in a line', async () => {
    const hosted = collection('7', { metadata: { name: 'Cats', description: 'x'.repeat(5000), image: '' } });
    const body = {
      ...nothing,
      collections: [hosted, collection('8', { customData: '{"name":"Inline cats"}' })],
      accounts: [account],
      tokens: [{ collection: hosted, tokenIds: [{ start: 1, end: '5' }] }],
      claims: [{ _includesPrivateParams: true, seedCode: 'seed', claimId: 'drop', plugins: [], version: '0' }],
    };
    const { data } = await api({ 'POST /search/{text}': () => ({ body }) });
    const rest = { createdBy: CREATOR, standards: ['NFTs'] };
    expect(await data('search', { query: 'cats' })).toEqual({
      collections: [
        { collectionId: '7', name: 'Cats', description: `${'x'.repeat(200)}…`, ...rest },
        { collectionId: '8', name: 'Inline cats', ...rest },
      ],
      accounts: [{ address: CREATOR, username: 'artist' }],
      tokens: [{ collectionId: '7', tokenIds: '1-5' }],
      claims: [{ claimId: 'drop' }],
    });
  });

  test('keeps the query text in its place, and sends the key and the filters', async () => {
    const { data, error, requests } = await api({ 'POST /search/{text}': () => ({ body: nothing }) });
    await data('search', { query: '../a b?#', only: 'tokens', collectionId: 7 });
    expect((await error('search', { query: '..' })).path).toBe('query');
    expect(requests).toMatchObject([
      {
        path: '/api/v0/search/..%2Fa%20b%3F%23',
        headers: { 'x-api-key': 'key-for-the-double' },
        body: { noCollections: true, noAccounts: true, noClaims: true, noTokens: false, specificCollectionId: '7' },
      },
    ]);
  });

  test.each([
    [402, 'no_credits'],
    [429, 'rate_limited'],
  ])('names the cause of a %i', async (status, code) => {
    const { error } = await api({ 'POST /search/{text}': () => ({ status, body: { errorMessage: 'No' } }) });
    expect((await error('search', { query: 'cats' })).code).toBe(code);
  });

  test('is refused in the sandbox unless an API is named', async () => {
    const fetch = () => Promise.reject(new Error('no request is due'));
    const { error } = await connect({ BADGESMITH_TOOLSETS: 'indexer' }, { fetch });
    expect((await error('search', { query: 'cats' })).code).toBe('not_in_sandbox');
  });
});

describe('search_plugins', () => {
  const times = { createdAt: '1', lastUpdated: '1' };
  const field = { key: 'serverId', label: 'Server', type: 'string', required: true };
  const version = (number, finalized: boolean) => ({
    ...{ version: number, finalized, stateFunctionPreset: 'Stateless', ...times },
    ...{ reuseForNonIndexed: false, receiveStatusWebhook: false, duplicatesAllowed: false },
    ...{ requiresSessions: false, requiresUserInputs: false },
    ...{ userInputsSchema: [], publicParamsSchema: [field], privateParamsSchema: [] },
  });
  const plugin = {
    ...{ _docId: 'chat', pluginId: 'chat', createdBy: CREATOR, managedBy: CREATOR, approvedUsers: [], ...times },
    ...{ toPublish: true, reviewCompleted: true, pluginSecret: 'plugin-secret', inviteCode: 'invitation' },
    metadata: { createdBy: 'Owner', name: 'Chat', description: 'Is in the server', image: '' },
    versions: [version('10', true), version(2, true), version('11', false)],
  };
  const shown = {
    ...{ pluginId: 'chat', name: 'Chat', description: 'Is in the server', version: '10' },
    ...{ userInputs: [], publicParams: [field], privateParams: [] },
  };

  test('gives the newest finished version and no secret, and ends on an empty page', async () => {
    const { data, requests } = await api({
      'GET /plugins/search': ({ query }) => ({
        body: { plugins: query.get('bookmark') ? [] : [plugin], bookmark: 'b2' },
      }),
    });
    expect(await data('search_plugins', { query: 'chat & more' })).toEqual({ plugins: [shown], bookmark: 'b2' });
    expect(await data('search_plugins', { query: 'chat & more', bookmark: 'b2' })).toEqual({ plugins: [] });
    expect(requests[0]!.query.get('searchValue')).toBe('chat & more');
  });

  test('fetches by id, and names an id that the API lacks', async () => {
    const { call } = await api({ 'POST /plugins/fetch': () => ({ body: { plugins: [plugin] } }) });
    expect(await call('search_plugins', { pluginIds: ['chat', 'lost'] })).toMatchObject({
      data: { plugins: [shown] },
      warnings: [{ code: 'plugin_not_found', message: expect.stringContaining('"lost"') }],
    });
  });
});
