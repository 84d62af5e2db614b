/** What the ledger says of a transaction. */
import type { Balances } from '../protocol/balances.js';
import type { ApprovalLevel, Row } from './tables.js';

/** A reason for which the chain refuses a message, with the chain's code and our own words. */
export interface Refusal {
  readonly codespace: string;
  readonly code: number;
  /** Which condition failed, in display units and UTC dates. */
  readonly message: string;
  /** What to change. */
  readonly fix: string;
  /** The field at fault, as a JSON path from the message's `value`. */
  readonly path?: string;
}

export interface UsedApproval {
  readonly approvalId: string;
  readonly approvalLevel: ApprovalLevel;
  readonly approverAddress: string;
  readonly version: bigint;
}

/** Bank coins that moved. Wrapping has no `from` and unwrapping no `to`: there they are empty. */
export interface CoinsMoved {
  readonly type: 'coins';
  readonly from: string;
  readonly to: string;
  readonly denom: string;
  readonly amount: bigint;
  readonly reason: 'send' | 'payment' | 'royalty' | 'protocolFee' | 'escrow' | 'backing' | 'wrapping';
}

/** One leg of a transfer: one sender, one recipient. */
export interface TokensMoved {
  readonly type: 'tokens';
  readonly collectionId: bigint;
  readonly from: string;
  readonly to: string;
  readonly initiatedBy: string;
  readonly balances: Balances;
  readonly approvalsUsed: readonly UsedApproval[];
}

export interface ApprovalChanged extends UsedApproval {
  readonly type: 'approval';
  readonly collectionId: bigint;
  readonly action: 'created' | 'edited' | 'deleted';
}

export interface EntityChanged {
  readonly type: 'collection' | 'dynamicStore' | 'addressList';
  readonly id: string;
  readonly action: 'created' | 'edited' | 'deleted';
}

export interface VoteCast {
  readonly type: 'vote';
  readonly collectionId: bigint;
  readonly proposalId: string;
  readonly voter: string;
  readonly yesWeight: bigint;
}

export type LedgerEvent = CoinsMoved | TokensMoved | ApprovalChanged | EntityChanged | VoteCast;

export type TransactionResult =
  | { readonly outcome: 'success'; readonly writes: readonly Row[]; readonly events: readonly LedgerEvent[] }
  | { readonly outcome: 'failure'; readonly messageIndex: number; readonly refusal: Refusal }
  /** The outcome rests on something that cannot be decided offline, such as an EVM query. */
  | {
      readonly outcome: 'unknown';
      readonly messageIndex: number;
      readonly reason: string;
      /** What it would write if every open question went its way. Later steps that read these rows are in doubt. */
      readonly writesIfAccepted?: readonly Row[];
    };
