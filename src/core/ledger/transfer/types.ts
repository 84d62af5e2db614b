import type { Balances } from '../../protocol/balances.js';
import type { Coin, TokenCollection, Transfer, UserApprovalSettings } from '../../protocol/schema/index.js';
import type { Approval, Approver } from '../approvals.js';
import type { Code } from '../codes.js';
import type { ApprovalUse, Parties } from '../conditions/use.js';
import type { CoinsMoved } from '../outcome.js';
import type { Obstacle, Place } from '../refusals.js';
import type { Transaction } from '../transaction.js';

/** A transfer to one of its recipients. */
export interface Leg extends Parties {
  readonly tx: Transaction;
  readonly collection: TokenCollection;
  readonly transfer: Transfer;
  readonly place: Place;
  /** Whether the collection level considers prioritized approvals alone. */
  readonly onlyPrioritized: boolean;
  /** Holders' approvals that the chain alters by trying them, each with its new form. Matching adds to it. */
  readonly altered: [tried: Approval, altered: Approval][];
  /** Paying an alias coin is itself a transfer, so the handler of transfers supplies this. */
  readonly pay: (tx: Transaction, from: string, to: string, coin: Coin, reason: CoinsMoved['reason']) => void;
}

/** What one list of approvals is asked to approve. */
export interface Request extends Approver {
  readonly leg: Leg;
  /** The whole of the leg. */
  readonly whole: Balances;
  /** The part of it that this list must cover. */
  readonly wanted: Balances;
  /** Those that come from the holder's flags, which go first. */
  readonly builtIn: readonly Approval[];
  readonly approvals: readonly Approval[];
  /** At the user levels, what the collection's approval demands of their payments. */
  readonly settings?: UserApprovalSettings | undefined;
}

/** One approval that approved a part of a leg. */
export interface Match {
  readonly use: ApprovalUse;
  readonly slice: Balances;
  readonly paid: readonly Coin[];
}

/** An obstacle that refuses the transaction with a code of its own when a precalculation meets it. */
export interface CodedObstacle {
  readonly code: Code;
  readonly obstacle: Obstacle;
}

export function blocked(code: Code, obstacle: Obstacle): CodedObstacle {
  return { code, obstacle };
}

export function useOf(leg: Leg, { level, approver }: Approver, approval: Approval): ApprovalUse {
  const { tx, collection, from, to, initiator } = leg;
  return { state: tx, now: tx.now, assume: tx.assume, collection, level, approver, approval, from, to, initiator };
}
