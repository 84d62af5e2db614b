/** A Cosmos transaction's bytes: what is signed, what is sent, and the way back. */
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { PubKey } from 'cosmjs-types/cosmos/crypto/secp256k1/keys';
import { SignMode } from 'cosmjs-types/cosmos/tx/signing/v1beta1/signing';
import { AuthInfo, TxBody, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { BadgesmithError } from '../errors.js';
import { decodeMessage, type EncodedMessage, encodeMessage } from '../protocol/codec/protobuf.js';
import { sha256 } from '../protocol/hash.js';
import type { Msg } from '../protocol/messages.js';
import type { Coin } from '../protocol/schema/index.js';
import type { KeyStyle } from './derivations.js';
import type { PublicKey, SigningKey } from './keys.js';

export interface TransactionPlan {
  readonly messages: readonly Msg[];
  readonly sequence: bigint;
  readonly gas: bigint;
  readonly fee?: Coin;
  readonly memo?: string;
  /** The last height at which it may land; none by default. */
  readonly timeoutHeight?: bigint;
  /** A simulation needs none. */
  readonly publicKey?: PublicKey;
}

export interface UnsignedTransaction {
  readonly bodyBytes: Uint8Array;
  readonly authInfoBytes: Uint8Array;
}

/** What a signature binds besides the transaction. */
export interface SignatureScope {
  readonly chainId: string;
  readonly accountNumber: bigint;
}

/** The key, sequence and signature are those of the first signer. */
export interface DecodedTransaction extends TransactionPlan, UnsignedTransaction {
  readonly memo: string;
  readonly timeoutHeight: bigint;
  readonly signature: Uint8Array;
}

const KEY_TYPES: Readonly<Record<KeyStyle, string>> = {
  cosmos: '/cosmos.crypto.secp256k1.PubKey',
  ethereum: '/cosmos.evm.crypto.v1.ethsecp256k1.PubKey',
};
const LEGACY_ETHEREUM_KEY_TYPE = '/ethereum.PubKey';

/** For direct signing. */
export function buildTransaction(plan: TransactionPlan): UnsignedTransaction {
  const { messages, memo, timeoutHeight, publicKey, sequence, gas, fee } = plan;
  const body = TxBody.fromPartial({ messages: messages.map(encodeMessage), memo, timeoutHeight });
  const authInfo = AuthInfo.fromPartial({
    signerInfos: [
      {
        publicKey: publicKey && encodePublicKey(publicKey),
        modeInfo: { single: { mode: SignMode.SIGN_MODE_DIRECT } },
        sequence,
      },
    ],
    fee: { gasLimit: gas, amount: fee?.amount ? [{ denom: fee.denom, amount: fee.amount.toString() }] : [] },
  });
  return { bodyBytes: TxBody.encode(body).finish(), authInfoBytes: AuthInfo.encode(authInfo).finish() };
}

export function signDocBytes({ bodyBytes, authInfoBytes }: UnsignedTransaction, scope: SignatureScope): Uint8Array {
  // Not cosmjs-types' SignDoc: it writes numbers from 2^31 to 2^32 wrongly, and account numbers come from a hash.
  const writer = new BinaryWriter();
  writer.tag(1, WireType.LengthDelimited).bytes(bodyBytes);
  writer.tag(2, WireType.LengthDelimited).bytes(authInfoBytes);
  writer.tag(3, WireType.LengthDelimited).string(scope.chainId);
  if (scope.accountNumber > 0n) writer.tag(4, WireType.Varint).uint64(scope.accountNumber);
  return writer.finish();
}

/** The `TxRaw` that a node takes. */
export function transactionBytes({ bodyBytes, authInfoBytes }: UnsignedTransaction, signature: Uint8Array): Uint8Array {
  return TxRaw.encode({ bodyBytes, authInfoBytes, signatures: [signature] }).finish();
}

export function signTransaction(plan: TransactionPlan, key: SigningKey, scope: SignatureScope): Uint8Array {
  const unsigned = buildTransaction({ ...plan, publicKey: key.publicKey });
  return transactionBytes(unsigned, key.sign(signDocBytes(unsigned, scope)));
}

/** In upper-case hex, as nodes show it. */
export function transactionHash(bytes: Uint8Array): string {
  return sha256(bytes).toString('hex').toUpperCase();
}

/** Throws `undecodable` for anything but a transaction of token messages and bank sends. */
export function decodeTransaction(bytes: Uint8Array): DecodedTransaction {
  try {
    const { bodyBytes, authInfoBytes, signatures } = TxRaw.decode(bytes);
    const { messages, memo, timeoutHeight } = TxBody.decode(bodyBytes);
    const { signerInfos, fee } = AuthInfo.decode(authInfoBytes);
    const [signer, coin] = [signerInfos[0], fee?.amount[0]];
    return {
      bodyBytes,
      authInfoBytes,
      messages: messages.map(decodeMessage),
      memo,
      timeoutHeight,
      sequence: signer?.sequence ?? 0n,
      publicKey: signer?.publicKey && decodePublicKey(signer.publicKey),
      gas: fee?.gasLimit ?? 0n,
      fee: coin && { denom: coin.denom, amount: BigInt(coin.amount) },
      signature: signatures[0] ?? new Uint8Array(),
    };
  } catch (cause) {
    if (cause instanceof BadgesmithError) throw cause;
    const hint = 'Give a whole signed transaction, a protobuf TxRaw.';
    throw new BadgesmithError('undecodable', 'The bytes are not a Cosmos transaction.', { cause, hint });
  }
}

function encodePublicKey({ style, bytes }: PublicKey): EncodedMessage {
  return { typeUrl: KEY_TYPES[style], value: PubKey.encode({ key: bytes }).finish() };
}

export function decodePublicKey({ typeUrl, value }: EncodedMessage): PublicKey | undefined {
  if (![...Object.values(KEY_TYPES), LEGACY_ETHEREUM_KEY_TYPE].includes(typeUrl)) return undefined;
  return { style: typeUrl === KEY_TYPES.cosmos ? 'cosmos' : 'ethereum', bytes: PubKey.decode(value).key };
}
