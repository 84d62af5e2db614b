/** What the chain itself refuses, to someone who writes their own messages. */
import { describe, expect, it } from 'vitest';
import { backingAddress } from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { someAddress } from '../support/client.js';
import { fundedSandbox } from '../support/vault.js';

const [OWNER, ACCOMPLICE, SHOP, LANDLORD] = [31, 32, 33, 34].map(someAddress);
const BACKING = backingAddress(USDC.denom);
const ALWAYS = [{ start: '1', end: '18446744073709551615' }];
const EVERYTHING = { transferTimes: ALWAYS, tokenIds: ALWAYS, ownershipTimes: ALWAYS };

const msg = (type, creator, fields = {}) => ({
  typeUrl: `/tokenization.Msg${type}`,
  value: { creator, collectionId: '1', ...fields },
});

async function vaultUnderTest(params) {
  const sandbox = await fundedSandbox();
  await sandbox.openVault({ dailyWithdrawLimit: '100', ...params });
  const { collection } = await sandbox.data('get_collection', { collectionId: '1' });
  const move = (creator, from, to, usdc, only = /./) => {
    const prioritizedApprovals = collection.collectionApprovals
      .filter(({ approvalId }) => only.test(approvalId))
      .map(({ approvalId }) => ({ approvalId, approvalLevel: 'collection' }));
    const balances = [{ amount: `${usdc}000000`, tokenIds: [{ start: '1', end: '1' }], ownershipTimes: ALWAYS }];
    return msg('TransferTokens', creator, { transfers: [{ from, toAddresses: [to], balances, prioritizedApprovals }] });
  };
  const archive = (creator, isArchived) =>
    msg('SetIsArchived', creator, {
      isArchived,
      canArchiveCollection: collection.collectionPermissions.canArchiveCollection,
    });
  const run = (...steps) =>
    sandbox.data('simulate', {
      scenario: { from: 'network', steps: steps.map((step) => ({ messages: [step].flat() })) },
    });
  const succeeds = async (...steps) => (await run(...steps)).steps.map(({ outcome }) => outcome === 'success');
  return { agent: sandbox.address, move, archive, run, succeeds };
}

describe.each([{}, { owner: OWNER }, { payees: [SHOP, LANDLORD] }, { payees: [SHOP, LANDLORD], owner: OWNER }])(
  'the vault %j',
  (params) => {
    it('holds its limit against a second address and against the agent’s own approvals', async () => {
      const { agent, move, succeeds } = await vaultUnderTest(params);
      const approval = { approvalId: 'open', toListId: 'All', initiatedByListId: 'All', ...EVERYTHING };
      const selfApproval = {
        updateAutoApproveSelfInitiatedOutgoingTransfers: true,
        autoApproveSelfInitiatedOutgoingTransfers: true,
      };
      const outcomes = await succeeds(
        move(agent, agent, BACKING, 100),
        msg('SetOutgoingApproval', agent, { approval }),
        msg('UpdateUserApprovals', agent, selfApproval),
        move(agent, agent, BACKING, 1),
        move(ACCOMPLICE, agent, BACKING, 1),
        move(agent, agent, ACCOMPLICE, 1),
      );
      expect([outcomes[0], ...outcomes.slice(3)]).toEqual([true, false, false, false]);
    });

    it('lets its manager change no rule, and delete nothing', async () => {
      const { agent, run } = await vaultUnderTest(params);
      const manager = 'owner' in params ? OWNER : agent;
      const { steps } = await run(
        msg('UpdateCollection', manager, { updateCollectionApprovals: true }),
        msg('UpdateCollection', manager, { updateManager: true, manager: ACCOMPLICE }),
        msg('DeleteCollection', manager),
        msg('UpdateCollection', manager, { updateCollectionPermissions: true, collectionPermissions: {} }),
      );
      expect(steps.map(({ error }) => error?.code)).toEqual([5, 5, 5, 1504]);
    });

    it('can be paused and emptied by its owner, and by nobody else', async () => {
      const { agent, move, archive, run } = await vaultUnderTest(params);
      const hasOwner = 'owner' in params;
      const { steps, final } = await run(
        archive(agent, true),
        move(ACCOMPLICE, agent, ACCOMPLICE, 1),
        archive(OWNER, true),
        move(agent, agent, BACKING, 1),
        [archive(OWNER, false), move(OWNER, agent, OWNER, 499), move(OWNER, OWNER, BACKING, 499)],
      );
      expect(steps.map(({ outcome }) => outcome === 'success')).toEqual([false, false, hasOwner, !hasOwner, hasOwner]);
      expect(final.coins[OWNER]?.[USDC.denom]).toBe(hasOwner ? '499000000' : undefined);
    });
  },
);

it('has no way out of a vault with payees that leaves the agent with more coins', async () => {
  const { agent, move, run } = await vaultUnderTest({ payees: [SHOP, LANDLORD] });
  const { steps, final } = await run(
    move(agent, agent, BACKING, 10, /deposit/),
    move(agent, agent, BACKING, 10, /payee-2/),
  );
  expect(steps.map(({ outcome }) => outcome)).toEqual(['failure', 'success']);
  expect([final.coins[agent][USDC.denom], final.coins[LANDLORD][USDC.denom]]).toEqual(['499990000', '10000000']);
});
