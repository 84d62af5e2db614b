import { countPoints, sameRanges, span } from '../../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../../protocol/schema/index.js';
import { allAlike, incrementsOf, mints, movesOneToken, paymentsOf, soleId, unmet } from '../../parts/reading.js';

/** Whether it sells one period of one tier, which may start at any time. */
export function isFaucet(approval: CollectionApproval): boolean {
  const [criteria, settings, payments] = [approval.approvalCriteria, incrementsOf(approval), paymentsOf(approval)];
  if (!criteria || !mints(approval) || soleId(approval.tokenIds) === undefined || !movesOneToken(approval))
    return false;
  const paidByInitiator = payments.every(
    (each) => !each.overrideFromWithApproverAddress && !each.overrideToWithInitiator,
  );
  const denoms = payments.flatMap(({ coins }) => coins.map(({ denom }) => denom));
  const blocksRenewal =
    criteria.overridesToIncomingApprovals ||
    criteria.merkleChallenges.length > 0 ||
    criteria.requireFromEqualsInitiatedBy ||
    criteria.requireToEqualsInitiatedBy;
  const timed = Boolean(settings?.durationFromTimestamp && settings.allowOverrideTimestamp);
  return timed && denoms.length > 0 && allAlike(denoms) && paidByInitiator && !blocksRenewal;
}

export function conformance({ collectionApprovals, validTokenIds, invariants }: TokenCollection): string[] {
  const tiers = collectionApprovals.filter(isFaucet).flatMap(({ tokenIds }) => tokenIds);
  return unmet({
    'An approval must sell one period of one token: paid in one coin, with a duration, allowOverrideTimestamp, and no incoming override, scaling, merkle challenge or rule that ties a party to the initiator.':
      tiers.length > 0,
    'Its valid token ids must run from 1, and be exactly the tiers that are sold.':
      tiers.length === 0 || (sameRanges(tiers, validTokenIds) && sameRanges(tiers, span(1n, countPoints(tiers)))),
    'noCustomOwnershipTimes must be off, since a period is an ownership time.': !invariants?.noCustomOwnershipTimes,
  });
}
