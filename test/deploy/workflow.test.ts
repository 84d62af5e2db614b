import { readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { deploy } from '../../src/core/deploy/deploy.js';
import { readDeployment } from '../../src/core/deploy/registry.js';
import { resumeDeployment } from '../../src/core/deploy/workflow.js';
import { readInput } from '../../src/core/input/read-input.js';
import { backingAddress } from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { FULL } from '../../src/core/protocol/ranges.js';
import { createContext } from '../../src/core/services.js';
import { FolderStore } from '../../src/core/store/folder-store.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { scratchFolder, someAddress, testServices } from '../support/client.js';
import { spawnServer } from '../support/executable.js';
import { serveHostedApi } from '../support/hosted-api.js';
import { serveDouble } from '../support/http-double.js';
import { creationJson, folderOf, inline, PNG, serveKubo, studio } from './fixtures.js';

const OPEN_MINT = {
  approvalId: 'open',
  fromListId: 'Mint',
  toListId: 'All',
  initiatedByListId: 'All',
  transferTimes: FULL,
  tokenIds: FULL,
  ownershipTimes: FULL,
  approvalCriteria: { overridesFromOutgoingApprovals: true },
};

const send = (fromAddress: string, toAddress: string) => ({
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress, toAddress, amount: [{ denom: USDC.denom, amount: '5000000' }] },
});

describe('one deployment for a draft', () => {
  it('makes the collection, and gives the same answer to a repeat and to deploy_status', async () => {
    const { data, call, draft, collection } = await studio();
    const input = await draft();
    const first = await data('deploy', { input });
    expect(first).toMatchObject({ status: 'Completed', currentStep: 'RecordTransaction', collectionId: '1' });
    expect(await call('deploy', { input })).toMatchObject({ data: first, warnings: [{ code: 'already_deployed' }] });
    expect(await data('deploy_status', { deploymentId: first.deploymentId })).toEqual(first);
    expect(await collection('2')).toBeUndefined();
  });

  it('holds for parallel calls, and for the same messages pasted as JSON', async () => {
    const { data, draft, address, collection } = await studio();
    const inputs = [await draft(), creationJson(address), JSON.stringify({ messages: [creationJson(address)] })];
    const answers = await Promise.all([...inputs, ...inputs].map((input) => data('deploy', { input })));
    expect(new Set(answers.map(({ txHash }) => txHash)).size).toBe(1);
    expect(await collection('2')).toBeUndefined();
  });

  it('repeats an action under a new idempotencyKey, and refuses a used key with other messages', async () => {
    const { data, error, draft } = await studio();
    const input = await draft();
    await data('deploy', { input });
    expect(await data('deploy', { input, idempotencyKey: 'again' })).toMatchObject({ collectionId: '2' });
    expect(await data('deploy', { input, idempotencyKey: 'again' })).toMatchObject({ collectionId: '2' });
    const other = await draft({ customData: 'other' });
    expect(await error('deploy', { input: other, idempotencyKey: 'again' })).toMatchObject({
      code: 'idempotency_conflict',
    });
  });

  it('belongs to its tenant and to one life of the sandbox', async () => {
    const { data, error, draft, services, context } = await studio();
    const input = await draft();
    const { deploymentId } = await data('deploy', { input });
    expect(await readDeployment(context(), deploymentId)).toMatchObject({ collectionId: '1' });
    await expect(readDeployment(createContext(services, { tenant: 'other' }), deploymentId)).rejects.toThrow(
      /no deployment/,
    );
    await data('sandbox', { action: 'reset' });
    expect(await error('deploy_status', { deploymentId })).toMatchObject({ code: 'not_found' });
    expect(await data('deploy', { input })).toMatchObject({ status: 'Completed', collectionId: '1' });
  });

  it('reports each step as progress', async () => {
    const { client, draft } = await studio();
    const messages: string[] = [];
    await client.callTool(
      { name: 'deploy', arguments: { input: await draft() } },
      { onprogress: ({ message }) => messages.push(message) },
    );
    const steps = ['Validate', 'UploadMetadata', 'GenerateTransaction', 'AwaitTransaction', 'RecordTransaction'];
    expect(messages).toEqual(steps.map((step) => `Deploying: ${step}`));
  });

  it('gives the collection to the manager that is named', async () => {
    const { data, draft, collection } = await studio();
    await data('deploy', { input: await draft(), manager: someAddress(4) });
    expect((await collection())?.manager).toBe(someAddress(4));
  });
});

describe('what is refused', () => {
  it('records nothing for bad arguments', async () => {
    const { error, draft, address, collection } = await studio();
    const typo = { ...creationJson(address), value: { ...creationJson(address).value, managr: address } };
    expect(await error('deploy', { input: typo })).toMatchObject({ path: 'value.managr' });
    expect(await error('deploy', {})).toMatchObject({ path: 'input' });
    expect(await error('deploy', { input: await draft(), signOnly: true })).toMatchObject({ path: 'signOnly' });
    expect(await collection()).toBeUndefined();
  });

  it('fails at Validate on an error, and deploys the mended draft under the same key', async () => {
    const { data, draft } = await studio();
    const broken = await draft({ validTokenIds: [{ start: 0n, end: 3n }] });
    expect(await data('deploy', { input: broken, idempotencyKey: 'k' })).toMatchObject({
      status: 'Failed',
      currentStep: 'Validate',
      error: { code: 'tx_validation_failed' },
    });
    const mended = await data('deploy', { input: await draft(), idempotencyKey: 'k' });
    expect(mended.status).toBe('Completed');
    expect(mended.error).toBeUndefined();
  });

  it('lists the codes of critical findings, and goes on only when each is acknowledged', async () => {
    const { data, draft } = await studio();
    const input = await draft({ collectionApprovals: [OPEN_MINT] });
    const { findings } = await data('check', { input });
    const codes = [...new Set(findings.filter(({ severity }) => severity === 'critical').map(({ code }) => code))];
    const refused = await data('deploy', { input, acknowledge: ['all'] });
    expect(refused).toMatchObject({
      status: 'Failed',
      error: { code: 'acknowledgement_required', acknowledge: codes },
    });
    expect(await data('deploy', { input, acknowledge: codes })).toMatchObject({
      deploymentId: refused.deploymentId,
      status: 'Completed',
    });
  });

  it('retries a deployment that the state refused, once the state has changed', async () => {
    const { data, address } = await studio();
    const input = send(address, someAddress(2));
    expect(await data('deploy', { input })).toMatchObject({ status: 'Failed', error: { code: 'refused' } });
    await data('sandbox', { action: 'fund', amount: '5', coin: 'USDC' });
    expect(await data('deploy', { input })).toMatchObject({ status: 'Completed' });
  });

  it('asks no acknowledgement for an update that the permissions forbid', async () => {
    const { data, draft, address } = await studio();
    await data('deploy', { input: await draft() });
    const input = { typeUrl: '/tokenization.MsgDeleteCollection', value: { creator: address, collectionId: '1' } };
    expect(await data('deploy', { input })).toMatchObject({ status: 'Failed', error: { code: 'refused' } });
  });

  it('is under the spending guard', async () => {
    const { data, address } = await studio({ BADGESMITH_SPEND_LIMIT: '1 USDC/tx' });
    await data('sandbox', { action: 'fund', amount: '5', coin: 'USDC' });
    expect(await data('deploy', { input: send(address, someAddress(2)) })).toMatchObject({
      error: { code: 'over_spend_limit' },
    });
  });

  it('refuses a bank send to a backing address, whoever signs', async () => {
    const { data, address } = await studio();
    const input = send(address, backingAddress(USDC.denom));
    expect(await data('deploy', { input, signer: 'payload' })).toMatchObject({
      currentStep: 'Validate',
      error: { code: 'backing_address' },
    });
  });

  it("refuses another account's messages", async () => {
    const { data } = await studio();
    expect(await data('deploy', { input: creationJson(someAddress(9)) })).toMatchObject({
      error: { code: 'wrong_signer' },
    });
  });

  it.each([
    ['edition', 'Failed'],
    ['series', 'Completed'],
    ['generative', 'Completed'],
  ] as const)('with no way to mint, the kind %s ends as %s', async (kind, status) => {
    const { data, draft } = await studio();
    const answer = await data('deploy', { input: await draft({}, { nft: { kind } }) });
    expect([answer.status, answer.error?.code]).toEqual([status, kind === 'edition' ? 'no_way_to_mint' : undefined]);
  });
});

describe('dryRun', () => {
  it('tells the outcome and leaves no trace', async () => {
    const kubo = await serveKubo();
    const store = new InMemoryStore();
    const { data, draft, address, services } = await studio(kubo.variables, { store });
    const input = await draft();
    await (await services.chain()).identity();
    store.write = () => Promise.reject(new Error('a dry run wrote'));
    expect(await data('deploy', { input, dryRun: true })).toMatchObject({ dryRun: true, success: true });
    expect(await data('deploy', { input, dryRun: true, signer: 'burner', manager: address })).toMatchObject({
      success: true,
    });
    expect(await data('deploy', { input: send(address, someAddress(2)), dryRun: true })).toMatchObject({
      success: false,
      error: { code: 'refused' },
    });
    expect(kubo.requests).toEqual([]);
  });
});

describe('waitForIndexer', () => {
  it('polls until the hosted API has the collection', async () => {
    let asked = 0;
    const api = await serveDouble(() =>
      ++asked < 3 ? { status: 404 } : { body: { collection: { collectionId: '1' } } },
    );
    const { data, draft } = await studio({ BITBADGES_API_URL: api.url });
    const { waited } = await data('deploy', { input: await draft(), waitForIndexer: true });
    expect(waited).toMatchObject({
      entity: 'collection',
      id: '1',
      attempts: 3,
      ok: true,
      body: { collection: { collectionId: '1' } },
    });
    expect(api.requests[0]?.path).toBe('/api/v0/collection/1');
  });

  it('gives up at once on a refused API key, and the deployment stands', async () => {
    const api = await serveHostedApi({ 'GET /collection/{id}': () => ({ status: 401 }) });
    const { data, draft } = await studio({ BITBADGES_API_URL: api.url });
    expect(await data('deploy', { input: await draft(), waitForIndexer: true })).toMatchObject({
      status: 'Completed',
      waited: { ok: false, lastStatus: 401, attempts: 1 },
    });
  });
});

describe('after a crash', () => {
  it.each(['key', 'burner'] as const)('at any write, another replica makes the one collection (%s)', async (signer) => {
    const kubo = await serveKubo();
    const image = join(folderOf({ 'logo.png': PNG }), 'logo.png');
    for (let survived = 0; ; survived++) {
      const store = new InMemoryStore();
      const dying = createContext(testServices(kubo.variables, { store }));
      const { address: manager } = (await dying.account())!;
      const input = creationJson(manager, { collectionMetadata: inline({ image }) });
      const order = { read: () => readInput(dying, input), options: { signer, manager } };
      const write = store.write.bind(store);
      let writes = 0;
      store.write = (...entry) => (writes++ < survived ? write(...entry) : Promise.reject(new Error('killed')));
      const ending = await deploy(dying, order).catch((error) => error.message);
      if (ending !== 'killed') return expect([ending.status, survived > 8]).toEqual(['Completed', true]);

      store.write = write;
      const replica = createContext(testServices(kubo.variables, { store }));
      expect(await deploy(replica, order)).toMatchObject({ status: 'Completed', collectionId: '1' });
      expect(await (await replica.chain()).read('collection', ['2'])).toBeUndefined();
    }
  });

  it('by kill -9 in an upload, another process finishes it without the local files', async () => {
    const stuck = await serveKubo(() => new Promise(() => {}));
    const BADGESMITH_HOME = scratchFolder();
    const folder = folderOf({ 'logo.png': PNG });
    const doomed = await spawnServer({ BADGESMITH_HOME, ...stuck.variables });
    const { address } = await doomed.data('sandbox', { action: 'status' });
    const input = creationJson(address, { collectionMetadata: inline({ image: join(folder, 'logo.png') }) });
    const call = doomed.call('deploy', { input }).catch(() => 'lost');
    await vi.waitUntil(() => stuck.requests.length > 0, { timeout: 60_000 });
    process.kill(doomed.pid!, 'SIGKILL');
    expect(await call).toBe('lost');
    rmSync(folder, { recursive: true });
    // In place of waiting until the dead process's lock has gone stale.
    const locks = join(BADGESMITH_HOME, 'locks');
    for (const lock of readdirSync(locks)) utimesSync(join(locks, lock), 0, 0);

    const kubo = await serveKubo();
    const replica = await studio(kubo.variables, { store: new FolderStore(BADGESMITH_HOME), now: Date.now });
    expect(await replica.data('deploy', { input })).toMatchObject({ status: 'Completed', collectionId: '1' });
    expect([...kubo.pinned.values()]).toContainEqual(PNG);
  });

  it('waits, and does not fail, where another key is in use', async () => {
    const kubo = await serveKubo();
    const { data, draft, context, services } = await studio(kubo.variables);
    const input = await draft();
    const hurried = createContext(services, { deadline: services.now() });
    const { deploymentId = '', ...begun } = await deploy(hurried, {
      read: () => readInput(hurried, input),
      options: {},
    });
    expect(begun).toMatchObject({ status: 'InProgress', currentStep: 'UploadMetadata' });

    await data('sandbox', { action: 'use_account', name: 'other' });
    expect(await resumeDeployment(context(), deploymentId)).toMatchObject({
      status: 'Pending',
      currentStep: 'GenerateTransaction',
    });
    await data('sandbox', { action: 'use_account', name: 'default' });
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ status: 'Completed' });
  });
});
