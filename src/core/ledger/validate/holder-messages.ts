/** The form of the messages that anyone may send to a collection. */
import { MINT } from '../../protocol/addresses.js';
import type { MessageValue } from '../../protocol/messages.js';
import type { MsgTransferTokens, MsgUpdateUserApprovals, Transfer } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { type Approval, isApprovalLevel } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Place } from '../refusals.js';
import { checkApproval, checkApprovals } from './approvals.js';
import { checkAddress, checkBalances, checkDistinctAddresses } from './basics.js';
import { checkUserPermissions } from './permissions.js';

interface ApprovalName {
  readonly approvalId: string;
  readonly approvalLevel: string;
  readonly approverAddress: string;
}

export function checkTransfers({ transfers }: MsgTransferTokens, root: Place): void {
  if (transfers.length === 0) root.at('transfers').fault(CODES.noTransfers, 'There is no transfer.', 'Add one.');
  for (const [index, transfer] of transfers.entries()) checkTransfer(transfer, root.at('transfers', index));
}

function checkTransfer(transfer: Transfer, place: Place): void {
  const { from, toAddresses, precalculateBalancesFromApproval: source } = transfer;
  checkBalances(transfer.balances, place.at('balances'));
  const self = toAddresses.indexOf(from);
  if (self >= 0) {
    place
      .at('toAddresses', self)
      .fault(CODES.sendsToSelf, 'The sender is also a recipient.', 'Send to another address.');
  }
  if (from !== MINT) checkAddress(from, place.at('from'));
  checkDistinctAddresses(toAddresses, place.at('toAddresses'));
  for (const [index, to] of toAddresses.entries()) checkAddress(to, place.at('toAddresses', index));
  if (!source || !(source.approvalId || source.approvalLevel || source.approverAddress)) return;
  const here = place.at('precalculateBalancesFromApproval');
  checkLevel(source.approvalLevel, here);
  if (source.approverAddress) checkAddress(source.approverAddress, here.at('approverAddress'));
}

/** A precalculation must name the collection's approval, the sender's outgoing one or the recipient's incoming one. */
export function checkPrecalculationParty(transfer: Transfer, to: string, place: Place): boolean {
  const source = transfer.precalculateBalancesFromApproval;
  if (!source?.approvalId || !isApprovalLevel(source.approvalLevel)) return true;
  const approver = { collection: '', outgoing: transfer.from, incoming: to }[source.approvalLevel];
  if (source.approverAddress === approver) return true;
  const message = `At the ${source.approvalLevel} level, this transfer cannot use an approval of that approver.`;
  const here = place.at('precalculateBalancesFromApproval').at('approverAddress');
  here.fault(CODES.unsupportedParties, message, approver ? `Set it to ${quote(approver)}.` : 'Leave it empty.');
  return false;
}

export function checkUserUpdate(update: MsgUpdateUserApprovals, root: Place): void {
  checkApprovals(update.incomingApprovals, root.at('incomingApprovals'));
  checkApprovals(update.outgoingApprovals, root.at('outgoingApprovals'));
  if (update.userPermissions) checkUserPermissions(update.userPermissions, root.at('userPermissions'));
}

export function checkSetApproval(approval: Approval | undefined, root: Place): void {
  if (approval) checkApproval(approval, root.at('approval'));
  else root.at('approval').fault(CODES.invalid, 'There is no approval to set.', 'Give the approval.');
}

export function checkApprovalNamed(approvalId: string, place: Place): void {
  if (!approvalId) place.at('approvalId').fault(CODES.invalid, 'No approval is named.', "Give the approval's id.");
}

export function checkPurge(purge: MessageValue<'PurgeApprovals'>, root: Place): void {
  const { creator, approverAddress, approvalsToPurge } = purge;
  if (approverAddress) checkAddress(approverAddress, root.at('approverAddress'));
  if (approvalsToPurge.length === 0) {
    root
      .at('approvalsToPurge')
      .fault(CODES.invalid, 'Nothing is listed to purge.', 'List each approval and its version.');
  }
  for (const [index, name] of approvalsToPurge.entries()) checkApprovalName(name, root.at('approvalsToPurge', index));
  if (approverAddress && approverAddress !== creator) return;
  if (!purge.purgeExpired) {
    root.at('purgeExpired').fault(CODES.invalid, 'Your own approvals are purged only once expired.', 'Set it to true.');
  }
  if (purge.purgeCounterpartyApprovals) {
    const message = "The approvals are your own, not a counterparty's.";
    root.at('purgeCounterpartyApprovals').fault(CODES.invalid, message, 'Set it to false.');
  }
}

export function checkPurgeParty(purge: MessageValue<'PurgeApprovals'>, root: Place): void {
  if (!purge.approverAddress || purge.approverAddress === purge.creator || purge.purgeCounterpartyApprovals) return;
  root.at('purgeCounterpartyApprovals').fault(CODES.invalid, "The approvals are another address's.", 'Set it to true.');
}

export function checkVote(vote: MessageValue<'CastVote'>, root: Place): void {
  checkApprovalName(vote, root);
  if (!vote.proposalId) root.at('proposalId').fault(CODES.invalid, 'No proposal is named.', "Give the proposal's id.");
  if (vote.yesWeight > 100n) {
    const fix = 'Use 100 for yes, 0 for no, or a share between.';
    root.at('yesWeight').fault(CODES.invalid, `A vote cannot be ${vote.yesWeight}% yes.`, fix);
  }
}

function checkApprovalName({ approvalId, approvalLevel, approverAddress }: ApprovalName, place: Place): void {
  checkApprovalNamed(approvalId, place);
  if (!checkLevel(approvalLevel, place)) return;
  const approver = place.at('approverAddress');
  if (approvalLevel === 'collection') {
    if (approverAddress) approver.fault(CODES.invalid, 'A collection approval has no approver.', 'Leave it empty.');
  } else if (approverAddress) checkAddress(approverAddress, approver);
  else
    approver.fault(CODES.invalid, `An ${approvalLevel} approval belongs to an address.`, "Give its owner's address.");
}

function checkLevel(level: string, place: Place): boolean {
  if (isApprovalLevel(level)) return true;
  const fix = 'Use "collection", "outgoing" or "incoming".';
  place.at('approvalLevel').fault(CODES.invalid, `${quote(level)} is not an approval level.`, fix);
  return false;
}
