import { describe, expect, it } from 'vitest';
import { wrapperAddress } from '../../src/core/protocol/addresses.js';
import { FULL, span } from '../../src/core/protocol/ranges.js';
import {
  buyer,
  create,
  EVERYWHERE,
  FORBIDDEN,
  holder,
  ids,
  manager,
  message,
  mint,
  minting,
  named,
  tokens,
  World,
} from './world.js';

const OPEN = { ...EVERYWHERE, fromListId: 'All', initiatedByListId: 'All' };

describe('a stored permission with an empty list', () => {
  const entry = (fields) => ({ ...OPEN, toListId: 'All', approvalId: 'All', ...FORBIDDEN, ...fields });
  const storing = (fields) =>
    new World(create({ collectionPermissions: { canUpdateCollectionApprovals: [entry(fields)] } }));
  const resend = ({ collection: { collectionPermissions } }: World) =>
    message('UpdateCollection', { updateCollectionPermissions: true, collectionPermissions });

  it.each([{ approvalId: '!All' }, { approvalId: 'None' }, { toListId: 'None' }])(
    'stops every update of the permissions, with %o',
    (fields) => {
      const world = storing(fields);
      expect(world.refusal(resend(world)).code).toBe(1504);
      expect(world.refusal(message('SetCustomData', { customData: 'new' })).code).toBe(1504);
      world.send(message('UpdateCollection', { updateCustomData: true, customData: 'new' }));
    },
  );

  it('is harmless if it has no ids either', () => {
    const world = storing({ toListId: 'None', tokenIds: [] });
    expect(world.run(resend(world)).outcome).toBe('success');
  });

  it("does the same to a holder's permissions", () => {
    const userPermissions = { canUpdateIncomingApprovals: [entry({ fromListId: 'None' })] };
    const update = message('UpdateUserApprovals', { creator: holder, updateUserPermissions: true, userPermissions });
    expect(new World(create(), update).refusal(update).code).toBe(1504);
  });
});

describe("collection 0 in a holder's ownership requirement", () => {
  const owning = (amount: bigint) => ({ tokenIds: ids(1), ownershipTimes: FULL, amountRange: span(amount)[0] });
  const setting = (...mustOwnTokens) =>
    message('SetIncomingApproval', {
      creator: buyer,
      approval: { ...OPEN, approvalId: 'in', approvalCriteria: { mustOwnTokens } },
    });
  const stored = (world: World) => world.record(buyer)!.incomingApprovals[0];
  const trying = mint(buyer, tokens(1), { via: named('in', 'incoming', buyer) });

  it('becomes the real id when the approval is tried, so that resending it is then an edit', () => {
    const world = new World(create(), setting(owning(0n)));
    world.send(setting(owning(0n)));
    expect(stored(world).version).toBe(0n);
    world.send(trying);
    world.send(setting(owning(0n)));
    expect(stored(world).version).toBe(1n);
  });

  it('is replaced only as far as the first requirement that fails', () => {
    const world = new World(create(), setting(owning(0n), owning(5n), owning(0n)));
    world.send(trying);
    expect(stored(world).approvalCriteria!.mustOwnTokens.map(({ collectionId }) => collectionId)).toEqual([1n, 1n, 0n]);
  });
});

describe('a royalty', () => {
  it('crashes the chain if the price times its basis points passes 2^256 - 1', () => {
    const coinTransfers = [{ to: holder, coins: [{ denom: 'ubadge', amount: 2n ** 250n }] }];
    const userApprovalSettings = { userRoyalties: { percentage: 100n, payoutAddress: manager } };
    const world = new World(
      create({ collectionApprovals: [minting({ userApprovalSettings })] }),
      message('SetIncomingApproval', {
        creator: buyer,
        approval: { ...OPEN, approvalId: 'in', approvalCriteria: { coinTransfers } },
      }),
    ).fund(buyer, 2n ** 251n);
    expect(world.refusal(mint(buyer, tokens(1), { via: named('in', 'incoming', buyer) })).code).toBe(111_222);
  });
});

describe('an update of a collection', () => {
  it('reads the record of every wrapper, which gives its default approvals a new version', () => {
    const wrapper = wrapperAddress('utoken');
    const world = new World(
      create({
        cosmosCoinWrapperPathsToAdd: [{ denom: 'utoken', conversion: { sideA: { amount: 1n }, sideB: tokens(1) } }],
        defaultBalances: {
          autoApproveSelfInitiatedOutgoingTransfers: true,
          autoApproveSelfInitiatedIncomingTransfers: true,
          autoApproveAllIncomingTransfers: true,
          incomingApprovals: [{ ...OPEN, approvalId: 'in' }],
        },
      }),
    );
    world.send(message('SetCustomData', { customData: 'new' }));
    expect(world.state.get('approvalVersion', ['1', wrapper, 'incoming', 'in'])).toEqual({ value: 1n });
  });
});
