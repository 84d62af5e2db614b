import { expect } from 'vitest';
import { mintEscrowAddress } from '../../../src/core/protocol/addresses.js';
import type { Lives } from '../world.js';

export const escrowLives: Lives = {
  async 'a bounty is accepted by its verifier alone, and once, even if its escrow is filled again'({
    owner,
    buyer,
    rival,
    verifier,
  }) {
    const id = await owner.create('bounty', { amount: '50', verifier: verifier.address, recipient: buyer.address });
    expect(await rival.refused(id, 'accept')).toMatch(/has no vote/);
    expect(await owner.refused(id, 'refund')).toMatch(/bounty-expire/);
    const denial = await verifier.draft(id, 'vote', { outcome: 'NO' });
    expect(await buyer.gains(() => verifier.act(id, 'vote', { outcome: 'accept' }))).toBe('50');
    expect(await verifier.refused(id, 'accept')).toMatch(/already settled/);
    await rival.make('send', { to: mintEscrowAddress(BigInt(id)), amount: '50', denom: 'USDC' });
    expect(await verifier.cannotDeploy(denial)).toMatch(/bounty-deny/);
  },

  async 'a bounty that is denied or expires goes back to its submitter'({ owner, buyer, rival, verifier, deadline }) {
    const terms = { amount: '50', verifier: verifier.address, recipient: buyer.address };
    const end = await deadline();
    const expiring = await owner.create('bounty', { ...terms, expiration: end.at });
    const denied = await owner.create('bounty', terms);
    expect(await owner.gains(() => verifier.act(denied, 'deny'))).toBe('50');
    await end.pass();
    expect(await verifier.refused(expiring, 'accept')).toMatch(/bounty-accept/);
    expect(await owner.gains(() => rival.act(expiring, 'refund'))).toBe('50');
    expect(await rival.refused(expiring, 'refund')).toMatch(/already settled/);
  },

  async 'a payment request is paid once, by its payer, in time, and never after a denial'({
    owner,
    buyer,
    rival,
    deadline,
  }) {
    const terms = { amount: '25', payer: buyer.address };
    const end = await deadline();
    const lapsing = await owner.create('payment-request', { ...terms, expiration: end.at });
    const paid = await owner.create('payment-request', terms);
    expect(await rival.refused(paid, 'pay')).toContain(rival.address);
    expect(await owner.gains(() => buyer.act(paid, 'pay'))).toBe('25');
    expect(await buyer.refused(paid, 'pay')).toMatch(/already settled/);

    const denied = await owner.create('payment-request', terms);
    const payment = await buyer.draft(denied, 'pay');
    await buyer.act(denied, 'deny');
    expect(await buyer.cannotDeploy(payment)).toMatch(/payment-request-pay/);
    await end.pass();
    expect(await buyer.refused(lapsing, 'pay')).toMatch(/payment-request-pay/);
  },

  async 'a crowdfund that meets its goal pays the crowdfunder, after the deadline'({ owner, buyer, rival, deadline }) {
    const end = await deadline();
    const { collectionId: id, warnings } = await owner.make('crowdfund', { goal: '100', deadline: end.at });
    expect(warnings).toContain('crowdfund_goal_not_enforced');
    await buyer.act(id, 'contribute', { amount: '70' });
    await rival.act(id, 'contribute', { amount: '50.5' });
    expect(await owner.refused(id, 'withdraw')).toMatch(/success/);
    await end.pass();
    expect(await rival.refused(id, 'contribute', { amount: '1' })).toMatch(/deposit-refund/);
    expect(await buyer.refused(id, 'refund')).toMatch(/refund/);
    expect(await rival.refused(id, 'withdraw')).toContain(rival.address);
    expect(await owner.gains(() => owner.act(id, 'withdraw'))).toBe('120.3795');
    expect(await owner.refused(id, 'withdraw')).toMatch(/empty/);
  },

  async 'a crowdfund that misses its goal repays each backer once'({ owner, buyer, rival, deadline }) {
    const end = await deadline();
    const id = await owner.create('crowdfund', { goal: '100', deadline: end.at });
    await buyer.act(id, 'contribute', { amount: '70' });
    expect(await buyer.refused(id, 'refund')).toMatch(/refund/);
    await end.pass();
    expect(await owner.refused(id, 'withdraw')).toMatch(/short of the goal/);
    expect(await rival.refused(id, 'refund')).toMatch(/no receipt/);
    expect(await buyer.gains(() => buyer.act(id, 'refund', { amount: '20' }))).toBe('19.98');
    expect(await buyer.gains(() => buyer.act(id, 'refund'))).toBe('49.95');
    expect(await buyer.refused(id, 'refund')).toMatch(/no receipt/);
  },

  async 'a prediction market pays the winning side, however often it claims'({ owner, buyer, rival, verifier }) {
    const id = await owner.create('prediction-market', { verifier: verifier.address });
    await buyer.act(id, 'deposit', { amount: '30' });
    expect(await buyer.gains(() => buyer.act(id, 'redeem', { amount: '10' }))).toBe('9.99');
    await buyer.make('pm-sell-intent', { collectionId: id, token: 'YES', amount: '5 YES', price: '3' });
    expect(await buyer.gains(() => rival.act(id, 'fill', { owner: buyer.address }))).toBe('3');
    await rival.make('pm-buy-intent', { collectionId: id, token: 'no', amount: '2000000', price: '1' });
    expect(await rival.gains(() => buyer.act(id, 'fill', { owner: rival.address }))).toBe('-1');
    expect([await rival.holds(id, 1), await rival.holds(id, 2)]).toEqual([5e6, 2e6]);

    expect(await rival.refused(id, 'claim')).toMatch(/not resolved/);
    expect(await rival.refused(id, 'resolve', { outcome: 'yes' })).toMatch(/has no vote/);
    await verifier.act(id, 'resolve', { outcome: 'YES' });
    expect(await verifier.refused(id, 'resolve', { outcome: 'no' })).toMatch(/already resolved as yes/);
    expect(await rival.gains(() => rival.act(id, 'claim'))).toBe('4.995');
    expect(await rival.refused(id, 'claim')).toMatch(/holds nothing/);
    await buyer.act(id, 'transfer', { to: rival.address, amount: '15', tokenIds: '1' });
    expect(await rival.gains(() => rival.act(id, 'claim'))).toBe('14.985');
  },

  async 'a push pays both sides half, and leaves an odd base unit'({ owner, buyer }) {
    const id = await owner.create('prediction-market', {});
    await buyer.act(id, 'deposit', { amount: '10.000001' });
    await owner.act(id, 'resolve', { outcome: 'push' });
    expect(await buyer.gains(() => buyer.act(id, 'claim'))).toBe('9.99');
    expect([await buyer.holds(id, 1), await buyer.holds(id, 2)]).toEqual([1, 1]);
  },

  async 'a quest pays each code once, to whoever brings it'({ owner, buyer, rival }) {
    const { collectionId: id, details } = await owner.make('quest', { reward: '2', maxClaims: '3' });
    const [first, second, third] = details.codes;
    expect(await buyer.gains(() => buyer.act(id, 'claim', first))).toBe('1.998');
    expect(await rival.refused(id, 'claim', first)).toMatch(/used up/);
    expect(await rival.refused(id, 'claim', { ...second, code: 'guessed' })).toMatch(/no proof leads/);
    await rival.act(id, 'claim', third);
    await owner.act(id, 'claim', { code: ` ${second.code.toUpperCase()}\n` });
    expect([await buyer.holds(id), await rival.holds(id), await owner.holds(id)]).toEqual([1, 1, 1]);
  },
};
