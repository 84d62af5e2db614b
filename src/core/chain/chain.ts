import type { Row, Table, TableKeys, TableValue } from '../ledger/tables.js';
import type { PublicKey } from '../signing/keys.js';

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

/** What a signature must name. */
export interface SignerState {
  readonly accountNumber: bigint;
  readonly sequence: bigint;
  /** A node knows it once the account has signed. */
  readonly publicKey?: PublicKey;
}

export interface FeeRules {
  readonly denom: string;
  /** The lowest price of a unit of gas, in base units times {@link PRICE_SCALE}. */
  readonly scaledPrice: bigint;
}

export const PRICE_SCALE = 10n ** 18n;

/** A refusal in the chain's own terms. */
export interface ChainError {
  readonly code: number;
  readonly codespace: string;
  readonly message: string;
}

/** The codes of the `sdk` codespace that a sender acts on. */
export const SDK_CODES = {
  undecodable: 2,
  unauthorized: 4,
  badKey: 8,
  feeTooLow: 13,
  invalidRequest: 18,
  alreadyInMempool: 19,
  mempoolFull: 20,
  tooLarge: 21,
  timedOut: 30,
  wrongSequence: 32,
} as const;

export function isSdkError({ codespace, code }: ChainError, ...names: (keyof typeof SDK_CODES)[]): boolean {
  return codespace === 'sdk' && names.some((name) => SDK_CODES[name] === code);
}

/** The sandbox counts no gas, so there `gasUsed` is absent. */
export type GasEstimate = { readonly gasUsed?: bigint; readonly error?: ChainError };

/** A transaction that is in a block. With an `error` it changed nothing, but paid its fee and used its sequence. */
export interface Receipt {
  readonly txHash: string;
  readonly height: bigint;
  /** The signed transaction itself. */
  readonly bytes: Uint8Array;
  readonly error?: ChainError;
  /** The first collection that it made, or else the first that it updated. */
  readonly collectionId?: string;
  /** The first dynamic store that it made. */
  readonly storeId?: string;
}

/** What is needed to learn the fate of a transaction that may have been sent. */
export interface Trail {
  readonly txHash: string;
  readonly address: string;
  readonly sequence: bigint;
  /** The chain's height before it was signed. */
  readonly signedAtHeight: bigint;
  readonly timeoutHeight: bigint;
}

/**
 * `open`: it may yet land. `dead`: it is proven that it has not and never can.
 * `untraceable`: it can land no more, but the node has dropped the blocks that would show whether it did.
 */
export type Fate = Receipt | 'open' | 'dead' | 'untraceable';

/** A place where transactions run: the sandbox or a node. */
export interface Chain {
  /** From a node, only once it has shown the chain id that the network should have. */
  identity(): Promise<ChainIdentity>;
  /** The time by which rules are judged now. */
  now(): Promise<bigint>;
  height(): Promise<bigint>;
  /** The chain software's release, such as `v35`, where it is known. */
  release(): Promise<string | undefined>;
  /** One row of the present state, in the ledger's terms. */
  read<T extends Table>(table: T, key: TableKeys[T]): Promise<TableValue<T> | undefined>;
  holdings(): Promise<KnownHoldings>;
  /** Undefined for an address that has never received coins, which a node does not let sign. */
  signerState(address: string): Promise<SignerState | undefined>;
  feeRules(): Promise<FeeRules>;
  /** Tries a transaction, whose signature may be empty, and keeps nothing. */
  estimateGas(transaction: Uint8Array): Promise<GasEstimate>;
  /** Gives the reason if the transaction is turned away. The same bytes again are no error. A throw leaves it unknown. */
  broadcast(transaction: Uint8Array): Promise<ChainError | undefined>;
  /** By the hash in upper-case hex. */
  receipt(txHash: string): Promise<Receipt | undefined>;
  trace(trail: Trail): Promise<Fate>;
  /** The same chain, for a caller who stops waiting at this wall-clock time, in place of any earlier one. */
  until(deadline: number): Chain;
}
