/** Conditions on votes. */
import type { VotingChallenge } from '../../protocol/schema/index.js';
import { formatDuration, formatTime } from '../../protocol/time.js';
import { quote } from '../../text/quote.js';
import type { Obstacle } from '../refusals.js';
import type { StateReader, TableKeys } from '../tables.js';
import type { Transaction } from '../transaction.js';
import { formatSome } from '../units.js';
import { type ApprovalUse, keyOf } from './use.js';

/** The share of all weight that has voted yes, rounded down as the chain does. */
export function yesPercent(
  state: StateReader,
  approval: TableKeys['approvalVersion'],
  challenge: VotingChallenge,
): bigint {
  let [yes, total] = [0n, 0n];
  for (const { address, weight } of challenge.voters) {
    yes += (weight * (state.get('vote', [...approval, challenge.proposalId, address])?.yesWeight ?? 0n)) / 100n;
    total += weight;
  }
  return total > 0n ? (yes * 100n) / total : 0n;
}

export function missingVotes(use: ApprovalUse): Obstacle | undefined {
  for (const challenge of use.approval.approvalCriteria?.votingChallenges ?? []) {
    const { proposalId, quorumThreshold, delayAfterQuorum, voters } = challenge;
    const percent = yesPercent(use.state, keyOf(use), challenge);
    if (percent < quorumThreshold) {
      return () => ({
        cause: `needs ${quorumThreshold}% of the votes on proposal ${quote(proposalId)}, and has ${percent}%`,
        fix: `Have more of its voters vote yes: ${formatSome(voters, ({ address }) => address)}.`,
      });
    }
    if (delayAfterQuorum === 0n) continue;
    const reached = use.state.get('quorumTime', [...keyOf(use), proposalId])?.value;
    if (reached && use.now >= reached + delayAfterQuorum) continue;
    return () => ({
      cause: `opens only ${formatDuration(delayAfterQuorum)} after proposal ${quote(proposalId)} reaches its quorum`,
      fix: reached
        ? `Wait until ${formatTime(reached + delayAfterQuorum)}.`
        : 'Have a voter vote again, to start that delay.',
    });
  }
  return undefined;
}

/** Clears the votes that are good for one use. */
export function spendVotes(tx: Transaction, use: ApprovalUse): void {
  for (const { resetAfterExecution, proposalId, voters } of use.approval.approvalCriteria?.votingChallenges ?? []) {
    if (!resetAfterExecution) continue;
    for (const { address } of voters) tx.set('vote', [...keyOf(use), proposalId, address], undefined);
    tx.set('quorumTime', [...keyOf(use), proposalId], undefined);
  }
}
