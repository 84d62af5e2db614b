import { describe, expect, test, vi } from 'vitest';
import { balanceOf, sameBalances } from '../../src/core/protocol/balances.js';
import { span } from '../../src/core/protocol/ranges.js';
import { badge, bitcloutKey } from '../legacy/fixtures.js';
import { connect, someAddress } from '../support/client.js';
import { hasNode, useNode } from '../support/node-harness.js';

describe.skipIf(!hasNode)('a migration on a real node', () => {
  const node = useNode();

  test.each([
    [2, 900],
    [150, 1],
  ])('issues %i badges of %i recipients in batches that fit a block', async (count, each) => {
    const variables = { ...node.variables, ...node.account().variables, BADGESMITH_SPEND_LIMIT: '100 BADGE/day' };
    const { data, services } = await connect({ ...variables, BADGESMITH_TOOLSETS: 'all' }, { now: Date.now });
    const deploy = async (request) => {
      const { draft, summary } = await data('legacy_migrate', request);
      const { deploymentId } = await data('deploy', { input: draft });
      const settled = () => data('deploy_status', { deploymentId }).then((view) => view.status !== 'Pending' && view);
      const { status, collectionId } = await vi.waitUntil(settled, { timeout: 60_000, interval: 300 });
      expect(status).toBe('Completed');
      return { collectionId, isLast: summary.includes(' 0 left for later') };
    };
    const recipients = Array.from({ length: each }, (_, at) => bitcloutKey(at + 1));
    const dated = { validDates: true, validDateStart: 1_600_000_000_000, validDateEnd: 1_950_000_000_000 };
    const badges = Array.from({ length: count }, (_, at) => badge(at, { ...dated, recipients }));
    const request = { badges, addresses: { [recipients.at(-1)!]: someAddress(1) }, fromKeys: true };

    let { collectionId, isLast } = await deploy(request);
    expect(isLast).toBe(false);
    while (!isLast) ({ isLast } = await deploy({ ...request, collectionId }));
    const { balances } = (await (await services.chain()).read('holder', [collectionId, someAddress(1)]))!;
    const times = span(1_600_000_000_000n, 1_950_000_000_000n);
    expect(sameBalances(balances, balanceOf(1n, span(1n, BigInt(count)), times))).toBe(true);
  });
});
