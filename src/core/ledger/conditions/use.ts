import { isAddress, MINT } from '../../protocol/addresses.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { type Approval, type Approver, approvalKey } from '../approvals.js';
import type { StateReader, TableKeys } from '../tables.js';
import type { Assume } from '../transaction.js';

export interface Parties {
  readonly from: string;
  readonly to: string;
  readonly initiator: string;
}

/** One approval, held up against the parties of one transfer at one time. */
export interface ApprovalUse extends Parties, Approver {
  readonly state: StateReader;
  readonly now: bigint;
  readonly collection: TokenCollection;
  readonly approval: Approval;
  /** Answers what only a node knows. By default, every such question goes the transfer's way. */
  readonly assume?: Assume;
}

export function keyOf(use: ApprovalUse): TableKeys['approvalVersion'] {
  return approvalKey(use.collection.collectionId, use, use.approval.approvalId);
}

/** Whom an `ownershipCheckParty` means. `Mint` is the escrow of the collection that is looked at. */
export function checkedParty(party: string, { from, to, initiator }: Parties, collection: TokenCollection): string {
  if (party === 'sender') return from;
  if (party === 'recipient') return to;
  if (party === MINT) return collection.mintEscrowAddress;
  return isAddress(party) ? party : initiator;
}
