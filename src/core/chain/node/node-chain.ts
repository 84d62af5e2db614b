import type { comet38 } from '@cosmjs/tendermint-rpc';
import { BadgesmithError } from '../../errors.js';
import type { Table, TableKeys, TableValue } from '../../ledger/tables.js';
import { NETWORKS } from '../../protocol/networks.js';
import { decodeTransaction } from '../../signing/transaction.js';
import { quote } from '../../text/quote.js';
import {
  type Chain,
  type ChainError,
  type ChainIdentity,
  type Fate,
  type FeeRules,
  type GasEstimate,
  isSdkError,
  type KnownHoldings,
  type Receipt,
  SDK_CODES,
  type SignerState,
  type Trail,
} from '../chain.js';
import { readSigner } from './accounts.js';
import { NOT_SERVED, NodeClient, tidyLog } from './client.js';
import { priceDemanded, readFeeRules, simulateOn } from './gas.js';
import { indexedReceipt, traceOn } from './receipts.js';
import { readTable } from './tables.js';
import { type Endpoint, nodeHost, RpcError } from './transport.js';
import { textAt } from './wire.js';

/** What the process has learnt of its node, shared by every call. */
interface Memory {
  isRightChain: boolean;
  /** The price of its last refusal for too low a fee. */
  demanded?: FeeRules;
}

export function openNode(services: Pick<Endpoint, 'settings' | 'fetch' | 'now'>, network: Endpoint['network']): Chain {
  const { settings, fetch, now } = services;
  return new NodeChain({ settings, fetch, now, network, deadline: Number.POSITIVE_INFINITY }, { isRightChain: false });
}

/** A BitBadges node, through its CometBFT RPC alone. */
class NodeChain implements Chain {
  readonly #endpoint: Endpoint;
  readonly #memory: Memory;
  readonly #node: NodeClient;

  constructor(endpoint: Endpoint, memory: Memory) {
    this.#endpoint = endpoint;
    this.#memory = memory;
    this.#node = new NodeClient(endpoint);
  }

  async identity(): Promise<ChainIdentity> {
    const { nodeInfo, syncInfo } = await this.#status();
    const { network } = this.#endpoint;
    // A development chain is often wiped and started again under the same id. Its first block tells which life this is.
    const first = network === 'local' && syncInfo.earliestBlockHeight === 1 ? syncInfo.earliestBlockHash : undefined;
    const life = first ? [Buffer.from(first).toString('hex', 0, 8)] : [];
    return { chainId: nodeInfo.network, scope: [network, nodeInfo.network, ...life].join('-') };
  }

  /** The latest block's, which is also the time at which the node simulates. */
  async now(): Promise<bigint> {
    return BigInt((await this.#status()).syncInfo.latestBlockTime.getTime());
  }

  async height(): Promise<bigint> {
    return BigInt((await this.#status()).syncInfo.latestBlockHeight);
  }

  async release(): Promise<string | undefined> {
    const path = '/cosmos.base.tendermint.v1beta1.Service/GetNodeInfo';
    const version = await this.#node.find(path, new Uint8Array(), textAt(2, 3), NOT_SERVED);
    return /^v?\d[\w.+-]{0,40}$/.test(version ?? '') ? version : undefined;
  }

  async read<T extends Table>(table: T, key: TableKeys[T]): Promise<TableValue<T> | undefined> {
    if (!this.#memory.isRightChain) await this.#status();
    return readTable(this.#node, table, key);
  }

  async holdings(): Promise<KnownHoldings> {
    return { rows: [], complete: false };
  }

  async signerState(address: string): Promise<SignerState | undefined> {
    return (await readSigner(this.#node, address))?.value;
  }

  async feeRules(): Promise<FeeRules> {
    const [told, { demanded }] = [await readFeeRules(this.#node), this.#memory];
    const isStricter =
      demanded?.denom === told.denom ? demanded.scaledPrice > told.scaledPrice : told.scaledPrice === 0n;
    return demanded && isStricter ? demanded : told;
  }

  estimateGas(transaction: Uint8Array): Promise<GasEstimate> {
    return simulateOn(this.#node, transaction);
  }

  async broadcast(tx: Uint8Array): Promise<ChainError | undefined> {
    const {
      code,
      codespace = '',
      log = '',
    } = await this.#node.call((comet) => comet.broadcastTxSync({ tx })).catch(asCheckResult);
    const refusal = { code, codespace, message: tidyLog(log) };
    if (code === 0 || isSdkError(refusal, 'alreadyInMempool')) return undefined;
    if (isSdkError(refusal, 'feeTooLow')) this.#memory.demanded = priceDemanded(log, decodeTransaction(tx).gas);
    return refusal;
  }

  receipt(txHash: string): Promise<Receipt | undefined> {
    return indexedReceipt(this.#node, txHash);
  }

  trace(trail: Trail): Promise<Fate> {
    return traceOn(this.#node, trail);
  }

  until(deadline: number): Chain {
    return new NodeChain({ ...this.#endpoint, deadline }, this.#memory);
  }

  async #status(): Promise<comet38.StatusResponse> {
    const status = await this.#node.call((comet) => comet.status());
    const { network, settings } = this.#endpoint;
    const expected = (network === 'local' && settings.localChainId) || NETWORKS[network].chainId;
    const node = `The node at ${nodeHost(this.#endpoint)}`;
    this.#memory.isRightChain = status.nodeInfo.network === expected;
    if (!this.#memory.isRightChain) {
      const message = `${node} has the chain id ${quote(status.nodeInfo.network)}, but ${network} has ${quote(expected)}.`;
      const own =
        network === 'local' ? ' For a development chain with an id of its own, set BADGESMITH_LOCAL_CHAIN_ID.' : '';
      throw new BadgesmithError('wrong_chain', message, {
        hint: `Check BADGESMITH_NETWORK and BADGESMITH_RPC_URL.${own}`,
      });
    }
    if (!status.syncInfo.catchingUp) return status;
    throw new BadgesmithError('node_syncing', `${node} is still catching up, so what it says is out of date.`, {
      hint: 'Wait for it, or name another node in BADGESMITH_RPC_URL.',
    });
  }
}

/** The mempool answers with an RPC error where the application would answer with a code. */
function asCheckResult(error: unknown): { code: number; codespace: string; log: string } {
  const known = [
    [/already exists in cache/, SDK_CODES.alreadyInMempool],
    [/mempool is full/, SDK_CODES.mempoolFull],
    [/too large/, SDK_CODES.tooLarge],
  ] as const;
  const code = error instanceof RpcError && known.find(([text]) => text.test(error.detail))?.[1];
  if (!code) throw error;
  return { code, codespace: 'sdk', log: error.detail };
}
