import { z } from 'zod';
import { formatSome } from '../../ledger/units.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import { span } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { defineAction, notPossible } from '../action.js';
import { recipients } from '../actions/transfer.js';
import { burning, minting } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../parts/collection.js';
import { RULES_LOCKED } from '../parts/permissions.js';
import { burns, mints, tokenIdsUpTo, unmet } from '../parts/reading.js';
import { via } from '../parts/transfers.js';
import type { Scene } from '../scene.js';
import { defineTemplate } from '../template.js';

const adds = (approval: CollectionApproval): boolean => mints(approval) && approval.toListId === 'All';

function conformance(collection: TokenCollection): string[] {
  return unmet({
    ...tokenIdsUpTo(1n, collection),
    'An approval must lead from Mint to All, to add members.': collection.collectionApprovals.some(adds),
    'An approval must lead to the burn address, to remove members.': collection.collectionApprovals.some(burns),
  });
}

/** Those of the addresses for whom there is something to do, with how many tokens each holds. */
async function affected(
  scene: Scene,
  addresses: readonly string[],
  members: boolean,
): Promise<{ address: string; held: bigint }[]> {
  const all = await Promise.all(addresses.map(async (address) => ({ address, held: await scene.held(address) })));
  const skipped = all.filter(({ held }) => held > 0n !== members);
  const cause = `${members ? 'Not' : 'Already'} on the list: ${formatSome(skipped, ({ address }) => address)}.`;
  if (skipped.length === all.length) throw notPossible(cause, 'Nothing needs doing.');
  if (skipped.length > 0) scene.context.warn({ code: 'addresses_skipped', message: cause });
  return all.filter(({ held }) => held > 0n === members);
}

const synonyms = { address: 'addresses', members: 'addresses', member: 'addresses', to: 'addresses' };

const add = defineAction({
  id: 'add',
  summary: 'The manager adds members.',
  params: { addresses: recipients.describe('Who to add.') },
  synonyms,
  async build({ addresses }, scene) {
    const approval = scene.require(scene.collection.collectionApprovals.find(adds), 'that adds members');
    const added = (await affected(scene, addresses, false)).map(({ address }) => address);
    return {
      messages: [scene.transfer(via(approval, MINT, added, balanceOf(1n)))],
      summary: `Adds ${formatSome(added, String)}.`,
    };
  },
});

const remove = defineAction({
  id: 'remove',
  summary: 'The manager removes members.',
  params: { addresses: recipients.describe('Who to remove.') },
  synonyms,
  async build({ addresses }, scene) {
    const approval = scene.require(scene.collection.collectionApprovals.find(burns), 'that removes members');
    const members = await affected(scene, addresses, true);
    const removals = members.map(({ address, held }) => via(approval, address, BURN_ADDRESS, balanceOf(held)));
    return {
      messages: [scene.transfer(...removals)],
      summary: `Removes ${formatSome(members, ({ address }) => address)}.`,
    };
  },
});

export const addressList = defineTemplate({
  id: 'address-list',
  summary: 'A list that its manager edits: a member is whoever holds the token.',
  params: z.strictObject(collectionParams),
  example: { name: 'Approved vendors' },
  tags: ['Address List'],
  conformance,
  actions: [add, remove],

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { manager = creator } = params;
    const summary = `A list whose members only ${manager} can add and remove.`;
    const byManager = { initiatedByListId: manager, tokenIds: span(1n) };
    const message = createCollection(creator, metadataOf(params, { name: 'Address list', description: summary }), {
      manager,
      standards: ['Address List'],
      collectionApprovals: [
        minting('manager-add', 'The manager adds a member.', byManager),
        burning('manager-remove', 'The manager removes a member.', {
          ...byManager,
          approvalCriteria: { overridesFromOutgoingApprovals: true },
        }),
      ],
      collectionPermissions: RULES_LOCKED,
      invariants: { ...PLAIN_OWNERSHIP, noForcefulPostMintTransfers: false },
    });
    return { messages: [message], summary };
  },
});
