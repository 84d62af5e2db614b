/** A subscriber consents to renewals with an incoming approval, which repays whoever buys them the next period. */
import { MINT } from '../../../protocol/addresses.js';
import { balanceOf, sliceBalances } from '../../../protocol/balances.js';
import { createMessage, type Msg } from '../../../protocol/messages.js';
import { includesPoint, MAX_UINT64, mergeRanges, type Ranges, smaller, span } from '../../../protocol/ranges.js';
import type { CollectionApproval, UserBalanceStore, UserIncomingApproval } from '../../../protocol/schema/index.js';
import { WEEK } from '../../../protocol/time.js';
import { approval, atMost, fixed, payout } from '../../parts/approvals.js';
import { incrementsOf, mints, paysInitiator, priceOf, soleId } from '../../parts/reading.js';
import type { Scene } from '../../scene.js';

export function intervalOf(faucet: CollectionApproval): bigint {
  return incrementsOf(faucet)?.durationFromTimestamp ?? 0n;
}

export function consentsOf({ incomingApprovals }: UserBalanceStore): UserIncomingApproval[] {
  return incomingApprovals.filter(
    (each) => mints(each) && paysInitiator(each) && incrementsOf(each)?.recurringOwnershipTimes?.intervalLength,
  );
}

/** The first moment that is not yet paid for, which is now unless a subscription is running. */
export function firstUnpaid({ balances }: UserBalanceStore, tiers: Ranges, now: bigint): bigint {
  const paid = mergeRanges(
    sliceBalances(balances, tiers, span(now, MAX_UINT64)).flatMap(({ ownershipTimes }) => ownershipTimes),
  );
  return paid[0] && includesPoint(paid, now) ? paid[0].end + 1n : now;
}

/** Consent to one charge a period, the first being for the period that begins at `startTime`. */
export function consent(scene: Scene, faucet: CollectionApproval, startTime: bigint, tip: bigint): Msg {
  const [intervalLength, price] = [intervalOf(faucet), priceOf(faucet)];
  const recurringOwnershipTimes = { startTime, intervalLength, chargePeriodLength: smaller(intervalLength, WEEK) };
  return createMessage('SetIncomingApproval', {
    creator: scene.signer,
    collectionId: scene.id,
    approval: approval(`subscription-renewal-${soleId(faucet.tokenIds)}`, 'Repays whoever buys the next period.', {
      fromListId: MINT,
      tokenIds: faucet.tokenIds,
      approvalCriteria: {
        coinTransfers: [payout({ ...price, amount: price.amount + tip })],
        predeterminedBalances: fixed(balanceOf(1n, faucet.tokenIds), { recurringOwnershipTimes }),
        // A tally outlives its approval, so each schedule gets its own.
        maxNumTransfers: { ...atMost(1n, `from-${startTime}`), resetTimeIntervals: { startTime, intervalLength } },
      },
    }),
  });
}

export function withdrawConsents(scene: Scene, consents: readonly UserIncomingApproval[]): Msg[] {
  return consents.map(({ approvalId }) =>
    createMessage('DeleteIncomingApproval', { creator: scene.signer, collectionId: scene.id, approvalId }),
  );
}
