/** Finds a transaction on a node, or the proof that it is not there. */
import type { comet38 } from '@cosmjs/tendermint-rpc';
import { TxMsgData } from 'cosmjs-types/cosmos/base/abci/v1beta1/abci';
import { Tx } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { decode } from '../../protocol/codec/protobuf.js';
import { createsCollection, MESSAGE_TYPES, type Msg, messageTypeOf, schemaOf } from '../../protocol/messages.js';
import { smaller } from '../../protocol/ranges.js';
import type { Schema } from '../../protocol/schema/define.js';
import { transactionHash } from '../../signing/transaction.js';
import type { Fate, Receipt, Trail } from '../chain.js';
import { readSigner } from './accounts.js';
import { type NodeClient, tidyLog } from './client.js';
import { RpcError } from './transport.js';

/** As many as a node lists at once. */
const BLOCKS_A_PAGE = 20;

/** From the node's index, which lags behind its blocks and may be switched off. */
export async function indexedReceipt(node: NodeClient, txHash: string): Promise<Receipt | undefined> {
  try {
    return await node.call(async (comet) => {
      const { tx, height, result } = await comet.tx({ hash: Buffer.from(txHash, 'hex') });
      if (transactionHash(tx) !== txHash) throw new Error('The node gave another transaction.');
      return receiptOf(tx, height, result);
    });
  } catch (error) {
    if (error instanceof RpcError && /not found|indexing is disabled/.test(error.detail)) return undefined;
    throw error;
  }
}

/** Silence from the index proves nothing. Only the account's sequence and the blocks themselves do. */
export async function traceOn(node: NodeClient, trail: Trail): Promise<Fate> {
  const indexed = await indexedReceipt(node, trail.txHash);
  if (indexed) return indexed;
  // The sequence and its height come in one answer, so they agree even behind a load balancer.
  const signer = await readSigner(node, trail.address);
  if (!signer) return 'open';
  if (signer.value.sequence <= trail.sequence) return signer.height >= trail.timeoutHeight ? 'dead' : 'open';
  const [first, last] = [trail.signedAtHeight + 1n, smaller(signer.height, trail.timeoutHeight)];
  return node.call((comet) => searchBlocks(comet, trail.txHash, Number(first), Number(last)));
}

async function searchBlocks(comet: comet38.Comet38Client, txHash: string, first: number, last: number): Promise<Fate> {
  const { earliestBlockHeight = 1 } = (await comet.status()).syncInfo;
  for (let start = Math.max(first, earliestBlockHeight); start <= last; start += BLOCKS_A_PAGE) {
    const end = Math.min(start + BLOCKS_A_PAGE - 1, last);
    const { blockMetas } = await comet.blockchain(start, end);
    if (blockMetas.length !== end - start + 1) return 'open';
    const heights = blockMetas.flatMap(({ numTxs, header }) => (numTxs > 0 ? [header.height] : []));
    const receipts = await Promise.all(heights.toReversed().map((height) => receiptInBlock(comet, txHash, height)));
    const receipt = receipts.find(Boolean);
    if (receipt) return receipt;
  }
  return earliestBlockHeight > first ? 'untraceable' : 'dead';
}

async function receiptInBlock(
  comet: comet38.Comet38Client,
  txHash: string,
  height: number,
): Promise<Receipt | undefined> {
  const { txs } = (await comet.block(height)).block;
  const index = txs.findIndex((bytes) => transactionHash(bytes) === txHash);
  const bytes = txs[index];
  if (!bytes) return undefined;
  const result = (await comet.blockResults(height)).results[index];
  if (!result) throw new Error('The block has no result for one of its transactions.');
  return receiptOf(bytes, height, result);
}

function receiptOf(bytes: Uint8Array, height: number, result: comet38.TxData): Receipt {
  const { code, codespace = '', log = '', data = new Uint8Array() } = result;
  const found = { txHash: transactionHash(bytes), height: BigInt(height), bytes };
  return code === 0
    ? { ...found, ...idsOf(bytes, data) }
    : { ...found, error: { code, codespace, message: tidyLog(log) } };
}

function idsOf(bytes: Uint8Array, data: Uint8Array): Pick<Receipt, 'collectionId' | 'storeId'> {
  const { msgResponses } = TxMsgData.decode(data);
  const results = (Tx.decode(bytes).body?.messages ?? []).flatMap(({ typeUrl, value }, index) => {
    const [type, response] = [messageTypeOf(typeUrl), msgResponses[index]];
    if (!type || !response) return [];
    const msg = { type, value: decode(schemaOf(type), value, { skipUnknown: true }) } as Msg;
    const schema = MESSAGE_TYPES[type].response as Schema<{ collectionId?: bigint; storeId?: bigint }>;
    return [{ creates: createsCollection(msg), ...decode(schema, response.value, { skipUnknown: true }) }];
  });
  const collection = results.find(({ creates }) => creates) ?? results.find(({ collectionId }) => collectionId);
  return {
    collectionId: collection?.collectionId?.toString(),
    storeId: results.find(({ storeId }) => storeId)?.storeId?.toString(),
  };
}
