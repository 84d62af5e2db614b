/** Bounties and payment requests end in one of several ways, each recorded by minting token 1 to the burn address. */
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import type { Msg } from '../../protocol/messages.js';
import { span } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { notPossible } from '../action.js';
import type { Scene } from '../scene.js';
import { type ApprovalInit, atMost, type CriteriaInit, fixed, minting, NONE, owning } from './approvals.js';
import { burns, mints, overridesBoth, tokenIdsUpTo, unmet, usesOf } from './reading.js';
import { via } from './transfers.js';

/** The first ending leaves its token at the burn address, which shuts all the others. */
export function ending(
  approvalId: string,
  description: string,
  fields: ApprovalInit,
  criteria: CriteriaInit = {},
): ApprovalInit {
  return minting(
    approvalId,
    description,
    { toListId: BURN_ADDRESS, ...fields },
    {
      overridesToIncomingApprovals: true,
      predeterminedBalances: fixed(balanceOf(1n)),
      maxNumTransfers: atMost(1n, `${approvalId}-tracker`),
      mustOwnTokens: [owning(BURN_ADDRESS, span(1n), NONE)],
      ...criteria,
    },
  );
}

export function endingFaults(collection: TokenCollection, count: number): string[] {
  const approvals = collection.collectionApprovals;
  return unmet({
    ...tokenIdsUpTo(1n, collection),
    [`It must have exactly ${count} approvals.`]: approvals.length === count,
    'Every approval must lead from Mint to the burn address.': approvals.every((each) => mints(each) && burns(each)),
    'Every approval must allow exactly one use overall.': approvals.every((each) => usesOf(each) === 1n),
    'Every approval must override both outgoing and incoming approvals.': approvals.every(overridesBoth),
  });
}

/** The chain lets a second ending through in collections that others made, so it is stopped here. */
export async function endWith(scene: Scene, approval: CollectionApproval, what: string): Promise<Msg> {
  if (await scene.held(BURN_ADDRESS)) {
    throw notPossible(
      `The ${what} in collection ${scene.id} is already settled.`,
      `Build a new ${what} for anything further.`,
    );
  }
  return scene.transfer(via(approval, MINT, BURN_ADDRESS, balanceOf(1n)));
}
