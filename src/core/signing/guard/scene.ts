import type { LedgerEvent } from '../../ledger/outcome.js';
import { type Row, rowId, type StateReader, type TableValue } from '../../ledger/tables.js';
import type { Msg } from '../../protocol/messages.js';

/** One rehearsed transaction, as its signer sees it. */
export interface Scene {
  readonly account: string;
  readonly messages: readonly Msg[];
  readonly before: StateReader;
  readonly after: StateReader;
  readonly events: readonly LedgerEvent[];
}

export function stateAfter(before: StateReader, writes: readonly Row[]): StateReader {
  const written = new Map(writes.map((row) => [rowId(row.table, row.key), row]));
  return {
    get(table, key) {
      const row = written.get(rowId(table, key));
      return row ? (row.value as TableValue<typeof table> | undefined) : before.get(table, key);
    },
  };
}
