import { mkdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDraft } from '../../src/core/input/drafts.js';
import { BURN_ADDRESS } from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { findTemplate } from '../../src/core/templates/index.js';
import { connect, scratchFolder, someAddress, TEST_TIME } from '../support/client.js';
import { runVerb } from '../support/executable.js';
import { sandboxWorld } from './world.js';

const [first, second] = [someAddress(1), someAddress(2)];

/** A template's example, with some parameters changed. */
const changed = (template: string, params: object) => ({
  template,
  params: { ...findTemplate(template).example, ...params },
});

async function built(template: string, params: object) {
  const { call, data } = await connect();
  const answer = await call('build', changed(template, params));
  const { messages } = await data('get_draft', { draft: answer.data.draft });
  return { ...answer.data, value: messages[0].value, warnings: answer.warnings.map(({ code }) => code) };
}

describe('what could be misread is refused, by the name of its field', () => {
  it.each([
    ['subscription', { interval: '1M' }, 'interval', /minutes or months/],
    ['bounty', { expiration: '1M' }, 'expiration', /minutes or months/],
    ['auction', { bidDeadline: '7' }, 'bidDeadline', /no unit/],
    ['listing', { expiration: '1900000000' }, 'expiration', /seconds/],
    ['crowdfund', { deadline: '2020-01-01' }, 'deadline', /is past/],
    ['crowdfund', { denom: 'ubadge' }, 'denom', /base unit/],
    ['bounty', { denom: 'uusdc' }, 'denom', /base unit/],
    ['bounty', { amount: '5 BADGE' }, 'amount', /wrong unit/],
    ['bounty', { recipient: first, submitter: first }, 'recipient', /also the submitter/],
    ['payment-request', { recipient: BURN_ADDRESS }, 'recipient', /nobody holds a key/],
    ['send', { denom: 'ubadge' }, 'denom', /either unit/],
    ['send', { denom: USDC.denom }, 'denom', /either unit/],
    ['send', { from: first, creator: second }, 'creator', /differs from from/],
    ['product-catalog', { products: [{ name: 'Tea', price: '1', denom: 'uatom' }] }, 'products[0].denom', /base unit/],
    [
      'product-catalog',
      { products: [{ name: 'Tea', price: '1', stock: 5 }] },
      'products[0].stock',
      /no such parameter/,
    ],
    ['subscription', { prices: ['1', '2'] }, 'price', /prices is given too/],
    ['subscription', { price: undefined, prices: ['1', '2'], tiers: 3 }, 'tiers', /do not match/],
    [
      'subscription',
      { price: undefined, payouts: [{ recipient: first, amount: 1, denom: 'BADGE' }] },
      'payouts[0].denom',
      /one coin/,
    ],
    ['pm-buy-intent', { token: 'maybe' }, 'token', /not one of yes, no/],
    ['pm-buy-intent', { token: 'no' }, 'amount', /wrong unit/],
    ['pm-buy-intent', { amount: '2.5' }, 'amount', /base units/],
    ['listing', { tokenIds: '1-5' }, 'tokenIds', /one token id/],
    ['intent', { receiveDenom: 'usdc' }, 'receiveDenom', /also the coin given/],
    ['credit-token', { tokensPerUnit: '0.5' }, 'tokensPerUnit', /whole number/],
    ['fungible-token', { decimals: 6 }, 'symbol', /none is given/],
    ['fungible-token', { symbol: 'usdc' }, 'symbol', /real coin/],
    ['nft-collection', { mintAtCreation: 101 }, 'mintAtCreation', /more than the supply/],
    ['nft-collection', { allowlist: [first] }, 'allowlist', /no sale/],
    ['nft-collection', { royalty: '250' }, 'royalty', /above 100%/],
    ['nft-collection', { tokenUri: 'ipfs://art/{id}' }, 'tokenUri', /kind is edition/],
    ['listing', { tokenIds: [{ start: 1, end: 1, step: 2 }] }, 'tokenIds', /found a list/],
    ['quest', { maxClaims: 10_001 }, 'maxClaims', /above 10000/],
    ['stored-address-list', { listId: 'early-backers' }, 'listId', /cannot name/],
    ['dynamic-store', { allow: first }, 'allow', /not known until/],
  ])('%s with %j', async (template, params, field, cause) => {
    const { error } = await connect();
    expect(await error('build', changed(template, params))).toMatchObject({
      path: `params.${field}`,
      message: expect.stringMatching(cause),
    });
  });
});

describe('natural forms are read rightly', () => {
  it('takes YES for yes, and says so when a bare number is base units', async () => {
    const { value, warnings } = await built('pm-buy-intent', { token: 'YES', amount: 50 });
    expect(value.approval.approvalCriteria.predeterminedBalances.incrementedBalances.startBalances).toMatchObject([
      { amount: '50', tokenIds: [{ start: '1', end: '1' }] },
    ]);
    expect(warnings).toEqual(['collection_missing', 'amount_in_base_units', 'price_above_payout']);
  });

  it('sends base units when told to', async () => {
    const { value } = await built('send', { denom: 'ubadge', amount: '1000', baseUnits: true });
    expect(value.amount).toEqual([{ denom: 'ubadge', amount: '1000' }]);
  });

  it("counts a deadline from the chain's clock", async () => {
    const { data } = await connect({}, { now: () => TEST_TIME });
    await data('sandbox', { action: 'advance', by: '10d' });
    expect((await data('build', changed('crowdfund', { deadline: '1d' }))).summary).toContain('2030-01-12 09:00');
  });

  it("takes the official command line's flags", async () => {
    const payouts = JSON.stringify([{ recipient: first, amount: 1.5, denom: 'BADGE' }]);
    const plan = await runVerb([
      'build',
      'subscription',
      '--interval',
      'daily',
      '--payouts',
      payouts,
      '--tiers',
      '2',
      '--transferable',
    ]);
    expect(plan.envelope.data.value.collectionApprovals.map(({ approvalId }) => approvalId)).toEqual([
      'subscription-tier-1',
      'subscription-tier-2',
      'free-transfer',
    ]);
    const flags = [
      '--collection-id',
      '1',
      '--from',
      first,
      '--to',
      second,
      '--amount',
      '2',
      '--token-ids',
      '1,3',
      '--yes',
    ];
    expect((await runVerb(['build', 'transfer', ...flags])).envelope.data.value).toMatchObject({
      creator: first,
      transfers: [{ from: first, toAddresses: [second] }],
    });
  });
});

describe('build says what a design cannot prevent', () => {
  it.each([
    ['crowdfund', {}, 'crowdfund_goal_not_enforced'],
    ['prediction-market', {}, 'verifier_can_approve_several_outcomes'],
    ['auction', {}, 'auction_bids_not_escrowed'],
    ['quest', {}, 'quest_codes_are_bearer_secrets'],
    ['custom-2fa', { anyLifetime: true }, 'two_factor_lifetime_not_enforced'],
    ['nft-collection', { price: '1', perWalletLimit: '1' }, 'wallet_limit_is_per_address'],
    ['nft-collection', { kind: 'generative' }, 'generative_without_code'],
    ['fungible-token', { supply: undefined }, 'supply_uncapped'],
    ['spendable-credit', { expiration: '30d' }, 'credits_expire'],
    ['bounty', { verifier: first, recipient: first }, 'verifier_is_recipient'],
    ['bounty', {}, 'funds_short'],
  ])('%s with %j: %s', async (template, params, code) => {
    expect((await built(template, params)).warnings).toContain(code);
  });
});

describe('an NFT collection', () => {
  it('takes its kind and its code along to the deployment', async () => {
    const { data, context } = await connect();
    const codeFolder = join(realpathSync(scratchFolder()), 'art');
    mkdirSync(codeFolder);
    const { draft } = await data('build', { template: 'nft-collection', params: { supply: 3, codeFolder } });
    expect((await loadDraft(context(), draft, 'draft')).attachments.nft).toEqual({ kind: 'generative', codeFolder });
  });

  it.each([
    ['edition', 'Failed'],
    ['series', 'Completed'],
  ])('with no way to mint, as %s, deploys to %s', async (kind, status) => {
    const { data } = await connect();
    const { draft } = await data('build', changed('nft-collection', { kind, mintable: false }));
    expect((await data('deploy', { input: draft })).status).toBe(status);
  });
});

describe('build_action', () => {
  it('lists what the collection can do when the action is wrong', async () => {
    const { owner } = await sandboxWorld();
    const collectionId = await owner.create('crowdfund', { goal: '1' });
    const { error } = await owner.call('build_action', { collectionId, action: 'contribue' });
    expect(error).toMatchObject({
      code: 'unknown_action',
      message: expect.stringContaining('contribute, withdraw, refund'),
      hint: expect.stringContaining('"contribute"'),
    });
  });

  it('never guesses an amount, tells the cost, and builds for another signer', async () => {
    const { owner, buyer } = await sandboxWorld();
    const collectionId = await owner.create('fungible-token', { supply: '9', price: '2' });
    expect((await owner.call('build_action', { collectionId, action: 'buy' })).error.path).toBe('params.amount');
    const { summary, draft } = await owner.data('build_action', {
      collectionId,
      action: 'Buy',
      params: { amount: 3, creator: buyer.address },
    });
    expect(summary).toContain('the signer pays 6.006 USDC');
    await buyer.deploy(draft);
    expect(await buyer.holds(collectionId)).toBe(3);
  });

  it("names an approval at the version that it has after its manager's edit", async () => {
    const { owner, buyer } = await sandboxWorld();
    const { draft } = await owner.data('build', changed('nft-collection', { price: '1' }));
    const [creation] = (await owner.data('get_draft', { draft })).messages;
    creation.value.collectionPermissions.canUpdateCollectionApprovals = [];
    const { collectionId } = await owner.deploy(creation);
    const { collectionApprovals } = creation.value;
    collectionApprovals[0].approvalCriteria.coinTransfers[0].coins[0].amount = '2000000';
    const value = { creator: owner.address, collectionId, collectionApprovals };
    await owner.deploy({ typeUrl: '/tokenization.MsgSetCollectionApprovals', value });
    expect(await owner.gains(() => buyer.act(collectionId, 'buy'))).toBe('2');
  });

  it('keeps every code of a large quest, gives them a page at a time, and claims by the code alone', async () => {
    const { owner, buyer } = await sandboxWorld();
    const { collectionId, details, warnings } = await owner.make('quest', { reward: '0', maxClaims: '300' });
    expect(warnings).not.toContain('answer_shortened');
    const codes = new Set<string>();
    for (let page = 1; page <= details.pages; page++) {
      const listed = await owner.data('build_action', { collectionId, action: 'codes', params: { page } });
      for (const { code } of listed.details.codes) codes.add(code);
    }
    expect(codes.size).toBe(300);
    await buyer.act(collectionId, 'claim', { code: [...codes].at(-1) });
    expect(await buyer.refused(collectionId, 'claim', { code: 'guessed' })).toMatch(/not one of this quest's codes/);
  });
});
