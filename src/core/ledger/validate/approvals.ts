/** The form of approvals, at any level. */
import { MINT } from '../../protocol/addresses.js';
import { quote } from '../../text/quote.js';
import { type Approval, LIST_FIELDS, RANGE_FIELDS } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Place } from '../refusals.js';
import { checkId, checkRanges, checkUri, forEachRepeat } from './basics.js';
import { checkCriteria } from './criteria.js';
import { checkEvmQueries } from './evm-queries.js';
import { checkListCase } from './list-ids.js';

const RESERVED_IDS = new Set([
  'All',
  'default-outgoing',
  'default-incoming',
  'self-initiated-outgoing',
  'self-initiated-incoming',
  'all-incoming-transfers',
]);

export function checkApprovals(approvals: readonly Approval[], place: Place): void {
  for (const [index, { approvalId }] of approvals.entries()) checkApprovalId(approvalId, place.at(index));
  forEachRepeat(
    approvals,
    ({ approvalId }) => approvalId,
    ({ approvalId }, index) => {
      const message = `Two approvals have the id ${quote(approvalId)}.`;
      place.at(index).at('approvalId').fault(CODES.invalid, message, 'Give each its own id.');
    },
  );
  for (const [index, approval] of approvals.entries()) checkTerms(approval, place.at(index));
}

export function checkApproval(approval: Approval, place: Place): void {
  checkApprovalId(approval.approvalId, place);
  checkTerms(approval, place);
}

function checkApprovalId(approvalId: string, approval: Place): void {
  const place = approval.at('approvalId');
  checkId(approvalId, place);
  if (RESERVED_IDS.has(approvalId)) {
    place.fault(CODES.invalid, `The chain reserves the id ${quote(approvalId)}.`, 'Choose another id.');
  }
}

function checkTerms(approval: Approval, place: Place): void {
  for (const field of LIST_FIELDS) {
    const listId = approval[field];
    if (listId === '') {
      const fix = field === 'fromListId' ? 'Use "Mint", "!Mint" or addresses.' : 'Use "All" or addresses.';
      place.at(field).fault(CODES.badAddress, `${field} is empty.`, fix);
    } else if (listId === MINT && field !== 'fromListId') {
      place
        .at(field)
        .fault(CODES.invalid, 'Mint can only send: it neither receives nor initiates.', 'Use "All" or addresses.');
    } else if (listId) checkListCase(listId, place.at(field));
  }
  if (approval.tokenIds.length === 0) {
    place
      .at('tokenIds')
      .fault(CODES.emptyRanges, 'The approval covers no token ids.', 'Give at least one range of ids.');
  }
  for (const field of RANGE_FIELDS) checkRanges(approval[field], place.at(field));
  checkUri(approval.uri, place.at('uri'));
  const criteria = approval.approvalCriteria;
  if (!criteria) return;
  checkCriteria(criteria, place.at('approvalCriteria'));
  // The chain never looks at the EVM queries of a user's approval.
  if (approval.fromListId === undefined || approval.toListId === undefined) return;
  checkEvmQueries(criteria.evmQueryChallenges, place.at('approvalCriteria').at('evmQueryChallenges'));
}
