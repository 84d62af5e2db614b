/** What a collection's invariants and paths demand of its approvals. */
import { MINT } from '../../protocol/addresses.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { listAdmits, parseListId, soleMember } from '../address-lists.js';
import { CODES } from '../codes.js';
import { checkAllTimes } from '../holders.js';
import { backingOf } from '../paths.js';
import type { Place } from '../refusals.js';
import { formatSome } from '../units.js';
import type { Revision } from './revision.js';

const OVERRIDES = ['overridesFromOutgoingApprovals', 'overridesToIncomingApprovals'] as const;

/** The rules that are judged by the collection as it was. */
export function checkAgainstInvariants(
  revision: Revision,
  approvals: readonly CollectionApproval[],
  list: Place,
): void {
  const { invariants, cosmosCoinWrapperPaths } = revision.before;
  const wrappers = new Set(cosmosCoinWrapperPaths.map(({ address }) => address));
  approvals.forEach((approval, index) => {
    const place = list.at(index);
    if (invariants?.noCustomOwnershipTimes) checkAllTimes(approval.ownershipTimes, place.at('ownershipTimes'));
    const criteria = approval.approvalCriteria;
    if (!criteria) return;
    if (criteria.allowBackedMinting) checkBacking(revision, approval, place);
    if (criteria.allowSpecialWrapping) checkWrapping(revision, approval, wrappers, place);
    if ((criteria.allowBackedMinting || criteria.allowSpecialWrapping) && !criteria.mustPrioritize) {
      const message = 'An approval that exchanges tokens for coins must be named by each transfer that uses it.';
      place.at('approvalCriteria').at('mustPrioritize').fault(CODES.invalid, message, 'Set it to true.');
    }
    if (invariants?.noForcefulPostMintTransfers) checkNotForceful(revision, approval, place);
  });
}

/** The rules that are judged by the collection as it will be. */
export function checkResultingApprovals(revision: Revision, collection: TokenCollection): void {
  const { update, root } = revision;
  const addsWrappers = update.cosmosCoinWrapperPathsToAdd.length > 0;
  if (!update.updateCollectionApprovals && !addsWrappers) return;
  const placeOf = (index: number): Place => root.at('collectionApprovals', index);
  const approvals = [...collection.collectionApprovals.entries()];
  const minting = approvals.filter(([, { fromListId }]) => listAdmits(fromListId, MINT, revision.judge));
  for (const [index, approval] of minting) checkMinting(revision, approval, placeOf(index));
  const wrappers = new Set(collection.cosmosCoinWrapperPaths.map(({ address }) => address));
  for (const [index, approval] of addsWrappers ? approvals : []) {
    if (approval.approvalCriteria?.allowSpecialWrapping) checkWrapping(revision, approval, wrappers, placeOf(index));
  }
  for (const [index, { fromListId }] of backingOf(collection) ? minting : []) {
    if (soleMember(fromListId, revision.judge) !== MINT) continue;
    const fix = `Remove the approval, or make it a deposit from ${backingOf(collection)?.address}.`;
    placeOf(index)
      .at('fromListId')
      .fault(CODES.invalid, 'A backed collection cannot mint: deposits make its tokens.', fix);
  }
}

function checkMinting({ judge }: Revision, { fromListId, approvalCriteria }: CollectionApproval, place: Place): void {
  if (soleMember(fromListId, judge) !== MINT) {
    const fix = 'Use "Mint" alone to mint, "!Mint" for all holders, or "!Mint:bb1…" for all holders but some.';
    place.at('fromListId').fault(CODES.mintNotAlone, `${quote(fromListId)} includes Mint along with others.`, fix);
  } else if (!approvalCriteria?.overridesFromOutgoingApprovals) {
    const message = 'Mint has no outgoing approvals, so an approval that mints must override them.';
    place.at('approvalCriteria').at('overridesFromOutgoingApprovals').fault(CODES.invalid, message, 'Set it to true.');
  }
}

function checkNotForceful({ judge }: Revision, approval: CollectionApproval, place: Place): void {
  // No stored list holds Mint, so the state cannot matter.
  if (soleMember(approval.fromListId, judge) === MINT) return;
  for (const flag of OVERRIDES) {
    if (!approval.approvalCriteria?.[flag]) continue;
    const message = "The collection has noForcefulPostMintTransfers, so only a mint may override holders' approvals.";
    place.at('approvalCriteria').at(flag).fault(CODES.invalid, message, 'Set it to false.');
  }
}

function checkBacking(revision: Revision, approval: CollectionApproval, place: Place): void {
  const address = backingOf(revision.before)?.address;
  if (address || revision.standIn) {
    checkOneEnd(revision, approval, new Set(address ? [address] : []), 'backing', place);
    return;
  }
  const fix = 'Set invariants.cosmosCoinBackedPath when creating the collection, or clear this flag.';
  place.at('approvalCriteria').at('allowBackedMinting').fault(CODES.invalid, 'No coin backs this collection.', fix);
}

function checkWrapping(revision: Revision, approval: CollectionApproval, wrappers: Set<string>, place: Place): void {
  if (wrappers.size > 0) checkOneEnd(revision, approval, wrappers, 'wrapper', place);
}

/** Exactly one end of the approval must be precisely one of the path's addresses. */
function checkOneEnd(
  { judge, state, standIn }: Revision,
  { fromListId, toListId }: CollectionApproval,
  addresses: ReadonlySet<string>,
  kind: string,
  place: Place,
): void {
  const ends = [fromListId, toListId].map((listId) => {
    if (!state && !parseListId(listId)) return 'maybe';
    const member = soleMember(listId, judge);
    if (member === undefined || member === MINT) return 'no';
    if (addresses.has(member)) return 'yes';
    return standIn ? 'maybe' : 'no';
  });
  if (ends[0] !== ends[1] || ends[0] === 'maybe') return;
  const address = addresses.size > 0 ? formatSome([...addresses], String) : `the ${kind} address`;
  const message = `${ends[0] === 'yes' ? 'Both ends of the approval are' : 'Neither end of the approval is'} exactly a ${kind} address.`;
  place.fault(CODES.invalid, message, `Set either fromListId or toListId, but not both, to ${address}.`);
}
