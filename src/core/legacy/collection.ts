/** The present-day collection that stands for a set of 1.0 badges. */

import { MINT } from '../protocol/addresses.js';
import { balanceOf } from '../protocol/balances.js';
import type { Msg } from '../protocol/messages.js';
import { type Ranges, span } from '../protocol/ranges.js';
import type { CollectionMetadata } from '../protocol/schema/index.js';
import { approval } from '../templates/parts/approvals.js';
import { createCollection } from '../templates/parts/collection.js';
import { FROZEN } from '../templates/parts/permissions.js';
import { transferTokens } from '../templates/parts/transfers.js';
import type { Badge } from './badge.js';

export const ISSUE_APPROVAL = 'issue-badges';

export interface Token {
  readonly id: bigint;
  readonly badge: Badge;
  readonly metadata: string;
  readonly ownershipTimes: Ranges;
}

export interface Mint {
  readonly token: Token;
  readonly address: string;
}

/**
 * As in 1.0, nothing can be changed or passed on. The creator may issue one of each badge to an address, and only as
 * many in all as 1.0 had, which leaves room for the recipients who are not mapped yet and for no more.
 */
export function collectionOf(
  tokens: readonly Token[],
  { creator, metadata, issues }: { creator: string; metadata: CollectionMetadata; issues: number },
): Msg<'CreateCollection'> {
  const validTokenIds = span(1n, BigInt(tokens.length));
  const issue = approval(ISSUE_APPROVAL, 'The creator gives each badge to those who had it in BitBadges 1.0.', {
    fromListId: MINT,
    toListId: 'All',
    initiatedByListId: creator,
    tokenIds: validTokenIds,
    approvalCriteria: {
      overridesFromOutgoingApprovals: true,
      approvalAmounts: { perToAddressApprovalAmount: 1n, amountTrackerId: ISSUE_APPROVAL },
      maxNumTransfers: { overallMaxNumTransfers: BigInt(issues), amountTrackerId: ISSUE_APPROVAL },
    },
  });
  return createCollection(creator, metadata, {
    validTokenIds,
    tokenMetadata: tokens.map(({ id, metadata: customData }) => ({ customData, tokenIds: span(id) })),
    // To the chain a limit of none is no limit.
    collectionApprovals: issues > 0 ? [issue] : [],
    collectionPermissions: FROZEN,
    standards: ['Non-Transferable'],
    invariants: { noForcefulPostMintTransfers: true, disablePoolCreation: true },
  });
}

/** After a creation in the same transaction, the collection id 0 means the new collection. */
export function mintMessage(creator: string, collectionId: bigint, mints: readonly Mint[]): Msg<'TransferTokens'> {
  const recipients = new Map<Token, string[]>();
  for (const { token, address } of mints)
    (recipients.get(token) ?? recipients.set(token, []).get(token))?.push(address);
  const transfers = [...recipients].map(([{ id, ownershipTimes }, toAddresses]) => ({
    from: MINT,
    toAddresses,
    balances: balanceOf(1n, span(id), ownershipTimes),
  }));
  return transferTokens(creator, collectionId, ...transfers);
}
