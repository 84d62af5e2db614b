/** Finds a call to the precompile by its Ethereum hash, through the node's own index. */
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import type { comet38 } from '@cosmjs/tendermint-rpc';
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
  // A call that reverts is still a Cosmos transaction that succeeded.
  const failure = result.code === 0 ? attributeOf(result, /^ethereumTxFailed$/) : (result.log ?? '');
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

function attributeOf({ events }: comet38.TxData, name: RegExp): string | undefined {
  const values = events.flatMap(({ attributes }) => attributes.filter(({ key }) => name.test(key)));
  return values.map(({ value }) => value.replaceAll('"', '')).find((value) => value !== '' && value !== '0');
}

/** None where it is anything but a readable call to the precompile. */
function callIn(bytes: Uint8Array, txHash: string): Msg[] {
  try {
    const calls = (Tx.decode(bytes).body?.messages ?? []).map(({ value }) => Transaction.fromHex(rawOf(value)));
    const call = calls.find(({ hash }) => hash.toUpperCase().endsWith(txHash));
    if (call?.raw.to.toLowerCase() !== PRECOMPILE_ADDRESS) return [];
    return messagesInCall(call.raw.data, parseAddress(call.sender, 'sender'));
  } catch {
    return [];
  }
}

function rawOf(message: Uint8Array): string {
  const reader = new BinaryReader(message);
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    if (number === RAW_FIELD && type === WireType.LengthDelimited) return Buffer.from(reader.bytes()).toString('hex');
    reader.skip(type);
  }
  return '';
}
