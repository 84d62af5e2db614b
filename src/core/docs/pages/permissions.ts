import { POWERS } from '../../analysis/explain/power-list.js';
import { definePage, example, table } from '../page.js';

const always = [{ start: '1', end: '18446744073709551615' }];

const lockApprovals = {
  typeUrl: '/tokenization.MsgCreateCollection',
  value: {
    validTokenIds: [{ start: '1', end: '1' }],
    collectionPermissions: {
      canDeleteCollection: [{ permanentlyForbiddenTimes: always }],
      canUpdateCollectionApprovals: [
        {
          fromListId: 'All',
          toListId: 'All',
          initiatedByListId: 'All',
          approvalId: 'All',
          transferTimes: always,
          tokenIds: always,
          ownershipTimes: always,
          permanentlyForbiddenTimes: always,
        },
      ],
    },
  },
};

export const permissions = definePage({
  id: 'permissions',
  title: 'Permissions',
  summary: 'What a manager can change, how to lock or freeze it for good, and the invariants that nobody can change.',
  body: `
## The manager's powers

One address, the **manager**, can change a collection. \`collectionPermissions\` has a list for each power.

${table(
  ['Permission', 'Lets the manager'],
  POWERS.map(({ name, action }) => [`\`${name}\``, action]),
)}

An empty \`manager\` in \`MsgCreateCollection\` means no manager. The chain's governance can act as any collection's manager, within the same permissions.

## Open, locked or guaranteed

${table(
  ['The list holds', 'Meaning'],
  [
    ['Nothing', 'Allowed. It can be locked later'],
    ['`permanentlyForbiddenTimes`', 'Refused at those times. This cannot be undone'],
    ['`permanentlyPermittedTimes`', 'Allowed at those times. It can never be locked for them'],
  ],
)}

So a permission that is left out is **open**. Entries for token ids and approvals also say what they cover, and the first entry that covers a change decides. An early, loose entry defeats a later, strict one.

## Locking approvals

To lock one approval id is not enough: the manager can add another beside it, with no limit. To fix the supply, forbid every approval from \`Mint\`. To fix all the rules, forbid everything:

${example('explain', { input: lockApprovals })}

A lock is no pause: it keeps the rules in force. To pause, the manager archives the collection, which stops every transfer. A manager who can archive can therefore freeze holders' funds, even with approvals locked.

## Invariants

These are set at creation, and bind the manager too.

${table(
  ['Invariant', 'Promise'],
  [
    ['`maxSupplyPerId`', 'No more than this is ever minted of each id. Burning frees no room'],
    ['`noForcefulPostMintTransfers`', "No collection approval overrides a holder's consent"],
    ['`noCustomOwnershipTimes`', 'Tokens are owned for all time, so they never expire'],
    ['`cosmosCoinBackedPath`', 'Tokens come only from deposits of a coin, and are never minted'],
    ['`disablePoolCreation`', 'No liquidity pool can be made'],
    ['`evmQueryChallenges`', 'Contract checks must hold after every transfer'],
  ],
)}

## Holders' permissions

Holders have \`userPermissions\` over their own approvals and switches, which start as \`defaultBalances\` says. Locked defaults bind every holder for good. A vault uses that to hold several ways out under one limit.
`,
});
