import { invalidInput } from '../../errors.js';
import type { Approval } from '../../ledger/approvals.js';
import type { ApprovalLevel } from '../../ledger/tables.js';
import type { Balances } from '../../protocol/balances.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import type {
  ApprovalIdentifierDetails,
  CollectionApproval,
  Init,
  PrecalculationOptions,
  Transfer,
} from '../../protocol/schema/index.js';

/** Names a collection approval at its present version. */
export function collectionApprovalId({ approvalId, version }: CollectionApproval): ApprovalIdentifierDetails {
  return { approvalId, approvalLevel: 'collection', approverAddress: '', version };
}

/** The fields that make a transfer use these collection approvals and no other. */
export function through(approvals: readonly CollectionApproval[]): Init<Transfer> {
  return { prioritizedApprovals: approvals.map(collectionApprovalId), onlyCheckPrioritizedCollectionApprovals: true };
}

/** A transfer through one approval. Given no balances, it moves those that the approval prescribes. */
export function via(
  approval: CollectionApproval,
  from: string,
  to: string | readonly string[],
  balances?: Balances,
): Init<Transfer> {
  return {
    from,
    toAddresses: [to].flat(),
    ...through([approval]),
    ...(balances ? { balances } : prescribedBy(collectionApprovalId(approval))),
  };
}

export function prescribedBy(
  approval: ApprovalIdentifierDetails,
  options: Init<PrecalculationOptions> = {},
): Init<Transfer> {
  return { precalculateBalancesFromApproval: { ...approval, precalculationOptions: options } };
}

const MOST_REPEATS = 100n;

/** An approval that prescribes its balances gives more only by being used again. */
export function repeated(transfer: Init<Transfer>, times: bigint, path: string): Init<Transfer>[] {
  if (times <= MOST_REPEATS) return Array.from({ length: Number(times) }, () => transfer);
  throw invalidInput(
    path,
    `it needs ${times} transfers, and one draft holds at most ${MOST_REPEATS}.`,
    'Ask for fewer at a time.',
  );
}

export function transferTokens(
  creator: string,
  collectionId: bigint,
  ...transfers: Init<Transfer>[]
): Msg<'TransferTokens'> {
  return createMessage('TransferTokens', { creator, collectionId, transfers });
}

/** A full yes on each of an approval's proposals. */
export function votesFor(creator: string, collectionId: bigint, approval: CollectionApproval): Msg[] {
  return (approval.approvalCriteria?.votingChallenges ?? []).map(({ proposalId }) =>
    createMessage('CastVote', {
      creator,
      collectionId,
      ...collectionApprovalId(approval),
      proposalId,
      yesWeight: 100n,
    }),
  );
}

export type UserLevel = Exclude<ApprovalLevel, 'collection'>;

/** Makes a transfer also use one of a user's approvals, and none of the free ones that it could fall back on. */
export function throughOwn(transfer: Init<Transfer>, own: Approval, level: UserLevel, owner: string): Init<Transfer> {
  return {
    ...transfer,
    prioritizedApprovals: [...(transfer.prioritizedApprovals ?? []), ownApprovalId(own, level, owner)],
    [level === 'incoming' ? 'onlyCheckPrioritizedIncomingApprovals' : 'onlyCheckPrioritizedOutgoingApprovals']: true,
  };
}

export function ownApprovalId(
  { approvalId, version }: Approval,
  level: UserLevel,
  owner: string,
): ApprovalIdentifierDetails {
  return { approvalId, approvalLevel: level, approverAddress: owner, version };
}
