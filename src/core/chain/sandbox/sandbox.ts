import type { Table, TableKeys, TableValue } from '../../ledger/tables.js';
import { BADGE } from '../../protocol/coins.js';
import { SANDBOX_CHAIN_ID } from '../../protocol/networks.js';
import type {
  Chain,
  ChainError,
  ChainIdentity,
  Fate,
  FeeRules,
  GasEstimate,
  KnownHoldings,
  Receipt,
  SignerState,
  Trail,
} from '../chain.js';
import { readHoldings, readReceipt, readRow, readSequence } from './entries.js';
import { SandboxStorage, type StorageServices } from './storage.js';

/** Every address can sign here, funded or not, and they share one number. */
const ACCOUNT_NUMBER = 0n;

/** A chain in the store: each transaction is a block at once, and gas is free. */
export class Sandbox implements Chain {
  readonly #storage: SandboxStorage;

  constructor(services: StorageServices) {
    this.#storage = new SandboxStorage(services);
  }

  async identity(): Promise<ChainIdentity> {
    return { chainId: SANDBOX_CHAIN_ID, scope: await this.#storage.scope() };
  }

  async now(): Promise<bigint> {
    return (await this.#storage.snapshot()).time;
  }

  async height(): Promise<bigint> {
    return (await this.#storage.snapshot()).height;
  }

  async release(): Promise<string> {
    return 'v35';
  }

  async read<T extends Table>(table: T, key: TableKeys[T]): Promise<TableValue<T> | undefined> {
    return readRow(await this.#storage.snapshot(), table, key);
  }

  async holdings(): Promise<KnownHoldings> {
    return readHoldings(await this.#storage.snapshot());
  }

  async signerState(address: string): Promise<SignerState> {
    return { accountNumber: ACCOUNT_NUMBER, sequence: await readSequence(await this.#storage.snapshot(), address) };
  }

  async feeRules(): Promise<FeeRules> {
    return { denom: BADGE.denom, scaledPrice: 0n };
  }

  async estimateGas(): Promise<GasEstimate> {
    return {};
  }

  async broadcast(transaction: Uint8Array): Promise<ChainError | undefined> {
    const { makeBlock } = await import('./block.js');
    return makeBlock(this.#storage, transaction, ACCOUNT_NUMBER);
  }

  async receipt(txHash: string): Promise<Receipt | undefined> {
    return readReceipt(await this.#storage.snapshot(), txHash);
  }

  async trace({ txHash, address, sequence, timeoutHeight }: Trail): Promise<Fate> {
    // In this order, a transaction that lands between the two reads is found, and not taken for dead.
    const state = await this.#storage.snapshot();
    const closed = (await readSequence(state, address)) > sequence || state.height >= timeoutHeight;
    return (await this.receipt(txHash)) ?? (closed ? 'dead' : 'open');
  }

  until(): Chain {
    return this;
  }
}
