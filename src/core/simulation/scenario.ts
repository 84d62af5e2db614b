import type { Refusal } from '../ledger/outcome.js';
import type { Msg } from '../protocol/messages.js';
import type { Coin } from '../protocol/schema/index.js';

/** One transaction, signed by whoever its messages name. */
export interface ScenarioStep {
  /** The block time. With neither this nor `after`, it is that of the step before. */
  readonly at?: bigint;
  /** How long after the step before. */
  readonly after?: bigint;
  readonly messages: readonly Msg[];
  /** Set when the step's JSON does not decode, so that the chain would refuse it unread. */
  readonly unreadable?: Refusal;
}

/** Transactions to try on a throwaway ledger. */
export interface Scenario {
  /** By default the ledger starts empty. */
  readonly from?: 'network';
  /** Coins that addresses get before the first step. */
  readonly fund?: Readonly<Record<string, readonly Coin[]>>;
  readonly steps: readonly ScenarioStep[];
}
