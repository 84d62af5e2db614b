/** Approvals that the manager can rewrite, so that what they say today is no promise. */
import { EVERYONE, only } from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { MINT } from '../../protocol/addresses.js';
import { approvalOpenings, tokenIdsInPlay } from '../facts/powers.js';
import { without } from '../facts/routes.js';
import { collectionRule } from './rule.js';
import { LOCK_APPROVALS, whenText } from './wording.js';

export const editableRules = collectionRule(
  ['mint_rules_editable', 'transfer_rules_editable'],
  function* (design, { now, state }) {
    const { collection } = design;
    if (design.isFaulty('collectionPermissions')) return;
    const path = design.pathOf('collectionPermissions', '.canUpdateCollectionApprovals');
    const common = { severity: 'warning', path, fix: `If holders are to rely on them: ${LOCK_APPROVALS}` } as const;
    const tokenIds = tokenIdsInPlay(collection, now);
    const backed = backingOf(collection) !== undefined;

    const [minting] = backed ? [] : approvalOpenings(collection, { from: only(MINT), tokenIds }, now, state);
    if (minting) {
      const cap = collection.invariants?.maxSupplyPerId ? 'up to maxSupplyPerId' : 'without limit';
      const message = `The manager can change who mints, and at what price${whenText(minting.at, now)}, and so can mint ${cap}.`;
      yield { ...common, code: 'mint_rules_editable', message };
    }
    const [moving] = approvalOpenings(collection, { from: without(EVERYONE, MINT), tokenIds }, now, state);
    if (moving) {
      const stop = backed ? 'stop withdrawals' : 'stop transfers';
      const powers = collection.invariants?.noForcefulPostMintTransfers ? stop : `${stop} or take holders' tokens`;
      const message = `The manager can change how tokens move${whenText(moving.at, now)}, and so can ${powers}.`;
      yield { ...common, code: 'transfer_rules_editable', message };
    }
  },
);
