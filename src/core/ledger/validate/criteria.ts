/** The form of an approval's criteria. */
import { MINT } from '../../protocol/addresses.js';
import type {
  AltTimeChecks,
  ApprovalAmounts,
  MaxNumTransfers,
  MustOwnTokens,
  VotingChallenge,
} from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import type { Criteria } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Place } from '../refusals.js';
import {
  checkAddress,
  checkId,
  checkNoOverlap,
  checkNumericId,
  checkOrdered,
  checkRanges,
  checkUri,
  forEachRepeat,
} from './basics.js';
import { checkPredetermined } from './predetermined.js';

const LONGEST_OFFSET = 840n;
const CALENDAR_BOUNDS = [
  ['offlineHours', 0n, 23n],
  ['offlineDays', 0n, 6n],
  ['offlineMonths', 1n, 12n],
  ['offlineDaysOfMonth', 1n, 31n],
  ['offlineWeeksOfYear', 1n, 53n],
] as const;

export function checkCriteria(criteria: Criteria, place: Place): void {
  const { approvalAmounts, maxNumTransfers, predeterminedBalances, altTimeChecks } = criteria;
  checkCoinTransfers(criteria, place);
  checkMerkleChallenges(criteria, place);
  for (const [index, entry] of criteria.mustOwnTokens.entries()) checkMustOwn(entry, place.at('mustOwnTokens', index));
  checkStores(criteria, place);
  checkVotes(criteria.votingChallenges, place.at('votingChallenges'));
  if (approvalAmounts) checkTrackerId(approvalAmounts, place.at('approvalAmounts'));
  if (maxNumTransfers) checkTrackerId(maxNumTransfers, place.at('maxNumTransfers'));
  if (predeterminedBalances) checkPredetermined(predeterminedBalances, place.at('predeterminedBalances'));
  if (altTimeChecks) checkCalendar(altTimeChecks, place.at('altTimeChecks'));
}

/** Whether any number is set, those of the reset schedule included. */
function isSet(limits: ApprovalAmounts | MaxNumTransfers | undefined): boolean {
  const hasNumber = (fields: object = {}): boolean =>
    Object.values(fields).some((x) => typeof x === 'bigint' && x > 0n);
  return hasNumber(limits) || hasNumber(limits?.resetTimeIntervals);
}

function checkTrackerId(limits: ApprovalAmounts | MaxNumTransfers, place: Place): void {
  const here = place.at('amountTrackerId');
  if (limits.amountTrackerId) checkId(limits.amountTrackerId, here);
  else if (isSet(limits))
    here.fault(CODES.invalid, 'A limit needs a tracker id.', "Set one; the approval's id will do.");
}

function checkCoinTransfers({ coinTransfers, maxNumTransfers }: Criteria, criteria: Place): void {
  coinTransfers.forEach(({ to, coins, overrideToWithInitiator, overrideFromWithApproverAddress }, index) => {
    const place = criteria.at('coinTransfers', index);
    if (!overrideToWithInitiator && to !== MINT) checkAddress(to, place.at('to'), CODES.invalid);
    coins.forEach(({ amount, denom }, at) => {
      const coin = place.at('coins', at);
      if (amount === 0n) coin.at('amount').fault(CODES.invalid, 'The payment is zero.', 'Raise it, or drop the coin.');
      if (denom === '') coin.at('denom').fault(CODES.invalid, 'The coin has no denom.', 'Name one, such as "ubadge".');
    });
    if (overrideFromWithApproverAddress && !isSet(maxNumTransfers)) {
      const message = "An approval that pays out the approver's coins must limit how often it is used.";
      place.at('overrideFromWithApproverAddress').fault(CODES.invalid, message, 'Set a limit in maxNumTransfers.');
    }
  });
}

function checkMerkleChallenges({ merkleChallenges, predeterminedBalances }: Criteria, criteria: Place): void {
  if (merkleChallenges.length === 0) return;
  const order = predeterminedBalances?.orderCalculationMethod;
  const lastWithId = new Map(merkleChallenges.map(({ challengeTrackerId }, index) => [challengeTrackerId, index]));
  for (const [index, challenge] of merkleChallenges.entries()) {
    // The chain reads no further than a challenge with no root.
    if (challenge.root === '') return;
    const place = criteria.at('merkleChallenges', index);
    const id = challenge.challengeTrackerId;
    if (id) checkId(id, place.at('challengeTrackerId'));
    if (challenge.maxUsesPerLeaf !== 1n) {
      const uses = place.at('maxUsesPerLeaf');
      if (order?.useMerkleChallengeLeafIndex && order.challengeTrackerId === id) {
        uses.fault(CODES.orderLeafReusable, 'A leaf that picks the balances must be good for one use.', 'Set it to 1.');
      } else if (!challenge.useCreatorAddressAsLeaf) {
        const fix = 'Set it to 1, or set useCreatorAddressAsLeaf for a tree of addresses.';
        uses.fault(CODES.codeLeafReusable, 'A code is public once used, so it must be good for one use.', fix);
      }
    }
    if (lastWithId.get(id) !== index) {
      const message = `Two merkle challenges have the tracker id ${quote(id)}.`;
      place.at('challengeTrackerId').fault(CODES.invalid, message, 'Give each its own id.');
    }
  }
}

function checkMustOwn({ collectionId, tokenIds, ownershipTimes, amountRange }: MustOwnTokens, place: Place): void {
  checkRanges(tokenIds, place.at('tokenIds'));
  checkRanges(ownershipTimes, place.at('ownershipTimes'));
  const amounts = place.at('amountRange');
  if (amountRange) checkOrdered(amountRange, amounts);
  else amounts.fault(CODES.noRanges, 'It does not say how much must be owned.', 'Give amountRange a start and an end.');
  checkNumericId(collectionId, place.at('collectionId'));
}

function checkStores({ dynamicStoreChallenges: challenges }: Criteria, criteria: Place): void {
  const idAt = (index: number): Place => criteria.at('dynamicStoreChallenges', index).at('storeId');
  challenges.forEach(({ storeId }, index) => {
    if (storeId === 0n)
      idAt(index).fault(CODES.zero, 'Store ids count from 1.', 'Create the store first, and use its id.');
    checkNumericId(storeId, idAt(index));
  });
  forEachRepeat(
    challenges,
    ({ storeId }) => storeId,
    ({ storeId }, index) => idAt(index).fault(CODES.invalid, `Store ${storeId} is checked twice.`, 'Keep one check.'),
  );
}

function checkVotes(challenges: readonly VotingChallenge[], list: Place): void {
  challenges.forEach(({ proposalId, quorumThreshold, voters, uri }, index) => {
    const place = list.at(index);
    if (!proposalId) place.at('proposalId').fault(CODES.invalid, 'The proposal has no id.', 'Give it one.');
    if (quorumThreshold > 100n) {
      place
        .at('quorumThreshold')
        .fault(CODES.invalid, `A quorum of ${quorumThreshold}% is impossible.`, 'Use 0 to 100.');
    }
    if (voters.length === 0) place.at('voters').fault(CODES.invalid, 'Nobody may vote.', 'List at least one voter.');
    voters.forEach(({ address, weight }, at) => {
      const voter = place.at('voters', at);
      checkAddress(address, voter.at('address'));
      if (weight === 0n) voter.at('weight').fault(CODES.invalid, 'The voter has no weight.', 'Use 1 or more.');
    });
    forEachRepeat(
      voters,
      ({ address }) => address,
      ({ address }, at) =>
        place.at('voters', at).fault(CODES.invalid, `${quote(address)} votes twice.`, 'List it once.'),
    );
    checkUri(uri, place.at('uri'));
  });
  forEachRepeat(
    challenges,
    ({ proposalId }) => proposalId,
    ({ proposalId }, index) => {
      const message = `Two proposals have the id ${quote(proposalId)}.`;
      list.at(index).at('proposalId').fault(CODES.invalid, message, 'Give each its own id.');
    },
  );
}

function checkCalendar(checks: AltTimeChecks, place: Place): void {
  for (const [field, least, most] of CALENDAR_BOUNDS) {
    checks[field].forEach(({ start, end }, index) => {
      const here = place.at(field, index);
      if (start > end) {
        const fix = `Write two ranges: ${start}-${most} and ${least}-${end}.`;
        here.fault(CODES.invalid, `The range ${start}-${end} runs backwards; it cannot wrap around.`, fix);
      } else if (start < least || end > most) {
        here.fault(CODES.invalid, `The range ${start}-${end} is outside the calendar.`, `Use ${least} to ${most}.`);
      }
    });
    checkNoOverlap(checks[field], place.at(field), CODES.invalid);
  }
  if (checks.timezoneOffsetMinutes > LONGEST_OFFSET) {
    const message = `No time zone is ${checks.timezoneOffsetMinutes} minutes from UTC.`;
    place.at('timezoneOffsetMinutes').fault(CODES.invalid, message, `Use at most ${LONGEST_OFFSET}.`);
  }
}
