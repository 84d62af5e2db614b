import { expect } from 'vitest';
import type { Lives } from '../world.js';

const DAY = 86_400_000;

export const saleLives: Lives = {
  async 'a subscription is bought, charged once a period by anyone, and cancelled'(world) {
    const { owner, buyer, rival, periodMs } = world;
    const id = await owner.create('subscription', { interval: world.period, prices: ['10', '25'] });
    expect(await buyer.refused(id, 'subscribe')).toMatch(/several tiers/);
    const start = await world.now();
    expect(await owner.gains(() => buyer.act(id, 'subscribe', { tier: '2', tip: '0.1' }))).toBe('25');
    expect([await buyer.holds(id, 1), await buyer.holds(id, 2)]).toEqual([0, 1]);
    expect(await buyer.refused(id, 'subscribe')).toMatch(/already subscribed/);

    // Charging opens a week before the period ends.
    await world.waitUntil(start + periodMs - 6 * DAY);
    const subscriber = buyer.address;
    const again = await rival.draft(id, 'charge', { subscriber });
    expect(await buyer.gains(() => rival.act(id, 'charge', { subscriber }))).toBe('-25.1');
    expect(await buyer.holds(id, 2, start + periodMs * 1.5)).toBe(1);
    expect(await rival.cannotDeploy(again)).toMatch(/subscription-renewal-2/);

    await buyer.act(id, 'cancel');
    expect(await rival.refused(id, 'charge', { subscriber })).toMatch(/has cancelled/);
    expect(await buyer.refused(id, 'cancel')).toMatch(/no renewal/);
    expect(await buyer.holds(id, 2, start + periodMs * 2.5)).toBe(0);
  },

  async 'a subscription splits its price, is paid ahead, and changes tier from the next period'({
    owner,
    buyer,
    rival,
    verifier,
    now,
  }) {
    const payouts = [
      { recipient: owner.address, amount: 8, denom: 'USDC' },
      { recipient: verifier.address, amount: 2, denom: 'USDC' },
    ];
    const id = await owner.create('subscription', { interval: 'monthly', payouts, tiers: 2, transferable: true });
    const inDays = async (days) => (await now()) + days * DAY;
    expect(await verifier.gains(() => buyer.act(id, 'buy', { tier: 1 }))).toBe('2');
    expect(await buyer.gains(() => buyer.act(id, 'renew'))).toBe('0');
    expect(await rival.refused(id, 'charge', { subscriber: buyer.address })).toMatch(/subscription-renewal-1/);
    expect(await buyer.gains(() => buyer.act(id, 'renew'))).toBe('-10.01');
    expect([await buyer.holds(id, 1, await inDays(59)), await buyer.holds(id, 1, await inDays(61))]).toEqual([1, 0]);

    await buyer.act(id, 'renew', { tier: 2 });
    const { holder } = await buyer.data('get_balance', { collectionId: id });
    expect(holder.incomingApprovals.map(({ approvalId }) => approvalId)).toEqual(['subscription-renewal-2']);
    await buyer.act(id, 'transfer', { to: rival.address, amount: '1', tokenIds: '1' });
    expect([await buyer.holds(id), await rival.holds(id)]).toEqual([0, 1]);
  },

  async 'an auction takes bids until its deadline, and then its seller accepts one'({
    owner,
    buyer,
    rival,
    verifier,
    deadline,
  }) {
    const end = await deadline();
    const id = await owner.create('auction', { bidDeadline: end.at, acceptWindow: '1h' });
    await buyer.act(id, 'bid', { amount: '10' });
    await buyer.act(id, 'bid', { price: '30' });
    await rival.act(id, 'bid', { amount: '20' });
    const bidder = buyer.address;
    expect(await owner.refused(id, 'accept', { bidder })).toMatch(/auction-mint-to-winner/);
    await end.pass();
    expect(await verifier.refused(id, 'bid', { amount: '40' })).toMatch(/Bidding closed/);
    expect(await rival.refused(id, 'accept', { bidder })).toContain(rival.address);
    expect(await owner.refused(id, 'accept', { bidder: verifier.address })).toMatch(/no order/);
    expect(await owner.gains(() => owner.act(id, 'accept', { bidder }))).toBe('29.97');
    expect(await buyer.holds(id)).toBe(1);
    expect(await owner.refused(id, 'accept', { bidder: rival.address })).toMatch(/already sold/);
    await rival.act(id, 'cancel');
  },

  async 'a catalog sells each product by number or name, until it is out of stock'({ owner, buyer, rival }) {
    const products = [
      { name: 'Shirt', price: 25, maxSupply: 2 },
      { name: 'Coffee', price: '3.5', burn: true },
    ];
    const id = await owner.create('product-catalog', { products });
    expect(await buyer.refused(id, 'buy')).toMatch(/2 products/);
    expect(await owner.gains(() => buyer.act(id, 'buy', { product: 1, quantity: 2 }))).toBe('50');
    expect(await rival.refused(id, 'buy', { product: 'shirt' })).toMatch(/product-purchase-1/);
    expect(await owner.gains(() => rival.act(id, 'buy', { product: 'coffee' }))).toBe('3.5');
    await buyer.act(id, 'burn', { amount: '1', tokenIds: '1' });
    expect([await buyer.holds(id, 1), await rival.holds(id, 2)]).toEqual([1, 0]);
  },

  async 'credits are bought at their rate, and stay with the buyer'({ owner, buyer, rival }) {
    const id = await owner.create('credit-token', { tokensPerUnit: '100' });
    expect(await owner.gains(() => buyer.act(id, 'buy', { amount: '2.5' }))).toBe('2.5');
    expect(await buyer.holds(id)).toBe(250e6);
    expect(await buyer.refused(id, 'transfer', { to: rival.address, amount: '1' })).toMatch(/approval/);
  },

  async 'spendable credits come in packs, and only their holder uses them, until they expire'({
    owner,
    buyer,
    rival,
    deadline,
  }) {
    const end = await deadline();
    const id = await owner.create('spendable-credit', {
      serviceId: 'api',
      price: '5',
      creditsPerPack: '10',
      expiration: end.at,
    });
    expect(await owner.gains(() => buyer.act(id, 'buy', { packs: '3' }))).toBe('15');
    await buyer.act(id, 'spend', { amount: '12' });
    expect(await buyer.refused(id, 'buy', { credits: '15' })).toMatch(/whole number of packs/);
    expect(await buyer.refused(id, 'spend', { amount: '19' })).toMatch(/18/);
    expect(await buyer.refused(id, 'transfer', { to: rival.address, amount: '1' })).toMatch(/approval/);
    await end.pass();
    expect(await buyer.refused(id, 'spend', { amount: '1' })).toMatch(/spendable-consume/);
    expect(await buyer.holds(id)).toBe(18);
  },
};
