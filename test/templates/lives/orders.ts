import { expect } from 'vitest';
import type { Lives } from '../world.js';

export const orderLives: Lives = {
  async 'a listing is filled once and in time, and pays its royalty'({ owner, buyer, rival, verifier, deadline }) {
    const royalty = { royalty: '10%', royaltyRecipient: verifier.address };
    const collectionId = await owner.create('nft-collection', { supply: 3, mintAtCreation: 3, ...royalty });
    const end = await deadline();
    await owner.make('listing', { collectionId, tokenIds: '1', price: '20', expiration: end.at });
    const { details } = await owner.act(collectionId, 'list', { tokenIds: '2', price: '50' });
    expect(await buyer.refused(collectionId, 'fill', { owner: owner.address })).toMatch(/2 orders/);

    const listing = { owner: owner.address, order: details.order };
    const late = await rival.draft(collectionId, 'fill', listing);
    expect(await verifier.gains(() => buyer.act(collectionId, 'fill', listing))).toBe('5');
    expect(await buyer.holds(collectionId, 2)).toBe(1);
    expect(await rival.cannotDeploy(late)).toMatch(/outgoing/);
    await end.pass();
    expect(await buyer.refused(collectionId, 'fill', { owner: owner.address, tokenId: '1' })).toMatch(/listing-/);
  },

  async 'a bid on any token is filled by a holder, and a cancelled one takes nothing'({ owner, buyer, rival }) {
    const collectionId = await owner.create('nft-collection', { supply: 3, mintAtCreation: 3 });
    await buyer.make('bid', { collectionId, price: '30' });
    expect(await owner.refused(collectionId, 'fill', { bidder: buyer.address })).toMatch(/any token/);
    expect(await rival.refused(collectionId, 'fill', { bidder: buyer.address, tokenId: 3 })).toContain(rival.address);
    expect(await owner.gains(() => owner.act(collectionId, 'fill', { bidder: buyer.address, tokenId: 3 }))).toBe(
      '29.97',
    );
    expect(await buyer.holds(collectionId, 3)).toBe(1);

    await rival.act(collectionId, 'bid', { tokenIds: '1', price: '5' });
    const stale = await owner.draft(collectionId, 'fill', { bidder: rival.address });
    await rival.act(collectionId, 'cancel');
    expect(await owner.cannotDeploy(stale)).toMatch(/incoming/);
  },

  async 'a listing of several sales ends with the last, and can be made again'({ owner, buyer }) {
    const collectionId = await owner.create('fungible-token', { supply: 9, mintAtCreation: 9 });
    const listing = { collectionId, tokenIds: 1, price: 2, maxSales: 2, expiration: '2100-01-01' };
    const fill = () => buyer.act(collectionId, 'fill', { owner: owner.address });
    await owner.make('listing', listing);
    await fill();
    await fill();
    expect(await buyer.refused(collectionId, 'fill', { owner: owner.address })).toMatch(/no order/);
    await owner.make('listing', listing);
    await fill();
    expect(await buyer.holds(collectionId)).toBe(3);
  },

  async 'a swap intent trades one coin for another, once'({ owner, buyer, rival }) {
    const collectionId = await owner.create('fungible-token', { supply: '1000000', price: '0' });
    await buyer.make('intent', {
      collectionId,
      payDenom: 'USDC',
      payAmount: '10',
      receiveDenom: 'BADGE',
      receiveAmount: '50',
    });
    const fill = () => rival.act(collectionId, 'fill', { owner: buyer.address });
    expect(await buyer.gains(async () => expect(await buyer.gains(fill, 'BADGE')).toBe('50'))).toBe('-10');
    expect(await owner.refused(collectionId, 'fill', { owner: buyer.address })).toMatch(/no order/);
  },

  async 'an allowance lets one agent spend up to its limit, until it is revoked'({ owner, buyer: agent, rival }) {
    const collectionId = await owner.create('smart-token', {});
    await owner.act(collectionId, 'deposit', { amount: '100' });
    await owner.make('allowance', { collectionId, agent: agent.address, amount: '20', period: 'daily' });
    const spending = (amount) => ({ owner: owner.address, amount, to: rival.address });
    expect(await rival.gains(() => agent.act(collectionId, 'spend', spending('15')))).toBe('15');
    expect(await agent.refused(collectionId, 'spend', spending('6'))).toMatch(/5 left/);
    expect(await rival.refused(collectionId, 'spend', spending('1'))).toMatch(/no allowance/);
    const pending = await agent.draft(collectionId, 'spend', spending('5'));
    await owner.act(collectionId, 'revoke');
    expect(await agent.cannotDeploy(pending)).toMatch(/outgoing/);
    expect(await owner.holds(collectionId)).toBe(85e6);
  },

  async 'an allowance with payees sends tokens to them alone, and never cashes out'({
    owner,
    buyer: agent,
    rival,
    verifier,
  }) {
    const collectionId = await owner.create('smart-token', { tradable: true });
    await owner.act(collectionId, 'deposit', { amount: '100' });
    await owner.make('allowance', { collectionId, agent: agent.address, amount: '20', payees: [rival.address] });
    await agent.act(collectionId, 'spend', { owner: owner.address, amount: '7', to: rival.address });
    expect(await rival.holds(collectionId)).toBe(7e6);
    expect(
      await agent.refused(collectionId, 'spend', { owner: owner.address, amount: '1', to: verifier.address }),
    ).toContain(verifier.address);
    expect(await agent.refused(collectionId, 'spend', { owner: owner.address, amount: '1' })).toContain(agent.address);
  },

  async 'a stored list and a dynamic store decide who may mint'({ owner, buyer, rival, verifier }) {
    const list = { listId: 'backers', addresses: [buyer.address, rival.address] };
    await owner.make('stored-address-list', list);
    expect((await owner.call('build', { template: 'stored-address-list', params: list })).error.message).toMatch(
      /exists already/,
    );
    const { storeId } = await owner.make('dynamic-store', { defaultValue: true });
    await owner.make('dynamic-store', { storeId, deny: rival.address });

    const { draft } = await owner.data('build', { template: 'fungible-token', params: { supply: '10', price: '0' } });
    const [creation] = (await owner.data('get_draft', { draft })).messages;
    const [sale] = creation.value.collectionApprovals;
    sale.initiatedByListId = 'backers';
    sale.approvalCriteria.dynamicStoreChallenges = [{ storeId }];
    const { collectionId } = await owner.deploy(creation);

    await buyer.act(collectionId, 'mint', { amount: '1' });
    expect(await verifier.refused(collectionId, 'mint', { amount: '1' })).toContain(verifier.address);
    expect(await rival.refused(collectionId, 'mint', { amount: '1' })).toMatch(/dynamic store/);
    expect(
      (await rival.call('build', { template: 'dynamic-store', params: { storeId, allow: rival.address } })).error
        .message,
    ).toMatch(/obeys only/);
    await owner.make('dynamic-store', { storeId, enabled: false });
    expect(await buyer.refused(collectionId, 'mint', { amount: '1' })).toMatch(/dynamic store/);
    await owner.make('dynamic-store', { storeId, enabled: true, allow: rival.address });
    await rival.act(collectionId, 'mint', { amount: '1' });
    await owner.make('dynamic-store', { storeId, delete: true });
  },
};
