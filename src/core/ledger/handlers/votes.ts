import type { MessageValue } from '../../protocol/messages.js';
import { quote } from '../../text/quote.js';
import { type Approval, approvalKey } from '../approvals.js';
import { CODES } from '../codes.js';
import { yesPercent } from '../conditions/votes.js';
import { COSTS } from '../effort.js';
import { openHolder } from '../holders.js';
import { refuse } from '../refusals.js';
import type { ApprovalLevel } from '../tables.js';
import type { Transaction } from '../transaction.js';
import { formatSome } from '../units.js';
import { requireCollection } from './lookup.js';

export function castVote(tx: Transaction, vote: MessageValue<'CastVote'>): void {
  const { creator: voter, collectionId, approverAddress: approver, approvalId, proposalId, yesWeight } = vote;
  const level = vote.approvalLevel as ApprovalLevel;
  const collection = requireCollection(tx, collectionId);
  const approvals: readonly Approval[] =
    level === 'collection' ? collection.collectionApprovals : openHolder(tx, collection, approver)[`${level}Approvals`];
  const approval = approvals.find((candidate) => candidate.approvalId === approvalId);
  const challenge = approval?.approvalCriteria?.votingChallenges.find((entry) => entry.proposalId === proposalId);
  if (!approval) {
    const message = `There is no ${level} approval ${quote(approvalId)} to vote on.`;
    refuse(CODES.invalid, message, 'Name the approval that holds the proposal.', 'approvalId');
  }
  if (!challenge) {
    const message = `Approval ${quote(approvalId)} has no proposal ${quote(proposalId)}.`;
    refuse(CODES.invalid, message, 'Use a proposalId from its votingChallenges.', 'proposalId');
  }
  if (!challenge.voters.some(({ address }) => address === voter)) {
    const fix = `Sign as one of its voters: ${formatSome(challenge.voters, ({ address }) => address)}.`;
    refuse(CODES.invalid, `${voter} has no vote on proposal ${quote(proposalId)}.`, fix, 'creator');
  }

  const key = approvalKey(collectionId, { level, approver }, approvalId);
  tx.set('vote', [...key, proposalId, voter], { proposalId, voter, yesWeight, votedAt: tx.now });
  tx.emit({ type: 'vote', collectionId, proposalId, voter, yesWeight });
  if (challenge.delayAfterQuorum === 0n && !challenge.resetAfterExecution) return;
  tx.effort.spend(COSTS.row * challenge.voters.length);
  if (yesPercent(tx, key, challenge) < challenge.quorumThreshold) tx.set('quorumTime', [...key, proposalId], undefined);
  else if (!tx.get('quorumTime', [...key, proposalId])?.value)
    tx.set('quorumTime', [...key, proposalId], { value: tx.now });
}
