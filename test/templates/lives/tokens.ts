import { expect } from 'vitest';
import type { Lives } from '../world.js';

export const tokenLives: Lives = {
  async 'a fungible token is minted by its manager alone, up to its supply'({ owner, buyer, rival }) {
    const id = await owner.create('fungible-token', { supply: '100', mintAtCreation: '40', mintTo: buyer.address });
    expect(await rival.refused(id, 'mint', { amount: '1' })).toContain(rival.address);
    expect(await owner.refused(id, 'mint', { amount: '61' })).toMatch(/manager-mint/);
    await owner.act(id, 'mint', { amount: '30', to: [buyer.address, rival.address] });
    await buyer.make('transfer', { collectionId: id, to: rival.address, amount: 5, yes: true });
    expect(await rival.refused(id, 'transfer', { from: buyer.address, to: owner.address, amount: '1' })).toMatch(
      /outgoing/,
    );
    expect([await buyer.holds(id), await rival.holds(id)]).toEqual([65, 35]);
  },

  async 'a token with decimals is sold to its allowlist, up to a limit each'({ owner, buyer, rival }) {
    const sale = { price: '0.25', allowlist: buyer.address, perWalletLimit: '10' };
    const id = await owner.create('fungible-token', { symbol: 'PTS', decimals: 6, supply: '1000', ...sale });
    expect(await owner.gains(() => buyer.act(id, 'buy', { amount: '8.5' }))).toBe('2.125');
    expect(await buyer.holds(id)).toBe(8.5e6);
    expect(await buyer.refused(id, 'buy', { amount: '2' })).toMatch(/sale/);
    expect(await rival.refused(id, 'buy', { amount: '1' })).toContain(rival.address);
  },

  async 'an edition is sold in order until it runs out, after what is kept at creation'({
    owner,
    buyer,
    rival,
    verifier,
  }) {
    const id = await owner.create('nft-collection', { supply: 5, mintAtCreation: 2, price: '10', perWalletLimit: 2 });
    expect(await owner.gains(() => buyer.act(id, 'buy', { quantity: 2 }))).toBe('20');
    expect(await buyer.refused(id, 'buy')).toMatch(/sale/);
    await rival.act(id, 'mint');
    expect(await verifier.refused(id, 'buy')).toMatch(/no tokens left/);
    expect([
      await owner.holds(id, 2),
      await buyer.holds(id, 3),
      await buyer.holds(id, 4),
      await rival.holds(id, 5),
    ]).toEqual([1, 1, 1, 1]);
  },

  async 'a series is minted by its manager, each token once'({ owner, buyer, rival }) {
    const id = await owner.create('nft-collection', { tokens: [{ name: 'Dawn' }, { name: 'Noon' }, { name: 'Dusk' }] });
    await owner.act(id, 'mint', { tokenIds: '2' });
    expect(await owner.refused(id, 'mint', { tokenIds: '2' })).toMatch(/manager-mint/);
    expect(await rival.refused(id, 'mint')).toContain(rival.address);
    await owner.act(id, 'mint', { to: [buyer.address, rival.address] });
    expect([await buyer.holds(id, 1), await rival.holds(id, 3)]).toEqual([1, 1]);
    expect(await owner.refused(id, 'mint')).toMatch(/no tokens left/);
  },

  async 'a 2FA token comes from its issuer alone, and the chain holds it to its lifetime'({
    owner,
    buyer,
    rival,
    now,
  }) {
    const id = await owner.create('custom-2fa', {});
    expect(await rival.refused(id, 'issue')).toContain(rival.address);
    await owner.act(id, 'issue', { to: buyer.address });
    expect([await buyer.holds(id), await buyer.holds(id, 1, (await now()) + 301_000)]).toEqual([1, 0]);

    const all = [{ start: '1', end: '18446744073709551615' }];
    const permanent = {
      from: 'Mint',
      toAddresses: [buyer.address],
      balances: [{ amount: '1', tokenIds: [{ start: '1', end: '1' }], ownershipTimes: all }],
      prioritizedApprovals: [{ approvalId: 'custom-2fa-mint', approvalLevel: 'collection', version: '0' }],
    };
    const value = { creator: owner.address, collectionId: id, transfers: [permanent] };
    expect(await owner.cannotDeploy({ typeUrl: '/tokenization.MsgTransferTokens', value })).toMatch(/custom-2fa-mint/);
  },

  async 'an address list is edited by its manager alone'({ owner, buyer, rival }) {
    const id = await owner.create('address-list', {});
    expect(await rival.refused(id, 'add', { address: rival.address })).toContain(rival.address);
    await owner.act(id, 'add', { addresses: buyer.address });
    expect((await owner.act(id, 'add', { addresses: [buyer.address, rival.address] })).warnings).toContain(
      'addresses_skipped',
    );
    expect(await rival.refused(id, 'remove', { addresses: buyer.address })).toContain(rival.address);
    await owner.act(id, 'remove', { addresses: rival.address });
    expect(await owner.refused(id, 'remove', { addresses: rival.address })).toMatch(/Not on the list/);
    expect([await buyer.holds(id), await rival.holds(id)]).toEqual([1, 0]);
  },

  async 'a smart token is deposited, passed on and withdrawn'({ owner, buyer, rival }) {
    const id = await owner.create('smart-account', { backingCoin: 'usdc', tradable: true });
    expect(await buyer.gains(() => buyer.act(id, 'deposit', { amount: '50' }))).toBe('-50');
    await buyer.act(id, 'transfer', { to: rival.address, amount: '20' });
    expect(await rival.refused(id, 'withdraw', { amount: '21' })).toMatch(/20 USDC/);
    expect(await owner.gains(() => rival.act(id, 'withdraw', { amount: '20', to: owner.address }))).toBe('20');
  },

  async 'a vault is paused, resumed and recovered by its owner alone, even while it is paused'({
    owner,
    buyer: agent,
    rival,
  }) {
    const id = await owner.create('vault', { owner: owner.address, agent: agent.address, dailyWithdrawLimit: '10' });
    await owner.act(id, 'deposit', { amount: '100', to: agent.address });
    expect(await agent.refused(id, 'pause')).toMatch(/manager/);
    await owner.act(id, 'pause');
    expect(await owner.refused(id, 'pause')).toMatch(/already paused/);
    expect(await agent.refused(id, 'withdraw', { amount: '5' })).toMatch(/archived/);
    await owner.act(id, 'unpause');
    expect(await agent.gains(() => agent.act(id, 'withdraw', { amount: '5' }))).toBe('5');
    expect(await rival.refused(id, 'recover')).toContain(rival.address);
    await owner.act(id, 'pause');
    expect(await owner.gains(() => owner.act(id, 'recover'))).toBe('95');
    expect(await owner.refused(id, 'pause')).toMatch(/already paused/);
  },
};
