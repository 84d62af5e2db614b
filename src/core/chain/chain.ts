import type { Row, Table, TableKeys, TableValue } from '../ledger/tables.js';

export interface ChainIdentity {
  readonly chainId: string;
  /** Tells this chain from any other with the same id, and from the sandbox before a reset. Records are kept by it. */
  readonly scope: string;
}

export interface KnownHoldings {
  /** Rows of `coins` and `holder`. */
  readonly rows: readonly Row[];
  /** False for a node, which cannot list holders, and for a sandbox with very many. */
  readonly complete: boolean;
}

/** A place where transactions run: the sandbox or a node. */
export interface Chain {
  identity(): Promise<ChainIdentity>;
  /** The time that the next block would have. */
  now(): Promise<bigint>;
  /** One row of the present state, in the ledger's terms. */
  read<T extends Table>(table: T, key: TableKeys[T]): Promise<TableValue<T> | undefined>;
  holdings(): Promise<KnownHoldings>;
}
