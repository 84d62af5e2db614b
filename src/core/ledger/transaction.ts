import type { Effort } from './effort.js';
import type { LedgerEvent } from './outcome.js';
import { type Row, rowId, type StateReader, type Table, type TableKeys, type TableValue } from './tables.js';

export interface Block {
  /** Unix milliseconds. */
  readonly time: bigint;
  readonly chainId: string;
}

/**
 * Answers a question that only a node could, such as "whether bb1… is an EVM contract". `hoped` is the answer that
 * lets the rule pass.
 */
export type Assume = (question: string, hoped: boolean) => boolean;

export interface Savepoint {
  readonly writes: number;
  readonly events: number;
}

/** The writes and events of one transaction, laid over a state that it never touches. */
export class Transaction implements StateReader {
  readonly now: bigint;
  readonly chainId: string;
  readonly events: LedgerEvent[] = [];
  private readonly rows = new Map<string, Row>();
  private readonly undo: [id: string, replaced: Row | undefined][] = [];

  constructor(
    private readonly base: StateReader,
    block: Block,
    readonly effort: Effort,
    readonly assume: Assume,
  ) {
    this.now = block.time;
    this.chainId = block.chainId;
  }

  get<T extends Table>(table: T, key: TableKeys[T]): TableValue<T> | undefined {
    const written = this.rows.size > 0 ? this.rows.get(rowId(table, key)) : undefined;
    return written ? (written.value as TableValue<T> | undefined) : this.base.get(table, key);
  }

  set<T extends Table>(table: T, key: TableKeys[T], value: TableValue<T> | undefined): void {
    const id = rowId(table, key);
    this.undo.push([id, this.rows.get(id)]);
    this.rows.set(id, { table, key, value } as Row);
  }

  emit(event: LedgerEvent): void {
    this.events.push(event);
  }

  savepoint(): Savepoint {
    return { writes: this.undo.length, events: this.events.length };
  }

  rollBack(to: Savepoint): void {
    for (const [id, replaced] of this.undo.splice(to.writes).reverse()) {
      if (replaced) this.rows.set(id, replaced);
      else this.rows.delete(id);
    }
    this.events.length = to.events;
  }

  writes(): Row[] {
    return [...this.rows.values()];
  }
}

/** Takes the next id of a collection or dynamic store. Both count from 1. */
export function takeNextId(tx: Transaction, of: TableKeys['nextId'][0]): bigint {
  const id = tx.get('nextId', [of])?.value ?? 1n;
  tx.set('nextId', [of], { value: id + 1n });
  return id;
}
