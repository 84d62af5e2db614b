/** A scenario that is written by running it: only what succeeds on the ledger becomes a step. */
import { coinBalance, isBankDenom } from '../../ledger/bank.js';
import { executeTransaction } from '../../ledger/execute.js';
import type { LedgerEvent } from '../../ledger/outcome.js';
import { type Row, rowId, type StateReader, type Table, type TableKeys, type TableValue } from '../../ledger/tables.js';
import type { Msg } from '../../protocol/messages.js';
import { SANDBOX_CHAIN_ID } from '../../protocol/networks.js';
import type { Coin, TokenCollection } from '../../protocol/schema/index.js';
import type { Scenario, ScenarioStep } from '../../simulation/scenario.js';
import { sumCoins } from '../facts/terms.js';

/** All that a trial has done, which a failed attempt puts back. */
interface Progress {
  time: bigint;
  readonly rows: Map<string, Row>;
  readonly fund: Map<string, readonly Coin[]>;
  readonly steps: ScenarioStep[];
  readonly events: LedgerEvent[];
}

export class Trial implements StateReader {
  /** The collection that the trial is about. */
  collectionId = 0n;
  /** Whether some step turned on what only a node can tell, so that its failure proves nothing. */
  undecided = false;
  readonly #network: StateReader | undefined;
  #progress: Progress;

  /** With no network, the ledger starts empty. */
  constructor(time: bigint, network: StateReader | undefined) {
    this.#network = network;
    this.#progress = { time, rows: new Map(), fund: new Map(), steps: [], events: [] };
  }

  get<T extends Table>(table: T, key: TableKeys[T]): TableValue<T> | undefined {
    const row = this.#progress.rows.get(rowId(table, key));
    return row ? (row.value as TableValue<T> | undefined) : this.#network?.get(table, key);
  }

  get time(): bigint {
    return this.#progress.time;
  }

  get events(): readonly LedgerEvent[] {
    return this.#progress.events;
  }

  get collection(): TokenCollection | undefined {
    return this.get('collection', [`${this.collectionId}`]);
  }

  waitUntil(time: bigint): void {
    if (time > this.time) this.#progress.time = time;
  }

  /** Makes sure that an address can pay. What it lacks goes into the scenario's `fund`. */
  provide(address: string, needed: readonly Coin[]): void {
    for (const [denom, amount] of sumCoins(needed)) {
      const lacking = { denom, amount: amount - coinBalance(this, address, denom) };
      if (lacking.amount <= 0n || !isBankDenom(denom)) continue;
      this.#progress.fund.set(address, plus(this.#progress.fund.get(address), lacking));
      this.#write({
        table: 'coins',
        key: [address],
        value: { coins: plus(this.get('coins', [address])?.coins, lacking) },
      });
    }
  }

  /** Runs one transaction now, and keeps it as a step if it succeeds. */
  send(...messages: readonly Msg[]): boolean {
    const result = executeTransaction(this, { time: this.time, chainId: SANDBOX_CHAIN_ID }, messages);
    if (result.outcome === 'unknown') this.undecided = true;
    if (result.outcome !== 'success') return false;
    for (const row of result.writes) this.#write(row);
    for (const event of result.events) this.#progress.events.push(event);
    this.#progress.steps.push({ at: this.time, messages });
    return true;
  }

  /** Keeps what some moves did only if they all come off. */
  attempt(moves: () => boolean): boolean {
    const { time, rows, fund, steps, events } = this.#progress;
    const saved = { time, rows: new Map(rows), fund: new Map(fund), steps: [...steps], events: [...events] };
    if (moves()) return true;
    this.#progress = saved;
    return false;
  }

  scenario(): Scenario {
    const { fund, steps } = this.#progress;
    return { ...(this.#network && { from: 'network' }), fund: Object.fromEntries(fund), steps };
  }

  #write(row: Row): void {
    this.#progress.rows.set(rowId(row.table, row.key), row);
  }
}

function plus(coins: readonly Coin[] | undefined, added: Coin): Coin[] {
  const sums = [...sumCoins([...(coins ?? []), added])].map(([denom, amount]) => ({ denom, amount }));
  return sums.sort((a, b) => (a.denom < b.denom ? -1 : 1));
}
