import { describe, expect, it } from 'vitest';
import { TEMPLATES } from '../../src/core/templates/index.js';
import { hasShared } from '../support/shared.js';
import { officialSample, sandboxWorld, type World } from './world.js';

const DAY = 86_400_000;

/** Deploys what the official command line made, whatever check thinks of it. */
async function adopt(name: string, world: World, change = (_value: any) => {}): Promise<string> {
  const message = await officialSample(name, world);
  change(message.value);
  const { findings } = await world.owner.data('check', { input: message });
  const criticals = findings.filter(({ severity }) => severity === 'critical').map(({ code }) => code);
  return (await world.owner.deploy(message, criticals)).collectionId;
}

const oldUsdc = (person, work) => person.gains(work, 'USDC.n');
const later = async (world: World, days: number) => world.waitUntil((await world.now()) + days * DAY);

describe.skipIf(!hasShared)('a collection that the official command line made (needs ../shared)', () => {
  it.each([
    ['address-list.basic', ['address-list']],
    ['auction.basic', ['auction']],
    ['bounty.basic', ['bounty']],
    ['credit-token.basic', ['credit-token']],
    ['crowdfund.basic', ['crowdfund']],
    ['custom-2fa.basic', ['custom-2fa']],
    ['payment-request.basic', ['payment-request']],
    ['prediction-market.badge', ['prediction-market']],
    ['product-catalog.multi', ['product-catalog']],
    ['quests.sdk-basic', ['quest']],
    ['smart-token.agent', ['smart-token']],
    ['subscription.basic', ['subscription']],
    ['vault.basic', ['vault', 'smart-token']],
  ])('%s is recognised, and conforms', async (name, expected) => {
    const world = await sandboxWorld();
    const collection = await world.collection(await adopt(name, world));
    const recognised = TEMPLATES.filter((template) => template.recognises?.(collection));
    expect(recognised.map(({ id }) => id)).toEqual(expected);
    expect(recognised.flatMap((template) => template.conformance!(collection))).toEqual([]);
  });

  it('is subscribed to, charged and cancelled', async () => {
    const world = await sandboxWorld();
    const { buyer, rival, verifier: payee } = world;
    const id = await adopt('subscription.basic', world);
    await buyer.act(id, 'subscribe');
    await later(world, 25);
    expect(await oldUsdc(payee, () => rival.act(id, 'charge', { subscriber: buyer.address }))).toBe('10');
    expect(await rival.refused(id, 'charge', { subscriber: buyer.address })).toMatch(/already paid/);
    await buyer.act(id, 'cancel');
    await later(world, 40);
    expect(await oldUsdc(payee, () => buyer.act(id, 'renew'))).toBe('10');
    expect(await buyer.holds(id)).toBe(1);
  });

  it('settles a bounty each way', async () => {
    const world = await sandboxWorld();
    const { owner, buyer, verifier } = world;
    const [accepted, denied, expired] = [
      await adopt('bounty.basic', world),
      await adopt('bounty.basic', world),
      await adopt('bounty.basic', world),
    ];
    expect(await oldUsdc(buyer, () => verifier.act(accepted, 'accept'))).toBe('500');
    expect(await oldUsdc(owner, () => verifier.act(denied, 'deny'))).toBe('500');
    await later(world, 31);
    expect(await oldUsdc(owner, () => buyer.act(expired, 'refund'))).toBe('500');
  });

  it('is paid, but not after a denial, although its rules would allow that', async () => {
    const world = await sandboxWorld();
    const { verifier: payer, buyer: payee } = world;
    const [paid, denied] = [await adopt('payment-request.basic', world), await adopt('payment-request.basic', world)];
    expect(await oldUsdc(payee, () => payer.act(paid, 'pay'))).toBe('25');
    await payer.act(denied, 'deny');
    expect(await payer.refused(denied, 'pay')).toMatch(/already settled/);
  });

  it('raises its goal, or refunds', async () => {
    const world = await sandboxWorld();
    const { owner, buyer } = world;
    const [met, missed] = [await adopt('crowdfund.basic', world), await adopt('crowdfund.basic', world)];
    await buyer.act(met, 'contribute', { amount: '10000' });
    await buyer.act(missed, 'contribute', { amount: '1000' });
    await later(world, 31);
    expect(await oldUsdc(owner, () => owner.act(met, 'withdraw'))).toBe('9990');
    expect(await oldUsdc(buyer, () => buyer.act(missed, 'refund'))).toBe('999');
  });

  it('is auctioned to the one bidder, who need not be named in the sandbox', async () => {
    const world = await sandboxWorld();
    const id = await adopt('auction.basic', world);
    await world.buyer.act(id, 'bid', { amount: '10' });
    await later(world, 8);
    expect(await world.owner.gains(() => world.owner.act(id, 'accept'))).toBe('9.99');
  });

  it('sells products and credits', async () => {
    const world = await sandboxWorld();
    const { buyer, verifier: store } = world;
    const [catalog, credits] = [await adopt('product-catalog.multi', world), await adopt('credit-token.basic', world)];
    expect(await oldUsdc(store, () => buyer.act(catalog, 'buy', { product: '2', quantity: '2' }))).toBe('7');
    expect(await store.gains(() => buyer.act(catalog, 'buy', { product: '3' }), 'BADGE')).toBe('1');
    await buyer.act(credits, 'buy', { amount: '3' });
    expect(await buyer.holds(credits)).toBe(300e6);
  });

  it('sells credits in fixed packs', async () => {
    const world = await sandboxWorld();
    const id = await adopt('credit-token.basic', world, ({ collectionApprovals: [pack] }) => {
      pack.approvalId = 'credit-5';
      pack.approvalCriteria.coinTransfers[0].coins[0].amount = '5000000';
      Object.assign(pack.approvalCriteria.predeterminedBalances.incrementedBalances, {
        allowAmountScaling: false,
        maxScalingMultiplier: '0',
      });
    });
    expect(await world.buyer.refused(id, 'buy', { amount: '10' })).toMatch(/no tier has that price/);
    await world.buyer.act(id, 'buy', { amount: '5' });
    expect(await world.buyer.holds(id)).toBe(100);
  });

  it('runs a market, and fills its official intents', async () => {
    const world = await sandboxWorld();
    const { rival, verifier: trader, buyer: resolver } = world;
    const id = await adopt('prediction-market.badge', world);
    await rival.act(id, 'deposit', { amount: '10' });
    await trader.deploy(await officialSample('pm-buy-intent.no', world, id));
    expect(await trader.gains(() => rival.act(id, 'fill'), 'BADGE')).toBe('-20');
    await trader.deploy(await officialSample('pm-sell-intent.no', world, id));
    expect(await trader.gains(() => rival.act(id, 'fill'), 'BADGE')).toBe('20');
    await resolver.act(id, 'resolve', { outcome: 'no' });
    expect(await rival.gains(() => rival.act(id, 'claim'), 'BADGE')).toBe('9.99');
  });

  it('fills an official listing, bid and swap intent', async () => {
    const world = await sandboxWorld();
    const { owner, buyer, rival } = world;
    const nfts = await owner.create('nft-collection', { supply: 7, mintAtCreation: 7 });
    await owner.deploy(await officialSample('listing.basic', world, nfts));
    expect(await oldUsdc(owner, () => rival.act(nfts, 'fill'))).toBe('12.5');

    const points = await owner.create('fungible-token', { supply: 100, mintAtCreation: 25, price: 0 });
    await buyer.deploy(await officialSample('bid.amount', world, points));
    expect(await oldUsdc(buyer, () => owner.act(points, 'fill'))).toBe('-50');
    await owner.deploy(await officialSample('intent.basic', world, points));
    expect(await owner.gains(() => rival.act(points, 'fill'), 'BADGE')).toBe('5000');
  });

  it('issues 2FA tokens that expire, and keeps a list', async () => {
    const world = await sandboxWorld();
    const { owner, buyer } = world;
    const [factor, list] = [await adopt('custom-2fa.basic', world), await adopt('address-list.basic', world)];
    await owner.act(factor, 'mint', { to: buyer.address });
    await owner.act(list, 'add', { addresses: buyer.address });
    await owner.act(list, 'mint', { to: buyer.address, amount: '1' });
    expect([await buyer.holds(factor), await buyer.holds(list)]).toEqual([1, 2]);
    await owner.act(list, 'remove', { addresses: buyer.address });
    await later(world, 1);
    expect([await buyer.holds(factor), await buyer.holds(list)]).toEqual([0, 0]);
  });

  it('says why a quest with no root can never be claimed', async () => {
    const world = await sandboxWorld();
    const id = await adopt('quests.sdk-basic', world);
    expect(await world.buyer.refused(id, 'claim', { code: 'any' })).toMatch(/no merkle root/);
  });

  it('recovers from a vault under its usual limit, and keeps the rest as tokens', async () => {
    const world = await sandboxWorld();
    const { owner, buyer } = world;
    const id = await adopt('vault.daily-limit', world, ({ collectionApprovals }) => {
      const approvalCriteria = { overridesFromOutgoingApprovals: true, overridesToIncomingApprovals: true };
      const route = { fromListId: '!Mint', toListId: owner.address, initiatedByListId: owner.address };
      collectionApprovals.push({
        ...collectionApprovals[0],
        ...route,
        approvalId: 'vault-emergency-migration',
        approvalCriteria,
      });
    });
    await buyer.act(id, 'deposit', { amount: '1500' });
    expect(await owner.refused(id, 'pause')).toMatch(/canArchiveCollection/);
    expect(await owner.refused(id, 'recover')).toMatch(/params.from/);
    const recover = async () =>
      expect((await owner.act(id, 'recover', { from: buyer.address })).warnings).toContain('recovery_is_limited');
    expect(await oldUsdc(owner, recover)).toBe('1000');
    expect([await buyer.holds(id), await owner.holds(id)]).toEqual([0, 500e6]);
  });
});
