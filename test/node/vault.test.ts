import { describe, expect, it } from 'vitest';
import { loadDraft } from '../../src/core/input/drafts.js';
import { nodeVerdict } from '../../src/core/signing/outbox.js';
import { connect, someAddress } from '../support/client.js';
import { hasNode, useNode } from '../support/node-harness.js';
import { vaultOn } from '../support/vault.js';

const [SHOP, LANDLORD] = [71, 72].map(someAddress);

describe.skipIf(!hasNode)('the vault template on a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();

  async function openVault(params) {
    const variables = { ...node.account().variables, BADGESMITH_SPEND_LIMIT: '5000 USDC/day, 10 BADGE/day' };
    const session = await connect(variables, { now: Date.now });
    const { draft } = await session.data('build', {
      template: 'vault',
      params: { dailyWithdrawLimit: '100', ...params },
    });
    const vault = vaultOn(session, (await session.data('deploy', { input: draft })).collectionId);
    expect((await vault.deposit('500')).error).toBeNull();
    return { ...session, vault };
  }

  it('keeps an amount and a count, and can be asked about tomorrow', async () => {
    const { vault, data } = await openVault({ maxWithdrawals: 5, period: '7d' });
    expect((await vault.withdraw('60', { to: SHOP })).data.status).toBe('confirmed');
    expect(await vault.status()).toMatchObject({ withdrawable: { amount: '40' }, countLimits: [{ used: '1' }] });
    expect((await vault.withdraw('60')).error.message).toContain('limit 100 USDC a day, 40 left');

    const { draft } = await data('build_action', {
      collectionId: vault.collectionId,
      action: 'withdraw',
      params: { amount: '60' },
    });
    const steps = [{ messages: [draft] }, { after: '1d', messages: [draft] }];
    expect((await data('simulate', { scenario: { from: 'network', steps } })).steps).toMatchObject([
      { outcome: 'failure' },
      { outcome: 'success' },
    ]);
  });

  it('has the node itself hold one limit across payees', async () => {
    const { vault, data, context } = await openVault({ payees: [SHOP, LANDLORD] });
    const verdictOn = async (amount) => {
      const { draft } = await data('build_action', {
        collectionId: vault.collectionId,
        action: 'withdraw',
        params: { amount, to: LANDLORD },
      });
      return nodeVerdict(context(), (await loadDraft(context(), draft, 'draft')).messages);
    };
    expect((await vault.withdraw('60', { to: SHOP })).data.status).toBe('confirmed');
    expect((await verdictOn('40'))?.gasUsed).toBeGreaterThan(0n);
    expect((await verdictOn('41'))?.error?.message).toContain('outgoing approvals not satisfied');
    expect((await vault.status()).withdrawable.amount).toBe('40');
  });
});
