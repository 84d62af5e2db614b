/** What must be true before a rule lets a transfer through. */
import type { Criteria } from '../../ledger/approvals.js';
import type { ApprovalLevel } from '../../ledger/tables.js';
import { formatTimes, formatTokenIds } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import { MAX_UINT64, mergeRanges, type Ranges, span, subtractRanges } from '../../protocol/ranges.js';
import type {
  AddressChecks,
  AltTimeChecks,
  EVMQueryChallenge,
  MerkleChallenge,
  MustOwnTokens,
  VotingChallenge,
} from '../../protocol/schema/index.js';
import { formatDuration } from '../../protocol/time.js';
import { listOf, quote } from '../../text/quote.js';
import type { Term } from './explanation.js';
import { addressName, capital, isEverything, numbers, plural, present, sentences, some } from './phrases.js';

const LONGEST = 6;

export function conditionsOf(criteria: Criteria, level: ApprovalLevel): Term[] {
  const { altTimeChecks, mustOwnTokens = [], dynamicStoreChallenges = [], ethSignatureChallenges = [] } = criteria;
  const isOwn = level !== 'collection';
  return [
    ...(altTimeChecks ? openingTimes(altTimeChecks) : []),
    ...signerConditions(criteria),
    ...each(mustOwnTokens, holding),
    ...each(criteria.votingChallenges ?? [], vote),
    ...each(criteria.merkleChallenges ?? [], proof),
    ...each(dynamicStoreChallenges, ({ storeId, ownershipCheckParty }) =>
      condition(
        `Dynamic store ${storeId} must be switched on and allow ${checkedParty(ownershipCheckParty)}. Its creator can change that at any time.`,
        `needs dynamic store ${storeId}`,
      ),
    ),
    ...each(ethSignatureChallenges, ({ signer }) =>
      condition(
        `It needs a voucher signed by ${quote(signer)}. A voucher fixes neither the amount nor the recipient.`,
        'needs a signed voucher',
      ),
    ),
    ...each(criteria.evmQueryChallenges ?? [], (query) =>
      isOwn
        ? condition(`${contractCheck(query)} The chain does not enforce this on a holder's own rule.`)
        : condition(contractCheck(query), 'needs a contract check'),
    ),
    ...accountKind('sender', criteria.senderChecks),
    ...accountKind('recipient', criteria.recipientChecks),
    ...accountKind('signer', criteria.initiatorChecks),
  ];
}

function condition(text: string, brief?: string): Term {
  return { kind: 'condition', text, brief };
}

function each<Item>(items: readonly Item[], word: (item: Item) => Term): Term[] {
  const rest = items.length - LONGEST;
  return present([
    ...items.slice(0, LONGEST).map(word),
    rest > 0 && condition(`It has ${plural(rest, 'more condition')} of that kind, and all must hold.`),
  ]);
}

function signerConditions(criteria: Criteria): Term[] {
  return present([
    criteria.requireToEqualsInitiatedBy && 'The signer must be the recipient.',
    criteria.requireToDoesNotEqualInitiatedBy && 'The signer must not be the recipient.',
    criteria.requireFromEqualsInitiatedBy && 'The signer must be the sender.',
    criteria.requireFromDoesNotEqualInitiatedBy && 'The signer must not be the sender.',
  ]).map((text) => condition(text));
}

function checkedParty(party: string): string {
  if (party === 'sender' || party === 'recipient') return `the ${party}`;
  if (party === MINT) return "that collection's escrow";
  // The chain takes any other word for the initiator.
  return addressName(party) === party ? party : 'the signer';
}

function holding(rule: MustOwnTokens): Term {
  const { start = 0n, end = 0n } = rule.amountRange ?? {};
  const collection = rule.collectionId === 0n ? 'this collection' : `collection ${rule.collectionId}`;
  const ids = formatTokenIds(rule.tokenIds);
  const single = rule.tokenIds.length === 1 && rule.tokenIds[0]?.start === rule.tokenIds[0]?.end;
  const tokens = single ? ids : `${rule.mustSatisfyForAllAssets ? 'each' : 'any one'} of ${ids}`;
  const during = `${rule.mustSatisfyForAllAssets ? 'throughout' : 'at some point in'} the time ${formatTimes(rule.ownershipTimes)}`;
  const always = rule.mustSatisfyForAllAssets ? 'for all time' : 'at any time, past or future';
  const when = rule.overrideWithCurrentTime ? 'at that moment' : isEverything(rule.ownershipTimes) ? always : during;
  return condition(
    `${capital(checkedParty(rule.ownershipCheckParty))} must hold ${between(start, end)} of ${tokens} in ${collection}, ${when}.`,
    `if ${checkedParty(rule.ownershipCheckParty)} holds ${between(start, end)} of ${single ? tokens : 'a token'} in ${collection}`,
  );
}

function between(start: bigint, end: bigint): string {
  if (start === end) return start === 0n ? 'none' : `exactly ${start}`;
  if (end >= MAX_UINT64) return `at least ${start}`;
  return start === 0n ? `at most ${end}` : `from ${start} to ${end}`;
}

function vote({ voters, quorumThreshold, proposalId, delayAfterQuorum, resetAfterExecution }: VotingChallenge): Term {
  const named = some(voters, ({ address, weight }) => `${addressName(address)} (weight ${weight})`);
  const sole = voters.length === 1 && quorumThreshold === 100n && voters[0];
  const who = sole
    ? `${addressName(sole.address)} must vote`
    : `At least ${quorumThreshold}% of the weight of ${named} must vote`;
  const brief = sole ? `needs the vote of ${addressName(sole.address)}` : 'needs a vote';
  const text = sentences(
    `${who} yes on the proposal ${quote(proposalId)}.`,
    delayAfterQuorum > 0n && `A wait of ${formatDuration(delayAfterQuorum)} follows.`,
    resetAfterExecution
      ? 'Each use clears the votes.'
      : 'A vote names no amount or recipient, and stands for every use until it is changed.',
  );
  return condition(text, quorumThreshold > 0n ? brief : undefined);
}

function proof({ root, useCreatorAddressAsLeaf, maxUsesPerLeaf, leafSigner }: MerkleChallenge): Term {
  if (root === '')
    return condition('It needs a claim proof, but has no Merkle root, so none can pass.', 'cannot be claimed');
  const uses =
    maxUsesPerLeaf === 0n ? 'any number of times' : maxUsesPerLeaf === 1n ? 'once' : `${maxUsesPerLeaf} times`;
  const countersigned = leafSigner ? ` ${quote(leafSigner)} must also sign each claim.` : '';
  return useCreatorAddressAsLeaf
    ? condition(
        `The signer must be on an allowlist. Each address on it can use this ${uses}.${countersigned}`,
        'allowlist only',
      )
    : condition(`It needs a claim code. Each code works ${uses}.${countersigned}`, 'needs a claim code');
}

const COMPARISONS = new Map([
  ['ne', 'anything but'],
  ['gt', 'more than'],
  ['gte', 'at least'],
  ['lt', 'less than'],
  ['lte', 'at most'],
]);

export function contractCheck({
  contractAddress,
  calldata,
  expectedResult,
  comparisonOperator,
}: EVMQueryChallenge): string {
  const answer = `answer ${COMPARISONS.get(comparisonOperator) ?? 'exactly'} ${quote(expectedResult)}`;
  return `The EVM contract ${quote(contractAddress)}, called with ${quote(calldata)}, must ${expectedResult ? answer : 'not fail'}. Whoever controls that contract decides.`;
}

function accountKind(role: string, checks: AddressChecks | undefined): Term[] {
  const demands = present([
    checks?.mustBeEvmContract && 'be an EVM contract',
    checks?.mustNotBeEvmContract && 'not be an EVM contract',
    checks?.mustBeLiquidityPool && 'be a liquidity pool',
    checks?.mustNotBeLiquidityPool && 'not be a liquidity pool',
  ]);
  return demands.length > 0 ? [condition(`The ${role} must ${listOf(demands)}.`)] : [];
}

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

function openingTimes(checks: AltTimeChecks): Term[] {
  const zone = zoneOf(checks);
  const closed = (ranges: Ranges, lead: string, word?: (point: bigint) => string): string | false =>
    ranges.length > 0 && `${lead} ${numbers(ranges, word)}`;
  const closures = present([
    closed(checks.offlineDays, 'on', (day) => DAYS[Number(day)] ?? `day ${day}`),
    closed(checks.offlineMonths, 'in', (month) => MONTHS[Number(month) - 1] ?? `month ${month}`),
    closed(checks.offlineDaysOfMonth, 'on these days of the month:'),
    closed(checks.offlineWeeksOfYear, 'in these weeks of the year:'),
  ]);
  const hours = checks.offlineHours.length > 0 && `${openHours(checks.offlineHours)} ${zone}`;
  return present<Term>([
    hours && { kind: 'time', text: `It is open only ${hours}.`, brief: `only ${hours}` },
    closures.length > 0 && {
      kind: 'time',
      text: `It is closed ${closures.join('; ')} (${zone}).`,
      brief: 'closed on some days',
    },
  ]);
}

const twoDigits = (value: bigint): string => value.toString().padStart(2, '0');

function openHours(offline: Ranges): string {
  const open = mergeRanges(subtractRanges(span(0n, 23n), offline));
  return some(open, ({ start, end }) => `from ${twoDigits(start)}:00 to ${twoDigits(end + 1n)}:00`) || 'at no hour';
}

function zoneOf({ timezoneOffsetMinutes: minutes, timezoneOffsetNegative }: AltTimeChecks): string {
  if (minutes === 0n) return 'UTC';
  return `UTC${timezoneOffsetNegative ? '-' : '+'}${twoDigits(minutes / 60n)}:${twoDigits(minutes % 60n)}`;
}
