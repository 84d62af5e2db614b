import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import S3rver from 's3rver';
import { describe, expect, it, onTestFinished } from 'vitest';
import { deploy } from '../../src/core/deploy/deploy.js';
import { readInput } from '../../src/core/input/read-input.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { span } from '../../src/core/protocol/ranges.js';
import { createContext } from '../../src/core/services.js';
import { FROZEN, PERMITTED_FOREVER } from '../../src/core/templates/parts/permissions.js';
import { fundedDouble } from '../chain/double-account.js';
import { scratchFolder } from '../support/client.js';
import { base64, creationJson, folderOf, inline, PNG, serveKubo, studio } from './fixtures.js';

/** The real s3rver, with a log of the uploads that reach it. */
async function serveBucket() {
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: scratchFolder(),
    configureBuckets: [{ name: 'tokens' }],
  });
  const url = `http://127.0.0.1:${(await server.run()).port}/tokens`;
  const uploads: string[] = [];
  server.on('event', ({ Records }) => uploads.push(Records[0].s3.object.key));
  onTestFinished(() => {
    server.httpServer.closeAllConnections();
    return server.close();
  });
  const variables = {
    BADGESMITH_S3_URL: url,
    BADGESMITH_S3_ACCESS_KEY_ID: 'S3RVER',
    BADGESMITH_S3_SECRET_ACCESS_KEY: 'S3RVER',
  };
  return { url, uploads, variables };
}

const getJson = async (url: string): Promise<any> => (await fetch(url)).json();
const withImage = (image: string) => ({ collectionMetadata: inline({ image }) });
const logo = () => join(folderOf({ 'my logo.png': PNG }), 'my logo.png');
const generative = (codeFolder: string) => ({ nft: { kind: 'generative' as const, codeFolder } });
const SKETCH = { 'index.html': '<script src="js/art é.js"></script>', 'js/art é.js': 'draw()' };

describe('inline metadata', () => {
  it("takes the place of the official builder's placeholders", async () => {
    const { data, address, collection } = await studio();
    const { typeUrl, value } = creationJson(address, {
      collectionMetadata: { uri: 'ipfs://METADATA_COLLECTION' },
      tokenMetadata: [{ uri: 'ipfs://METADATA_TOKEN_1-3/{id}', tokenIds: span(1n, 3n) }],
    });
    const metadataPlaceholders = {
      'ipfs://METADATA_COLLECTION': { name: 'All' },
      'ipfs://METADATA_TOKEN_1-3': { name: 'One' },
    };
    await data('deploy', { input: { typeUrl, value: { ...value, _meta: { metadataPlaceholders } } } });
    expect(await collection()).toMatchObject({
      collectionMetadata: { uri: '', customData: '{"name":"All"}' },
      tokenMetadata: [{ uri: '', customData: '{"name":"One"}' }],
    });
  });

  it('holds a small local image as a data URI', async () => {
    const { data, draft, collection } = await studio();
    await data('deploy', { input: await draft(withImage(logo())) });
    expect((await collection())?.collectionMetadata).toEqual(inline({ image: `data:image/png;base64,${base64(PNG)}` }));
  });
});

describe('Validate', () => {
  const file = (name: string, content: string | Buffer) => join(folderOf({ [name]: content }), name);

  it.each([
    [
      'a placeholder with no content',
      () => ({ collectionMetadata: { uri: 'ipfs://METADATA_COLLECTION' } }),
      'unresolved_placeholder',
    ],
    ['an image that is still IMAGE_1', () => withImage('IMAGE_1'), 'unresolved_placeholder'],
    ['a missing file', () => withImage(join(scratchFolder(), 'gone.png')), 'media_unreadable'],
    ['an empty file', () => withImage(file('empty.png', '')), 'media_unreadable'],
    ['a file that is not media', () => withImage(file('notes.txt', 'private')), 'media_unreadable'],
    ['a hidden file', () => withImage(file('.logo.png', PNG)), 'media_unreadable'],
    ['an image too large to go inline', () => withImage(file('big.png', Buffer.alloc(40_000))), 'no_publisher'],
  ])('refuses %s', async (_name, fields, code) => {
    const { data, draft } = await studio();
    expect(await data('deploy', { input: await draft(fields()) })).toMatchObject({
      status: 'Failed',
      currentStep: 'Validate',
      error: { code, path: expect.stringContaining('messages[0].value.collectionMetadata') },
    });
  });

  it("reads no file outside the caller's folders", async () => {
    const { draft, services } = await studio();
    const input = await draft(withImage(logo()));
    const context = createContext(services, { readableFolders: [scratchFolder()] });
    expect(await deploy(context, { read: () => readInput(context, input), options: {} })).toMatchObject({
      error: { code: 'file_not_allowed' },
    });
  });

  it('rehearses code in the sandbox with no publisher, and still checks its folder', async () => {
    const { call, data } = await studio();
    const deployed = async (files) => {
      const params = { name: 'Waves', supply: '3', codeFolder: folderOf(files) };
      return call('deploy', { input: (await data('build', { template: 'nft-collection', params })).draft });
    };
    expect(await deployed(SKETCH)).toMatchObject({
      data: { status: 'Completed' },
      warnings: [{ code: 'code_not_published' }],
    });
    expect((await deployed({ 'art.js': '' })).data.error.message).toContain('has no index.html');
  });

  it('refuses code with no publisher on a real network', async () => {
    const { data, draft } = await studio((await fundedDouble()).variables);
    const { error } = await data('deploy', { input: await draft({}, generative(folderOf(SKETCH))) });
    expect(error.code).toBe('no_publisher');
  });

  it('leaves alone the metadata that an update only repeats from the chain', async () => {
    const kubo = await serveKubo();
    const plain = await studio();
    await plain.data('deploy', { input: await plain.draft() });
    const { data, address, collection } = await studio(kubo.variables, { store: plain.services.store });
    const update = createMessage('SetCollectionMetadata', {
      creator: address,
      collectionId: 1n,
      collectionMetadata: inline(),
    });
    expect(await data('deploy', { input: messageToJson(update) })).toMatchObject({ status: 'Completed' });
    expect([(await collection())?.collectionMetadata, kubo.requests]).toEqual([inline(), []]);
  });
});

describe('an S3 bucket', () => {
  it('gets the metadata and its media once, and the collection points there', async () => {
    const bucket = await serveBucket();
    const { data, draft, collection } = await studio(bucket.variables);
    const input = await draft(withImage(logo()));
    const { baseUri } = await data('deploy', { input });
    expect((await collection())?.collectionMetadata).toEqual({
      uri: `${baseUri}/collectionMetadata.json`,
      customData: '',
    });
    const image = await fetch((await getJson(`${baseUri}/collectionMetadata.json`)).image);
    expect([image.headers.get('content-type'), Buffer.from(await image.arrayBuffer())]).toEqual(['image/png', PNG]);

    const uploaded = bucket.uploads.length;
    expect(await data('deploy', { input, idempotencyKey: 'twin' })).toMatchObject({ baseUri, collectionId: '2' });
    expect(bucket.uploads).toHaveLength(uploaded);
  });

  it('gets generative code without hidden files or links, and a document for each token', async () => {
    const bucket = await serveBucket();
    const folder = folderOf({ ...SKETCH, '.env': 'SECRET', '.git/config': '', 'js/.cache': '' });
    symlinkSync(logo(), join(folder, 'linked.png'));
    symlinkSync(folderOf({ 'private.js': '' }), join(folder, 'linked'));
    const { call, draft, collection } = await studio(bucket.variables);
    const { data, warnings } = await call('deploy', { input: await draft({}, generative(folder)) });
    expect(warnings).toMatchObject([{ code: 'files_left_out' }]);
    expect((await getJson(`${data.codeUri}.json`)).map(({ name }) => name)).toEqual(Object.keys(SKETCH));
    expect(await (await fetch(`${data.codeUri}/js/art é.js`)).text()).toBe('draw()');
    const { uri } = (await collection())!.tokenMetadata[0]!;
    expect(await getJson(uri.replace('{id}', '3'))).toMatchObject({
      name: 'Pass',
      animation_url: `${data.codeUri}/index.html?tokenId=3`,
    });
  });

  it('fails the upload step on a wrong key, and signs nothing', async () => {
    const bucket = await serveBucket();
    const { data, draft, collection } = await studio({ ...bucket.variables, BADGESMITH_S3_ACCESS_KEY_ID: 'other' });
    expect(await data('deploy', { input: await draft() })).toMatchObject({
      status: 'Failed',
      currentStep: 'UploadMetadata',
      error: { code: 'upload_failed', message: expect.stringContaining('InvalidAccessKeyId') },
    });
    expect(await collection()).toBeUndefined();
  });
});

describe('IPFS', () => {
  it('is tried again after a 429 and a 503', async () => {
    const faults = [429, 503];
    const kubo = await serveKubo(async () => faults.splice(0, 1).map((status) => ({ status }))[0]);
    const { data, draft, collection } = await studio({ ...kubo.variables, BADGESMITH_IPFS_TOKEN: 'a-long-token' });
    expect(await data('deploy', { input: await draft() })).toMatchObject({ status: 'Completed' });
    expect(kubo.json((await collection())!.collectionMetadata!.uri)).toMatchObject({ name: 'Pass' });
    expect(kubo.requests.map(({ headers }) => headers.authorization)).toEqual(Array(3).fill('Bearer a-long-token'));
  });
});

describe('finalize_metadata', () => {
  it('moves metadata, media and code from the bucket to IPFS, locks them, and does so once', async () => {
    const [bucket, kubo] = [await serveBucket(), await serveKubo()];
    const { data, draft, address, collection } = await studio({ ...bucket.variables, ...kubo.variables });
    const { deploymentId } = await data('deploy', {
      input: await draft(withImage(logo()), generative(folderOf(SKETCH))),
    });
    expect(kubo.requests).toEqual([]);

    const finalized = await data('finalize_metadata', { deploymentId });
    expect(finalized).toMatchObject({ status: 'Completed', collectionId: '1' });
    const { collectionMetadata, tokenMetadata } = (await collection())!;
    expect(kubo.pinned.get(kubo.json(collectionMetadata!.uri).image)).toEqual(PNG);
    const { animation_url } = kubo.json(tokenMetadata[0]!.uri.replace('{id}', '2'));
    expect(kubo.pinned.get(animation_url.replace('?tokenId=2', ''))?.toString()).toBe(SKETCH['index.html']);
    expect(await data('finalize_metadata', { collectionId: '1' })).toEqual(finalized);

    const flags = [{ updateCollectionMetadata: true, collectionMetadata: inline() }, { updateTokenMetadata: true }];
    for (const change of flags) {
      const input = messageToJson(createMessage('UpdateCollection', { creator: address, collectionId: 1n, ...change }));
      expect((await data('simulate', { input })).error).toMatchObject({ code: 5 });
    }
  });

  it('publishes inline metadata, and without IPFS locks it where it is', async () => {
    const kubo = await serveKubo();
    const plain = await studio();
    for (const idempotencyKey of ['a', 'b']) await plain.data('deploy', { input: await plain.draft(), idempotencyKey });
    const { warnings } = await plain.call('finalize_metadata', { collectionId: '1' });
    expect(warnings).toMatchObject([{ code: 'metadata_stays_inline' }]);
    expect(await plain.collection()).toMatchObject({ collectionMetadata: inline(), collectionPermissions: FROZEN });

    const pinning = await studio(kubo.variables, { store: plain.services.store });
    await pinning.data('finalize_metadata', { collectionId: '2' });
    expect(kubo.pinned.get((await pinning.collection('2'))!.collectionMetadata!.uri)?.toString()).toBe(
      inline().customData,
    );
  });

  it('sends nothing for a collection that is final already', async () => {
    const { data, draft } = await studio();
    await data('deploy', { input: await draft({ collectionPermissions: FROZEN }) });
    expect(await data('finalize_metadata', { collectionId: '1' })).toMatchObject({
      status: 'Completed',
      alreadyFinal: true,
    });
  });

  it.each([
    ['hosted elsewhere', { collectionMetadata: { uri: 'https://tokens.example/1.json' } }, 'cannot_finalize'],
    [
      'permitted for ever',
      { collectionPermissions: { ...FROZEN, canUpdateCollectionMetadata: [PERMITTED_FOREVER] } },
      'cannot_lock',
    ],
  ])('refuses metadata that is %s', async (_name, fields, code) => {
    const { data, error, draft } = await studio();
    await data('deploy', { input: await draft(fields) });
    expect(await error('finalize_metadata', { collectionId: '1' })).toMatchObject({ code });
  });

  it('refuses files that were changed in the bucket', async () => {
    const [bucket, kubo] = [await serveBucket(), await serveKubo()];
    const { data, error, draft } = await studio({ ...bucket.variables, ...kubo.variables });
    const { baseUri } = await data('deploy', { input: await draft(withImage(logo())) });
    await fetch((await getJson(`${baseUri}/collectionMetadata.json`)).image, {
      method: 'PUT',
      body: 'another picture',
    });
    expect(await error('finalize_metadata', { collectionId: '1' })).toMatchObject({ code: 'content_changed' });
  });
});
