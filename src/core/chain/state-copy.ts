import { BadgesmithError } from '../errors.js';
import { type Row, rowId, type StateReader, type Table, type TableKeys, type TableValue } from '../ledger/tables.js';
import type { Chain } from './chain.js';

const MAX_COPIED_ROWS = 20_000;
const PARALLEL_READS = 8;

/**
 * A private copy of a chain's state that fetches rows as they turn out to be needed.
 * It lets the ledger, which is synchronous, run on a node's state. With no source it is an empty ledger.
 */
export class StateCopy {
  readonly #source: Pick<Chain, 'read'> | undefined;
  readonly #rows = new Map<string, Row>();
  #copied = 0;

  constructor(source?: Pick<Chain, 'read'>) {
    this.#source = source;
  }

  /** Runs a pure function of the state, again and again until it has read no row that is not here yet. */
  async run<Result>(compute: (state: StateReader) => Result): Promise<Result> {
    for (;;) {
      const missing = new Map<string, Row>();
      try {
        const result = compute({ get: (table, key) => this.#get(table, key, missing) });
        if (missing.size === 0) return result;
      } catch (error) {
        // It may have thrown only because a row was not here yet.
        if (missing.size === 0) throw error;
      }
      await this.#fetch([...missing.values()]);
    }
  }

  /** Changes the copy alone. */
  apply(writes: readonly Row[]): void {
    for (const row of writes) this.#rows.set(rowId(row.table, row.key), row);
  }

  /** Every row that was read or written, absent ones too. */
  rows(): Iterable<Row> {
    return this.#rows.values();
  }

  #get<T extends Table>(table: T, key: TableKeys[T], missing: Map<string, Row>): TableValue<T> | undefined {
    const id = rowId(table, key);
    const row = this.#rows.get(id);
    if (!row && this.#source) missing.set(id, { table, key, value: undefined } as Row);
    return row?.value as TableValue<T> | undefined;
  }

  async #fetch(wanted: readonly Row[]): Promise<void> {
    this.#copied += wanted.length;
    if (this.#copied > MAX_COPIED_ROWS) {
      throw new BadgesmithError('too_large', `This needs more than ${MAX_COPIED_ROWS} records from the network.`, {
        hint: 'Split it into smaller transactions or scenarios.',
      });
    }
    for (let start = 0; start < wanted.length; start += PARALLEL_READS) {
      const batch = wanted.slice(start, start + PARALLEL_READS);
      const read = async (row: Row): Promise<Row> =>
        ({ ...row, value: await this.#source?.read(row.table, row.key) }) as Row;
      this.apply(await Promise.all(batch.map(read)));
    }
  }
}
