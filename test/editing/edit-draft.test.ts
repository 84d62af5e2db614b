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
    approvalCriteria: { overridesFromOutgoingApprovals: true, mustPrioritize: true },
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
