/** Why an approval can never be used, whoever tries and whenever. */
import { isEmptySet } from '../../ledger/address-lists.js';
import { type Approval, type Criteria, isPredetermined } from '../../ledger/approvals.js';
import { nextOpening } from '../../ledger/conditions/calendar.js';
import { backingOf } from '../../ledger/paths.js';
import { formatTokenIds } from '../../ledger/units.js';
import type { Balances } from '../../protocol/balances.js';
import { coversRanges, rangesOverlap } from '../../protocol/ranges.js';
import type { AddressChecks, MerkleChallenge, TokenCollection } from '../../protocol/schema/index.js';
import { isOnly, issues, type Route } from './routes.js';

const LONGEST_PROOF = 20n;
const OPPOSITES = [
  ['requireToEqualsInitiatedBy', 'requireToDoesNotEqualInitiatedBy'],
  ['requireFromEqualsInitiatedBy', 'requireFromDoesNotEqualInitiatedBy'],
] as const;

export interface Flaw {
  /** Completes "it can never be used: …". */
  readonly cause: string;
  readonly fix: string;
  /** From the approval. */
  readonly field: string;
}

const flaw = (field: string, cause: string, fix: string): Flaw => ({ field, cause, fix });

export function hasExpired({ transferTimes }: Pick<Approval, 'transferTimes'>, now: bigint): boolean {
  return transferTimes.length > 0 && transferTimes.every(({ end }) => end < now);
}

export function flawOfRoute(route: Route, collection: TokenCollection, now: bigint): Flaw | undefined {
  return flawOfApproval(route.approval, now) ?? flawOfParties(route, collection) ?? flawOfTokens(route, collection);
}

/** The flaws that an approval of any level can have. */
export function flawOfApproval(approval: Approval, now: bigint): Flaw | undefined {
  for (const field of ['transferTimes', 'ownershipTimes'] as const) {
    if (approval[field].length === 0)
      return flaw(field, `its ${field} are empty`, 'For all time, give 1 to 18446744073709551615.');
  }
  const criteria = approval.approvalCriteria;
  return (
    criteria && (flawOfChallenges(criteria) ?? flawOfConditions(criteria, now) ?? flawOfBalances(approval, criteria))
  );
}

function flawOfChallenges({ merkleChallenges, ethSignatureChallenges }: Criteria): Flaw | undefined {
  const merkle = (
    test: (challenge: MerkleChallenge) => boolean,
    field: string,
    cause: string,
    fix: string,
  ): Flaw | undefined => {
    const index = merkleChallenges.findIndex(test);
    return index < 0 ? undefined : flaw(`approvalCriteria.merkleChallenges[${index}].${field}`, cause, fix);
  };
  const unsigned = ethSignatureChallenges.findIndex(({ signer }) => !/^(?:0x)?[0-9a-f]{40}$/i.test(signer));
  if (unsigned >= 0) {
    const field = `approvalCriteria.ethSignatureChallenges[${unsigned}].signer`;
    return flaw(field, 'its signer is not an Ethereum address', 'Give a 0x… address of 40 hex digits.');
  }
  return (
    merkle(
      ({ root }) => !/^[0-9a-f]{64}$/.test(root),
      'root',
      'no proof can reach its merkle root, which is empty or malformed',
      'Give a real root: 64 lower-case hex digits, with no 0x. The quest template makes one, with its codes.',
    ) ??
    merkle(
      ({ expectedProofLength }) => expectedProofLength > LONGEST_PROOF,
      'expectedProofLength',
      `the chain takes no proof longer than ${LONGEST_PROOF}`,
      'Use a smaller tree.',
    )
  );
}

function flawOfConditions(criteria: Criteria, now: bigint): Flaw | undefined {
  const at = (field: string, cause: string, fix: string): Flaw => flaw(`approvalCriteria.${field}`, cause, fix);
  for (const [same, other] of OPPOSITES) {
    if (criteria[same] && criteria[other]) return at(other, `it sets both ${same} and ${other}`, 'Clear one of them.');
  }
  for (const field of ['senderChecks', 'recipientChecks', 'initiatorChecks'] as const) {
    if (contradicts(criteria[field])) return at(field, `its ${field} contradict each other`, 'Clear one of them.');
  }
  if (criteria.altTimeChecks && nextOpening(criteria.altTimeChecks, now) === undefined) {
    return at(
      'altTimeChecks',
      'its altTimeChecks leave no time open',
      'List the times at which it is closed, not open.',
    );
  }
  const unmeetable = criteria.mustOwnTokens.findIndex(
    ({ tokenIds, ownershipTimes, overrideWithCurrentTime }) =>
      !tokenIds.length || !(ownershipTimes.length || overrideWithCurrentTime),
  );
  if (unmeetable >= 0) {
    return at(
      `mustOwnTokens[${unmeetable}]`,
      'it asks for ownership of no token id or no time',
      'Give tokenIds, and ownershipTimes or overrideWithCurrentTime.',
    );
  }
  const empty = criteria.coinTransfers.findIndex(({ coins }) => coins.length === 0);
  return empty < 0
    ? undefined
    : at(
        `coinTransfers[${empty}].coins`,
        'it has a coin transfer with no coins',
        'Give the coins, or remove the entry.',
      );
}

function contradicts(checks: AddressChecks | undefined): boolean {
  if (!checks) return false;
  return (
    (checks.mustBeEvmContract && checks.mustNotBeEvmContract) ||
    (checks.mustBeLiquidityPool && checks.mustNotBeLiquidityPool)
  );
}

function flawOfBalances({ tokenIds }: Approval, criteria: Criteria): Flaw | undefined {
  const first = firstBalances(criteria);
  if (!first) return undefined;
  const field = 'approvalCriteria.predeterminedBalances';
  const { overallApprovalAmount: overall = 0n, perInitiatedByAddressApprovalAmount: each = 0n } =
    criteria.approvalAmounts ?? {};
  if (first.some(({ amount }) => [overall, each].some((limit) => limit > 0n && limit < amount))) {
    return flaw(field, 'one use moves more than its amount limit allows', 'Raise the limit, or lower the balances.');
  }
  if (first.every((balance) => coversRanges(tokenIds, balance.tokenIds))) return undefined;
  return flaw(
    field,
    'its predetermined balances hold token ids that it does not cover',
    'Make them agree with its tokenIds.',
  );
}

/** What the first use moves, where that is the same for everyone. */
function firstBalances(criteria: Criteria | undefined): Balances | undefined {
  const settings = criteria?.predeterminedBalances;
  if (!isPredetermined(settings) || settings.orderCalculationMethod?.useMerkleChallengeLeafIndex) return undefined;
  if (settings.incrementedBalances?.allowOverrideWithAnyValidToken) return undefined;
  return settings.manualBalances[0]?.balances ?? settings.incrementedBalances?.startBalances;
}

function flawOfParties({ from, to, by, criteria, kind }: Route, collection: TokenCollection): Flaw | undefined {
  const lists = [
    ['fromListId', from],
    ['toListId', to],
    ['initiatedByListId', by],
  ] as const;
  const [nobody] = lists.find(([, members]) => isEmptySet(members)) ?? [];
  if (nobody) return flaw(nobody, `no address fits its ${nobody} and its require… flags`, 'Name who may use it.');
  if (kind === 'mint' && Object.values(criteria?.senderChecks ?? {}).some(Boolean)) {
    return flaw('approvalCriteria.senderChecks', 'every sender check fails on Mint', 'Remove senderChecks.');
  }
  const backing = backingOf(collection)?.address;
  if (backing && kind === 'transfer' && (isOnly(from, backing) || isOnly(to, backing))) {
    return flaw(
      'approvalCriteria',
      'it names the backing address but lacks allowBackedMinting',
      'Set allowBackedMinting and mustPrioritize.',
    );
  }
  const [sender = ''] = from.addresses;
  if (isOnly(from, sender) && isOnly(to, sender)) {
    return flaw('toListId', 'its one sender is also its one recipient', 'Name another recipient.');
  }
  return undefined;
}

function flawOfTokens(route: Route, collection: TokenCollection): Flaw | undefined {
  const { approval, criteria, kind } = route;
  const { validTokenIds } = collection;
  const backed = kind === 'deposit' || kind === 'withdrawal' ? backingOf(collection)?.conversion?.sideB : undefined;
  const partial = backed?.find(
    ({ tokenIds, ownershipTimes }) =>
      !coversRanges(approval.tokenIds, tokenIds) || !coversRanges(approval.ownershipTimes, ownershipTimes),
  );
  if (partial) {
    return flaw(
      'tokenIds',
      `it does not cover the backed ${formatTokenIds(partial.tokenIds)} for all of the backed time`,
      "Make its tokenIds and ownershipTimes cover the backed path's side B.",
    );
  }
  if (!issues(route)) return undefined;
  const needed = backed ?? firstBalances(criteria);
  const valid =
    needed?.every(({ tokenIds }) => coversRanges(validTokenIds, tokenIds)) ??
    rangesOverlap(validTokenIds, approval.tokenIds);
  if (valid) return undefined;
  return flaw(
    'tokenIds',
    `it issues ids outside validTokenIds (${formatTokenIds(validTokenIds)})`,
    'Add those ids to validTokenIds, or correct the approval.',
  );
}
