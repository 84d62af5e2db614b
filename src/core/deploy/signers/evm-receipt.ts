/** Finds a call to the precompile by its Ethereum hash, through the node's own index. */
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import type { comet38 } from '@cosmjs/tendermint-rpc';
import { TxMsgData } from 'cosmjs-types/cosmos/base/abci/v1beta1/abci';
import { Tx } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { Transaction } from 'micro-eth-signer';
import { NodeClient } from '../../chain/node/client.js';
import { RpcError } from '../../chain/node/transport.js';
import type { Context } from '../../context.js';
import { parseAddress } from '../../protocol/addresses.js';
import type { Msg } from '../../protocol/messages.js';
import { quote } from '../../text/quote.js';
import type { Landed } from './outside.js';
import { messagesInCall, PRECOMPILE_ADDRESS } from './precompile.js';

/** The field of `MsgEthereumTx` that holds the signed Ethereum transaction. */
const RAW_FIELD = 6;
/** The field of its response that holds what the call returned. */
const RETURNED_FIELD = 3;

export async function findEvmCall(context: Context, txHash: string): Promise<Landed | undefined> {
  const { network } = context.settings;
  if (network === 'sandbox') return undefined;
  const query = `ethereum_tx.ethereumTxHash='0x${txHash.toLowerCase()}'`;
  const found = await new NodeClient({ ...context, network })
    .call(async (comet) => (await comet.txSearch({ query })).txs[0])
    .catch((error: unknown) => {
      if (error instanceof RpcError && /indexing is disabled/.test(error.detail)) return undefined;
      throw error;
    });
  if (!found) return undefined;
  const { tx: bytes, height, result } = found;
  const failure = failureOf(result);
  return {
    txHash,
    bytes,
    height: BigInt(height),
    messages: callIn(bytes, txHash),
    collectionId: attributeOf(result, /^collection_?id$/i),
    storeId: attributeOf(result, /^store_?id$/i),
    error: failure === undefined ? undefined : { codespace: 'evm', code: result.code, message: quote(failure, 300) },
  };
}

/** The Cosmos transaction succeeds also when the call reverts, and when there is no precompile to answer it. */
function failureOf(result: comet38.TxData): string | undefined {
  if (result.code !== 0) return result.log ?? '';
  const { msgResponses } = TxMsgData.decode(result.data ?? new Uint8Array());
  const answered = msgResponses.some(({ value }) => bytesAt(value, RETURNED_FIELD).length > 0);
  return (
    attributeOf(result, /^ethereumTxFailed$/) ?? (answered ? undefined : 'the precompile is not active on this chain')
  );
}

function attributeOf({ events }: comet38.TxData, name: RegExp): string | undefined {
  const values = events.flatMap(({ attributes }) => attributes.filter(({ key }) => name.test(key)));
  return values.map(({ value }) => value.replaceAll('"', '')).find((value) => value !== '' && value !== '0');
}

/** None where it is anything but a readable call to the precompile. */
function callIn(bytes: Uint8Array, txHash: string): Msg[] {
  try {
    const calls = (Tx.decode(bytes).body?.messages ?? []).map(({ value }) =>
      Transaction.fromHex(Buffer.from(bytesAt(value, RAW_FIELD)).toString('hex')),
    );
    const call = calls.find(({ hash }) => hash.toUpperCase().endsWith(txHash));
    if (call?.raw.to.toLowerCase() !== PRECOMPILE_ADDRESS) return [];
    return messagesInCall(call.raw.data, parseAddress(call.sender, 'sender'));
  } catch {
    return [];
  }
}

function bytesAt(message: Uint8Array, field: number): Uint8Array {
  const reader = new BinaryReader(message);
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    if (number === field && type === WireType.LengthDelimited) return reader.bytes();
    reader.skip(type);
  }
  return new Uint8Array();
}
