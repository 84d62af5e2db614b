import { describe, expect, it } from 'vitest';
import { OPERATIONS } from '../../src/core/editing/operations/index.js';
import { connect, someAddress } from '../support/client.js';
import { fundedSandbox } from '../support/vault.js';

const mintBy = (address) => ({
  op: 'add_approval',
  approval: {
    approvalId: 'mint',
    fromListId: 'Mint',
    toListId: 'All',
    initiatedByListId: address,
    approvalCriteria: { mustPrioritize: true },
  },
});

async function liveCollection(...more) {
  const sandbox = await fundedSandbox();
  const edit = async (input, ...operations) => (await sandbox.data('edit_draft', { input, operations })).draft;
  const basics = [
    { op: 'set_token_ids', tokenIds: '1-10' },
    { op: 'set_collection_metadata', name: 'Passes', description: 'Ten of them.' },
    { op: 'set_token_metadata', tokenIds: '1-10', name: 'Pass', image: 'https://example.com/pass.png' },
  ];
  const id = await sandbox.deploy(await edit(undefined, ...basics, mintBy(sandbox.address), ...more));
  const stored = async () => (await sandbox.data('get_collection', { collectionId: id })).collection;
  return { ...sandbox, id, edit, stored };
}

describe('edit_draft', () => {
  it('runs every operation’s example, from nothing to a collection that the chain takes', async () => {
    const { data } = await connect();
    const { draft, valid } = await data('edit_draft', {
      operations: OPERATIONS.map(({ op, example }) => ({ op, ...example })),
    });
    expect([valid, (await data('simulate', { input: draft })).success]).toEqual([true, true]);
    expect((await data('get_draft', { draft })).messages).toMatchObject([
      {
        value: {
          manager: '',
          customData: '{"season":1}',
          aliasPathsToAdd: [{ denom: 'upass' }],
          cosmosCoinWrapperPathsToAdd: [],
        },
      },
    ]);
  });

  it('leaves the draft that it started from as it was, whether the batch succeeds or not', async () => {
    const { data, error } = await connect();
    const { draft } = await data('build', { template: 'vault', params: { dailyWithdrawLimit: '100' } });
    const before = await data('get_draft', { draft });
    const approval = { approvalCriteria: { approvalAmounts: { overallApprovalAmount: '5000000' } } };
    const lower = { op: 'update_approval', approvalId: 'vault-withdraw-agent', approval };
    const failure = await error('edit_draft', {
      input: draft,
      operations: [lower, { op: 'remove_approval', approvalId: 'vault-deposti' }],
    });
    expect(failure).toMatchObject({ path: 'operations[1].approvalId', hint: expect.stringMatching(/vault-deposit/) });

    const edited = await data('get_draft', {
      draft: (await data('edit_draft', { input: draft, operations: [lower] })).draft,
    });
    expect(JSON.stringify(edited)).toBe(JSON.stringify(before).replace('"100000000"', '"5000000"'));
    expect(await data('get_draft', { draft })).toEqual(before);
  });

  it('updates only what was asked of a live collection, across several edits', async () => {
    const { id, edit, deploy, stored, data } = await liveCollection({
      op: 'set_permissions',
      preset: 'locked-approvals',
    });
    const before = await stored();
    const renamed = await edit(id, { op: 'set_collection_metadata', name: 'Tickets' });
    const draft = await edit(renamed, { op: 'set_token_metadata', tokenIds: '3', name: 'Gold' });
    const { value } = (await data('get_draft', { draft })).messages[0];
    expect(Object.keys(value).filter((key) => value[key] === true)).toEqual([
      'updateCollectionMetadata',
      'updateTokenMetadata',
    ]);

    await deploy(draft);
    const after = await stored();
    expect(JSON.parse(after.collectionMetadata.customData)).toEqual({ name: 'Tickets', description: 'Ten of them.' });
    expect(
      after.tokenMetadata.map(({ customData, tokenIds }) => [JSON.parse(customData).name, tokenIds.length]),
    ).toEqual([
      ['Gold', 1],
      ['Pass', 2],
    ]);
    expect({ ...after, collectionMetadata: 0, tokenMetadata: 0 }).toEqual({
      ...before,
      collectionMetadata: 0,
      tokenMetadata: 0,
    });
  });

  it('mints through an approval that the same update changes', async () => {
    const { id, edit, deploy, data } = await liveCollection();
    const holder = someAddress(61);
    const rename = { op: 'set_approval_metadata', approvalId: 'mint', name: 'Minting' };
    await deploy(
      await edit(id, rename, { op: 'add_transfer', to: holder, baseAmount: 2, tokenIds: '1-3', approvalId: 'mint' }),
    );
    expect((await data('get_balance', { collectionId: id, address: holder })).tokens).toMatchObject([
      { amount: '2', tokenIds: '1-3' },
    ]);
  });

  it('locks a permission even where an earlier entry would shadow the lock', async () => {
    const permissions = { canUpdateTokenMetadata: [{ tokenIds: [{ start: '1', end: '5' }] }] };
    const { id, edit, deploy, data } = await liveCollection({ op: 'set_permissions', permissions });
    await deploy(await edit(id, { op: 'set_permissions', lock: 'canUpdateTokenMetadata' }));
    const input = await edit(id, { op: 'set_token_metadata', tokenIds: '1-10', name: 'Other' });
    expect((await data('simulate', { input })).error.code).toBe(5);
  });

  it('changes a live price in display units, and keeps its coin and payee', async () => {
    const { data, deploy } = await fundedSandbox();
    const params = { supply: 5, price: 1, denom: 'ATOM', recipient: someAddress(7) };
    const edit = async (input, operation) => (await data('edit_draft', { input, operations: [operation] })).draft;
    const { draft } = await data('build', { template: 'nft-collection', params });
    const id = await deploy(await edit(draft, { op: 'set_permissions', preset: 'manager-controlled' }));
    await deploy(await edit(id, { op: 'set_price', approvalId: 'sale', amount: '7.5' }));
    expect((await data('explain', { input: id })).fullText).toMatch(new RegExp(`7.5 ATOM.*${someAddress(7)}`));
  });

  it.each([
    ['credit-token', {}, 'credit-scaled', /fraction of a token/],
    ['quest', { reward: 1, maxClaims: 1 }, 'quests-approval', /pays out/],
  ])('sets no price where one amount would be misread: %s', async (template, params, approvalId, cause) => {
    const { data, error } = await connect();
    const { draft: input } = await data('build', { template, params });
    const operations = [{ op: 'set_price', approvalId, amount: '2' }];
    expect((await error('edit_draft', { input, operations })).message).toMatch(cause);
  });

  it('adds a wrapper path that holders can use both ways', async () => {
    const path = { op: 'add_wrapper_path', path: { denom: 'wpass' }, approvals: true };
    const minted = { op: 'add_transfer', baseAmount: 5, tokenIds: [{ start: '1', end: '1' }], approvalId: 'mint' };
    const { id: collectionId, address, data, deploy } = await liveCollection(path, minted);
    const { wrapperAddress } = await data('explain', { input: `badges:${collectionId}:wpass` });
    const move = async (params) =>
      deploy(
        (await data('build_action', { collectionId, action: 'transfer', params: { ...params, tokenId: 1 } })).draft,
      );
    await move({ to: wrapperAddress, amount: 3 });
    await move({ from: wrapperAddress, to: address, amount: 1 });
    expect((await data('get_balance', { collectionId })).tokens).toMatchObject([{ amount: '3' }]);
  });

  it('hands every message to a new creator, and says that the earlier one keeps its roles', async () => {
    const { data, call, address } = await fundedSandbox();
    const earlier = someAddress(8);
    const built = await data('build', {
      template: 'nft-collection',
      params: { supply: 3, mintAtCreation: 1, creator: earlier },
    });
    const { messages } = await data('get_draft', { draft: built.draft });
    const store = { typeUrl: '/tokenization.MsgCreateDynamicStore', value: { creator: earlier } };
    const { data: edited, warnings } = await call('edit_draft', {
      input: { messages: [store, ...messages, store] },
      creator: address,
      operations: [{ op: 'set_custom_data', customData: 'x' }],
    });
    expect(warnings.map(({ code }) => code)).toEqual(['earlier_creator_remains']);
    expect((await data('deploy', { input: edited.draft })).status).toBe('Completed');
  });

  it("edits and explains the official builder's placeholder for a range of tokens", async () => {
    const { data } = await connect();
    const tokenIds = [{ start: '1', end: '5' }];
    const value = {
      validTokenIds: tokenIds,
      tokenMetadata: [{ uri: 'ipfs://METADATA_TOKEN_1-5/{id}', tokenIds }],
      _meta: { metadataPlaceholders: { 'ipfs://METADATA_TOKEN_1-5': { name: 'Pass', description: 'Kept.' } } },
    };
    const { draft } = await data('edit_draft', {
      input: { typeUrl: '/tokenization.MsgCreateCollection', value },
      operations: [{ op: 'set_token_metadata', tokenIds: 1, name: 'Gold' }],
    });
    expect((await data('explain', { input: draft })).fullText).toMatch(/"Gold"; description "Kept.*name "Pass"/s);
  });

  it.each([
    [{ op: 'set_invariants', invariants: {} }, /fixed when a collection is created/],
    [{ op: 'set_standards', standards: [] }, /leave the collection as it is/],
    [{ op: 'set_standard', standards: [] }, /name of an operation/],
    [{ op: 'update_approval', approvalId: 'mint', approval: { approvalCritera: {} } }, /no field "approvalCritera"/],
    [{ op: 'add_transfer' }, /baseAmount/],
  ])('refuses %j', async (operation, cause) => {
    const { id, error } = await liveCollection();
    expect((await error('edit_draft', { input: id, operations: [operation] })).message).toMatch(cause);
  });
});
