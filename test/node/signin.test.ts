import { describe, expect, it } from 'vitest';
import { balanceOf } from '../../src/core/protocol/balances.js';
import { span } from '../../src/core/protocol/ranges.js';
import { FRIEND, failures, GUEST, withHostedProvider } from '../signin/actors.js';
import { actorOf, EVERYTHING } from '../signing/orders.js';
import { hasNode, useNode } from '../support/node-harness.js';

describe.skipIf(!hasNode)('ownership on a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();

  it('is read from the chain, and a ticket admits once', async () => {
    const variables = { ...node.account().variables, BADGESMITH_SPEND_LIMIT: '100 BADGE/day' };
    const server = await withHostedProvider({}, variables, { now: Date.now });
    const issuer = await actorOf(server.services);
    const minting = { fromListId: 'Mint', toListId: 'All', approvalCriteria: { overridesFromOutgoingApprovals: true } };
    const collectionApprovals = [{ ...EVERYTHING, ...minting, approvalId: 'mint', initiatedByListId: issuer.address }];
    const id = await issuer.deploy({ validTokenIds: span(1n, 9n), collectionApprovals });
    await issuer.send(issuer.transfer(id, 'Mint', GUEST, 1n, { balances: balanceOf(1n, span(7n)) }));

    const ownership = { collectionId: `${id}` };
    expect((await server.data('verify_ownership', { address: FRIEND, ownership })).verified).toBe(false);
    const door = { ownership, oneUsePerToken: true };
    expect(await server.verify(door)).toMatchObject({ verified: true, address: GUEST, sandbox: false });
    expect(failures(await server.verify(door, { code: 'a-second-code' }))).toEqual(['oneUsePerToken']);
  });
});
