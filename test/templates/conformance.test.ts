import { expect, it } from 'vitest';
import { span } from '../../src/core/protocol/ranges.js';
import { findTemplate } from '../../src/core/templates/index.js';
import { connect } from '../support/client.js';

const criteria = (collection, index = 0) => collection.collectionApprovals[index].approvalCriteria;
const increments = (collection) => criteria(collection).predeterminedBalances.incrementedBalances;

it.each<[string, RegExp, (collection: any) => unknown]>([
  ['vault', /backed path/, (c) => delete c.invariants.cosmosCoinBackedPath],
  ['smart-token', /alias path/, (c) => c.aliasPaths.pop()],
  ['smart-token', /"withdraw" or "unback"/, (c) => Object.assign(c.collectionApprovals[1], { approvalId: 'exit' })],
  ['subscription', /sell one period/, (c) => Object.assign(increments(c), { allowOverrideTimestamp: false })],
  ['subscription', /exactly the tiers/, (c) => Object.assign(c, { validTokenIds: span(1n, 2n) })],
  [
    'bounty',
    /same amount/,
    (c) => Object.assign(criteria(c).coinTransfers[0], { coins: [{ denom: 'ubadge', amount: 1n }] }),
  ],
  ['bounty', /begin after/, (c) => Object.assign(c.collectionApprovals[2], { transferTimes: span(1n, 9n) })],
  ['payment-request', /same payer/, (c) => Object.assign(c.collectionApprovals[1], { initiatedByListId: 'All' })],
  ['crowdfund', /the goal/, (c) => criteria(c, 2).mustOwnTokens.pop()],
  ['auction', /name the seller/, (c) => Object.assign(c.collectionApprovals[0], { initiatedByListId: 'All' })],
  ['product-catalog', /exactly one payment/, (c) => criteria(c).coinTransfers.pop()],
  ['prediction-market', /two approvals that wait/, (c) => c.collectionApprovals.pop()],
  ['credit-token', /"credit-"/, (c) => Object.assign(c.collectionApprovals[0], { approvalId: 'sale' })],
  [
    'spendable-credit',
    /only the holder/,
    (c) => Object.assign(criteria(c, 1), { requireFromEqualsInitiatedBy: false }),
  ],
  ['custom-2fa', /noCustomOwnershipTimes/, (c) => Object.assign(c.invariants, { noCustomOwnershipTimes: true })],
  ['address-list', /burn address/, (c) => c.collectionApprovals.pop()],
  ['quest', /single-use code/, (c) => criteria(c).merkleChallenges.pop()],
  ['fungible-token', /exactly 1/, (c) => Object.assign(c, { validTokenIds: span(1n, 2n) })],
  ['nft-collection', /maxSupplyPerId/, (c) => Object.assign(c.invariants, { maxSupplyPerId: 0n })],
])('%s names the one requirement that a change breaks: %s', async (id, fault, change) => {
  const { data, services } = await connect();
  const template = findTemplate(id);
  await data('sandbox', { action: 'fund', amount: '100', coin: 'USDC' });
  await data('deploy', { input: (await data('build', { template: id, params: template.example })).draft });
  const collection = structuredClone((await (await services.chain()).read('collection', ['1']))!);
  change(collection);
  expect(template.conformance!(collection)).toEqual([expect.stringMatching(fault)]);
});
