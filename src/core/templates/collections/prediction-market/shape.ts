import { sameRanges, span } from '../../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../../protocol/schema/index.js';
import {
  allAlike,
  burns,
  lotOf,
  mints,
  paymentOf,
  paysInitiator,
  soleId,
  tokenIdsUpTo,
  unmet,
  usesOf,
  voterOf,
} from '../../parts/reading.js';

export const SIDES = { yes: 1n, no: 2n } as const;
export type Side = keyof typeof SIDES;
export type Outcome = Side | 'push';

export const PAIR = span(SIDES.yes, SIDES.no);

/** One way in which the tokens of one side are paid out. */
export interface Settlement {
  readonly approval: CollectionApproval;
  readonly outcome: Outcome;
  readonly tokenId: bigint;
  /** A claim is a whole multiple of so many tokens. */
  readonly lot: bigint;
}

export function depositOf({ collectionApprovals }: TokenCollection): CollectionApproval | undefined {
  return collectionApprovals.find(
    (approval) => mints(approval) && sameRanges(approval.tokenIds, PAIR) && paymentOf(approval),
  );
}

export function redemptionOf({ collectionApprovals }: TokenCollection): CollectionApproval | undefined {
  return collectionApprovals.find(
    (approval) => burns(approval) && sameRanges(approval.tokenIds, PAIR) && paymentOf(approval) && !voterOf(approval),
  );
}

/** A win pays a coin for each token, and a push for every two. */
export function settlementsOf({ collectionApprovals }: TokenCollection): Settlement[] {
  return collectionApprovals.flatMap((approval): Settlement[] => {
    const [tokenId, lot, paid] = [soleId(approval.tokenIds), lotOf(approval)?.amount, paymentOf(approval)?.amount];
    if (!burns(approval) || !voterOf(approval) || !tokenId || tokenId > SIDES.no || !lot || !paid) return [];
    if (lot === paid) return [{ approval, outcome: tokenId === SIDES.yes ? 'yes' : 'no', tokenId, lot }];
    return lot === 2n * paid ? [{ approval, outcome: 'push', tokenId, lot }] : [];
  });
}

export function conformance(collection: TokenCollection): string[] {
  const { aliasPaths, collectionApprovals, invariants } = collection;
  const [deposit, redemption, settlements] = [
    depositOf(collection),
    redemptionOf(collection),
    settlementsOf(collection),
  ];
  const payouts = [redemption ?? [], settlements.map(({ approval }) => approval)].flat();
  const hasAlias = (side: Side): boolean =>
    aliasPaths.some(
      ({ denom, conversion }) => denom === `u${side}` && soleId(conversion?.sideB[0]?.tokenIds ?? []) === SIDES[side],
    );
  return unmet({
    ...tokenIdsUpTo(2n, collection),
    'disablePoolCreation must be off.': !invariants?.disablePoolCreation,
    'It must have exactly two alias paths: uyes for token 1 and uno for token 2.':
      aliasPaths.length === 2 && hasAlias('yes') && hasAlias('no'),
    'An approval must mint pairs of both tokens, with no overall limit, for a payment by the initiator.':
      deposit && usesOf(deposit) === 0n && !paymentOf(deposit)?.overrideFromWithApproverAddress,
    'An approval must let holders transfer both tokens.': collectionApprovals.some(
      (each) => !mints(each) && !burns(each),
    ),
    'An approval must redeem pairs, with no vote.': redemption,
    'Each side needs two approvals that wait for a vote: one pays in full, and one pays half.':
      new Set(settlements.map(({ outcome, tokenId }) => `${outcome} ${tokenId}`)).size === 4,
    'Every payout must go from the escrow to the initiator.': payouts.every(paysInitiator),
    'Every payout must equal the deposit, in the same coin.': allAlike(
      [deposit ?? [], payouts]
        .flat()
        .map(paymentOf)
        .map((paid) => `${paid?.amount} ${paid?.denom}`),
    ),
  });
}
