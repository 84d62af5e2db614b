import { isAbsolute } from 'node:path';
import { describe, expect, it } from 'vitest';
import { connect, someAddress } from '../support/client.js';
import { serveHostedApi } from '../support/hosted-api.js';
import { sandboxWorld } from './world.js';

describe('tokens with decimals', () => {
  it('count in display units in every action, and in base units only with a warning or on request', async () => {
    const { owner, buyer } = await sandboxWorld();
    const collectionId = await owner.create('fungible-token', { symbol: 'PTS', decimals: 6, mintAtCreation: 50 });
    const said = async (tool, args) => {
      const { data, warnings } = await owner.call(tool, args);
      return [/[\d.]+ PTS/.exec(data.summary)?.[0], ...warnings.map(({ code }) => code)];
    };
    const action = (action, params) => said('build_action', { collectionId, action, params });
    const template = (template, params) => said('build', { template, params: { collectionId, ...params } });
    const [move, order] = [
      { to: buyer.address, amount: 5 },
      { tokenIds: 1, price: 1 },
    ];

    expect(await action('transfer', move)).toEqual(['5 PTS']);
    expect(await action('bid', { ...order, tokenAmount: 5 })).toEqual(['5 PTS']);
    expect(await action('list', { ...order, tokenAmount: 2.5 })).toEqual(['2.5 PTS']);
    expect(await template('listing', order)).toEqual(['1 PTS']);
    expect(await template('bid', order)).toEqual(['1 PTS']);
    expect(await template('transfer', move)).toEqual(['0.000005 PTS', 'amount_in_base_units']);
    expect(await template('transfer', { ...move, baseUnits: true })).toEqual(['0.000005 PTS']);
    expect(await template('transfer', { ...move, baseUnits: false })).toEqual(['5 PTS']);
  });

  it('count in display units across both sides of a market, which can be traded and redeemed by its verbs', async () => {
    const { owner, buyer } = await sandboxWorld();
    const market = await owner.create('prediction-market', {});
    await owner.act(market, 'deposit', { amount: 10, denom: 'usdc' });
    await owner.act(market, 'transfer', { to: buyer.address, amount: 4, tokenIds: [1, 2] });
    await owner.act(market, 'sell', { side: 'YES', amount: 1, price: '0.5' });
    await buyer.act(market, 'fill');
    expect([await buyer.holds(market, 1), await buyer.holds(market, 2)]).toEqual([5_000_000, 4_000_000]);
    expect((await owner.act(market, 'redeem')).summary).toContain('for 5 USDC');
    await owner.act(market, 'resolve', { outcome: 'yes', verifier: owner.address });
    await buyer.act(market, 'redeem');
    expect(await buyer.holds(market, 1)).toBe(0);
  });
});

describe('an action', () => {
  it('takes no one amount for ids whose decimals differ', async () => {
    const { owner, buyer } = await sandboxWorld();
    const built = await owner.data('build', { template: 'fungible-token', params: { symbol: 'PTS', decimals: 6 } });
    const operations = [{ op: 'set_token_ids', tokenIds: '1-2' }];
    const { collectionId } = await owner.deploy(
      (await owner.data('edit_draft', { input: built.draft, operations })).draft,
    );
    const move = { to: buyer.address, amount: 1, tokenIds: 'all' };
    expect(await owner.refused(collectionId, 'transfer', move)).toMatch(/different decimals/);
  });

  it("refuses a coin that is not the collection's", async () => {
    const { owner } = await sandboxWorld();
    const fund = await owner.create('crowdfund', { goal: 5 });
    expect(await owner.refused(fund, 'contribute', { amount: 1, denom: 'BADGE' })).toMatch(/deals only in USDC/);
  });

  it('buys only from a listing, and accepts only a bid', async () => {
    const { owner, buyer } = await sandboxWorld();
    const nfts = await owner.create('nft-collection', { supply: 2, mintAtCreation: 1 });
    await owner.act(nfts, 'list', { tokenId: 1, price: 3 });
    expect(await buyer.refused(nfts, 'accept')).toMatch(/no such order/);
    await buyer.act(nfts, 'buy', { seller: owner.address });
    await owner.act(nfts, 'bid', { tokenIds: [{ start: '1', end: '1' }], price: 4 });
    expect(await buyer.refused(nfts, 'buy', { seller: owner.address })).toMatch(/no such order/);
    await buyer.act(nfts, 'accept', { bidder: owner.address });
    expect(await owner.holds(nfts)).toBe(1);
  });

  it('takes a vote as true or false', async () => {
    const { owner, buyer } = await sandboxWorld();
    const collectionId = await owner.create('bounty', { amount: 1, verifier: owner.address, recipient: buyer.address });
    const vote = async (params) => (await owner.data('build_action', { collectionId, action: 'vote', params })).summary;
    expect([await vote({ accept: true }), await vote({ approve: false })]).toEqual([
      expect.stringMatching(/^Accepts/),
      expect.stringMatching(/^Denies/),
    ]);
  });
});

it('builds with no key for the manager, and keeps where a local image lies', async () => {
  const { data } = await connect({ BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: (await serveHostedApi({})).url });
  const params = { manager: someAddress(3), image: 'art/logo.png' };
  const { draft } = await data('build', { template: 'address-list', params });
  const [{ value }] = (await data('get_draft', { draft })).messages;
  expect(value.creator).toBe(params.manager);
  expect(isAbsolute(JSON.parse(value.collectionMetadata.customData).image)).toBe(true);
});
