import { type Row, rowId, type StateReader, type Table, type TableKeys, type TableValue } from './tables.js';

/** A whole state, held in memory. */
export class MemoryState implements StateReader {
  private readonly tables = new Map<Table, Map<string, Row>>();

  get<T extends Table>(table: T, key: TableKeys[T]): TableValue<T> | undefined {
    return this.tables.get(table)?.get(rowId(table, key))?.value as TableValue<T> | undefined;
  }

  apply(writes: readonly Row[]): void {
    for (const row of writes) {
      const rows = this.tables.get(row.table) ?? new Map<string, Row>();
      this.tables.set(row.table, rows);
      if (row.value === undefined) rows.delete(rowId(row.table, row.key));
      else rows.set(rowId(row.table, row.key), row);
    }
  }

  /** The rows that are present. Those of a deleted collection stay behind: readers skip them. */
  rows<T extends Table>(table: T): Iterable<Row<T>> {
    return (this.tables.get(table)?.values() ?? []) as Iterable<Row<T>>;
  }
}
