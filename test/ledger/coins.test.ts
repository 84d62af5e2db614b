import { describe, expect, it } from 'vitest';
import {
  COMMUNITY_POOL_ADDRESS,
  GOVERNANCE_ADDRESS,
  mintEscrowAddress,
  wrapperAddress,
} from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import {
  approval,
  backing,
  badge,
  buyer,
  create,
  createVault,
  deposit,
  fundedVault,
  holder,
  ids,
  manager,
  message,
  mint,
  minting,
  named,
  tokens,
  transfer,
  usdc,
  World,
  withdraw,
} from './world.js';

const priced = (coins, criteria = {}, fields = {}) =>
  minting({ coinTransfers: [{ to: manager, coins }], ...criteria }, fields);
const selling = (...collectionApprovals) => new World(create({ collectionApprovals }));
const buy = mint(buyer, tokens(1), { via: 'mint' });

describe("an approval's payment", () => {
  it('costs the initiator 0.1% on top, for the community pool', () => {
    const world = selling(priced([badge(10_000)])).fund(buyer, 10_010);
    world.send(buy);
    expect([buyer, manager, COMMUNITY_POOL_ADDRESS].map((address) => world.coins(address))).toEqual([0n, 10_000n, 10n]);
  });

  it('fails the approval when the price is missing, and the transaction when the fee is', () => {
    const refusal = (funds: number) =>
      selling(priced([badge(10_000)]))
        .fund(buyer, funds)
        .refusal(buy);
    expect(refusal(9999)).toMatchObject({ code: 71, message: expect.stringContaining('needs 0.00001 BADGE') });
    expect(refusal(10_009)).toMatchObject({
      codespace: 'sdk',
      code: 5,
      message: expect.stringContaining('protocol fee'),
    });
  });

  it('is returned, and bears no fee, when its approval then fails', () => {
    const world = selling(
      priced([badge(10_000)], { merkleChallenges: [{ root: 'ab', maxUsesPerLeaf: 1n }] }),
      minting({}, { approvalId: 'free' }),
    ).fund(buyer, 20_000);
    expect(world.send(buy).map(({ type }) => type)).toEqual(['tokens']);
    expect(world.coins(buyer)).toBe(20_000n);
  });

  it('can come out of the mint escrow, with the fee taken from what was just received', () => {
    const payout = { coins: [badge(5000)], overrideFromWithApproverAddress: true, overrideToWithInitiator: true };
    const rules = minting({
      coinTransfers: [payout],
      maxNumTransfers: { overallMaxNumTransfers: 9n, amountTrackerId: 't' },
    });
    const world = new World().fund(manager, 8000);
    world.send(create({ collectionApprovals: [rules], mintEscrowCoinsToTransfer: [badge(8000)] }), buy);
    expect([world.coins(mintEscrowAddress(1n)), world.coins(buyer)]).toEqual([3000n, 4995n]);
  });

  it('must be in a denom that governance allows', () => {
    const world = selling(priced([{ denom: 'ufoo', amount: 1n }])).fund(buyer, 1, 'ufoo');
    expect(world.refusal(buy).message).toContain('"ufoo", which the chain does not allow');
    world.send(
      createMessage('UpdateParams', { authority: GOVERNANCE_ADDRESS, params: { allowed_denoms: ['ufoo'] } }),
      buy,
    );
    expect(world.coins(manager, 'ufoo')).toBe(1n);
  });

  it('cannot go to a module account', () => {
    const world = selling(minting({ coinTransfers: [{ to: COMMUNITY_POOL_ADDRESS, coins: [badge(1)] }] })).fund(
      buyer,
      1,
    );
    expect(world.refusal(buy).message).toContain('may not be paid');
  });

  it('makes the chain panic when it is negative', () => {
    expect(selling(priced([badge(-1)])).refusal(buy).code).toBe(111_222);
  });
});

describe("a holder's price", () => {
  function sale(userApprovalSettings) {
    const listing = message('SetOutgoingApproval', {
      creator: holder,
      approval: approval('sale', { coinTransfers: [{ to: holder, coins: [badge(2000)] }] }),
    });
    const world = new World(
      create({ collectionApprovals: [minting(), approval('move', { userApprovalSettings })] }),
      mint(holder),
      listing,
    ).fund(buyer, 2002);
    return {
      world,
      result: world.run(transfer(holder, buyer, tokens(1), { by: buyer, via: named('sale', 'outgoing', holder) })),
    };
  }

  it("pays the collection's royalty out of the seller's share", () => {
    const { world } = sale({ userRoyalties: { percentage: 250n, payoutAddress: manager } });
    expect([holder, manager, buyer].map((address) => world.coins(address))).toEqual([1950n, 50n, 0n]);
  });

  it.each([
    [{ disableUserCoinTransfers: true }],
    [{ allowedDenoms: [USDC.denom] }],
    [{ userRoyalties: { percentage: 10_001n, payoutAddress: manager } }],
    [{ userRoyalties: { percentage: 1n } }],
  ])('is stopped by the settings %o', (settings) => {
    expect(sale(settings).result).toMatchObject({ refusal: { code: 71 } });
  });
});

describe('an alias coin', () => {
  const aliasPathsToAdd = [{ denom: 'ugold', conversion: { sideA: { amount: 10n }, sideB: tokens(1) } }];
  const gold = (amount: number) => ({ denom: 'badgeslp:1:ugold', amount: BigInt(amount) });
  const shop = (price: number) =>
    new World(
      create({ aliasPathsToAdd }),
      mint(buyer, tokens(5000)),
      create({ collectionApprovals: [priced([gold(price)])] }),
    );
  const buyWithGold = mint(buyer, tokens(1), { via: 'mint', collectionId: 2n });

  it('pays the price and the fee as transfers of its tokens', () => {
    const world = shop(20_000);
    world.send(buyWithGold);
    expect([buyer, manager, COMMUNITY_POOL_ADDRESS].map((address) => world.holds(address))).toEqual([2998n, 2000n, 2n]);
  });

  it('must come to whole tokens', () => {
    expect(shop(15).refusal(buyWithGold).message).toContain('not a whole number of tokens');
  });

  it('cannot pay for its own collection', () => {
    expect(
      new World(create({ aliasPathsToAdd, collectionApprovals: [priced([gold(10)])] })).refusal(buy).message,
    ).toContain('the very tokens');
  });
});

describe('a backed collection', () => {
  it('takes a deposit from the initiator and pays a withdrawal to the initiator, with no fee', () => {
    const world = new World(createVault()).fund(manager, usdc(50), USDC.denom);
    world.send(deposit(manager, usdc(50), holder));
    world.send(
      message('SetOutgoingApproval', { creator: holder, approval: approval('agent') }),
      withdraw(holder, usdc(20), buyer),
    );
    expect([manager, backing, buyer].map((address) => world.coins(address, USDC.denom))).toEqual([
      0n,
      usdc(30),
      usdc(20),
    ]);
    expect(world.state.get('supply', ['1'])?.balances).toEqual(tokens(usdc(30)));
  });

  it('refuses a deposit that is unfunded, unnamed, or a mint', () => {
    const world = new World(createVault());
    expect(world.refusal(deposit(holder, usdc(5))).message).toContain('needs 5 USDC');
    expect(world.refusal(transfer(backing, holder, tokens(1), { by: holder })).fix).toContain(
      '"approvalId": "deposit"',
    );
    expect(world.refusal(mint(holder)).code).toBe(1527);
  });

  it('does not take an ordinary approval for a withdrawal', () => {
    expect(fundedVault().refusal(transfer(holder, backing, tokens(1), { via: 'move' })).message).toContain(
      'does not allow deposits or withdrawals',
    );
  });

  it("fails every deposit through an approval that overrides the backing address's own", () => {
    const rules = approval(
      'deposit',
      { allowBackedMinting: true, mustPrioritize: true, overridesFromOutgoingApprovals: true },
      { fromListId: backing },
    );
    const world = new World(createVault({}, { collectionApprovals: [rules] })).fund(holder, 1, USDC.denom);
    expect(world.refusal(deposit(holder, 1n)).fix).toContain('overridesFromOutgoingApprovals');
  });

  it('exchanges only whole multiples of its conversion', () => {
    const invariants = {
      cosmosCoinBackedPath: { conversion: { sideA: { amount: 3n, denom: USDC.denom }, sideB: tokens(10) } },
    };
    const world = new World(createVault({}, { invariants })).fund(holder, 9, USDC.denom);
    expect([5n, 15n].map((amount) => world.refusal(deposit(holder, amount)).code)).toEqual([87, 1525]);
    world.send(deposit(holder, 20n));
    expect(world.coins(backing, USDC.denom)).toBe(6n);
  });
});

describe('a wrapper', () => {
  function wrapping(denom: string) {
    const address = wrapperAddress(denom);
    const flags = { allowSpecialWrapping: true, mustPrioritize: true };
    const path = {
      denom,
      allowOverrideWithAnyValidToken: denom.includes('{id}'),
      conversion: { sideA: { amount: 100n }, sideB: tokens(1) },
    };
    const collectionApprovals = [
      minting(),
      approval('wrap', flags, { toListId: address }),
      approval('unwrap', flags, { fromListId: address }),
    ];
    return {
      address,
      world: new World(
        create({ cosmosCoinWrapperPathsToAdd: [path], collectionApprovals }),
        mint(holder, tokens(5, ids(1, 9))),
      ),
    };
  }

  it('mints coins for the tokens that it holds, and burns them for whoever brings them back', () => {
    const { world, address } = wrapping('ugold');
    const denom = 'badges:1:ugold';
    world.send(transfer(holder, address, tokens(3), { via: 'wrap' }));
    world.send(createMessage('Send', { fromAddress: holder, toAddress: buyer, amount: [{ denom, amount: 200n }] }));
    world.send(transfer(address, buyer, tokens(2), { by: buyer, via: 'unwrap' }));
    expect([world.coins(holder, denom), world.coins(buyer, denom), world.holds(address), world.holds(buyer)]).toEqual([
      100n,
      0n,
      1n,
      2n,
    ]);
    expect(world.refusal(transfer(address, buyer, tokens(1), { by: holder, via: 'unwrap' })).code).toBe(69);
    expect(world.refusal(message('DeleteCollection')).message).toContain('a wrapper holds');
  });

  it('has a coin for each id with {id}', () => {
    const { world, address } = wrapping('card{id}');
    world.send(transfer(holder, address, tokens(1, ids(7)), { via: 'wrap' }));
    expect(world.coins(holder, 'badges:1:card7')).toBe(100n);
    expect(world.refusal(transfer(holder, address, tokens(1, ids(1, 2)), { via: 'wrap' })).code).toBe(87);
  });
});
