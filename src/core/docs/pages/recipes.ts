import { wrapperAddress } from '../../protocol/addresses.js';
import { definePage, example } from '../page.js';

const all = [{ start: '1', end: '18446744073709551615' }];

const sale = {
  approvalId: 'sale',
  fromListId: 'Mint',
  toListId: 'All',
  initiatedByListId: 'All',
  approvalCriteria: {
    predeterminedBalances: {
      incrementedBalances: {
        startBalances: [{ amount: '1', tokenIds: [{ start: '1', end: '1' }], ownershipTimes: all }],
        incrementTokenIdsBy: '1',
      },
      orderCalculationMethod: { useOverallNumTransfers: true },
    },
    maxNumTransfers: { overallMaxNumTransfers: '50', amountTrackerId: 'sold' },
  },
};

const shown = { name: 'Passes', description: 'Fifty passes.', image: 'https://example.com/pass.png' };

const fromNothing = [
  { op: 'set_standards', standards: ['NFTs'] },
  { op: 'set_token_ids', tokenIds: '1-50' },
  { op: 'set_invariants', invariants: { maxSupplyPerId: '1', noForcefulPostMintTransfers: true } },
  { op: 'set_collection_metadata', ...shown },
  { op: 'set_token_metadata', tokenIds: '1-50', ...shown },
  { op: 'add_approval', approval: sale },
  { op: 'set_price', approvalId: 'sale', amount: '5', coin: 'USDC' },
  { op: 'set_permissions', preset: 'manager-controlled' },
];

export const recipes = definePage({
  id: 'recipes',
  title: 'Editing recipes',
  summary: 'Whole jobs with edit_draft: an NFT sale from nothing, a new price for a live collection, a wrapped coin.',
  body: `
## An NFT sale from nothing

The approval hands out the next id on each use, and \`set_price\` makes each use cost. With the preset \`manager-controlled\` the price can be changed later; \`locked-approvals\` fixes it for good.

${example('edit_draft', { operations: fromNothing })}

${example('deploy', { input: '<draft>' })}

## Change the price of a live collection

Give the collection id as \`input\`, and sign as its manager. Its permissions must leave the approval open. Templates lock theirs, so to keep a template's price editable, apply \`set_permissions\` with the preset \`manager-controlled\` to its draft before you deploy.

${example('edit_draft', { input: '<collectionId>', operations: [{ op: 'set_price', approvalId: 'sale', amount: '7.5' }] })}

${example('deploy', { input: '<draft>' })}

## Wrap tokens as a bank coin

A wrapper path does nothing without approvals to and from its address, which \`approvals\` adds.

${example('build', { template: 'fungible-token', params: { name: 'Points', supply: '1000', mintAtCreation: '1000' } })}

${example('edit_draft', { input: '<draft>', operations: [{ op: 'add_wrapper_path', path: { denom: 'points', symbol: 'POINTS' }, approvals: true }] })}

${example('deploy', { input: '<draft>' })}

A holder wraps by a transfer to the wrapper address, and unwraps by one from it. \`explain\`, given the coin \`badges:<collection id>:points\`, tells that address.

${example('build_action', { collectionId: '<collectionId>', action: 'transfer', params: { to: wrapperAddress('points'), amount: '10' } })}

${example('deploy', { input: '<draft>' })}
`,
});
