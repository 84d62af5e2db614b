import { secp256k1 } from '@noble/curves/secp256k1.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { invalidInput } from '../../errors.js';
import { addressOfKey, type PublicKey, verifySignature } from '../../signing/keys.js';
import { type Check, failed, passed } from '../checks.js';

export interface Signed {
  readonly message: string;
  readonly signature: string;
  readonly publicKey?: string | undefined;
}

/** Whether the key behind `address` signed the message. The length of a signature tells its kind. */
export function checkSignature({ message, signature, publicKey }: Signed, address: string): Check {
  const bytes = decode(signature, 'signature', [64, 65]);
  const standard = bytes.length === 65 ? 'EIP-191' : 'ADR-36';
  const key = bytes.length === 65 ? ethereumSigner(message, bytes) : cosmosSigner(message, bytes, address, publicKey);
  return key && addressOfKey(key) === address
    ? passed('signature', `The ${standard} signature is by the address that the message names.`)
    : failed('signature', `This is no ${standard} signature of this text by the address that it names.`);
}

function cosmosSigner(message: string, signature: Buffer, signer: string, publicKey?: string): PublicKey | undefined {
  if (!publicKey) throw invalidInput('publicKey', 'an ADR-36 signature needs it.', "Pass the wallet's pub_key.value.");
  const key = { style: 'cosmos', bytes: decode(publicKey, 'publicKey', [33]) } as const;
  // Amino JSON: the keys stand in alphabetical order.
  const document = JSON.stringify({
    account_number: '0',
    chain_id: '',
    fee: { amount: [], gas: '0' },
    memo: '',
    msgs: [{ type: 'sign/MsgSignData', value: { data: Buffer.from(message).toString('base64'), signer } }],
    sequence: '0',
  });
  return orUndefined(() => (verifySignature(key, Buffer.from(document), signature) ? key : undefined));
}

function ethereumSigner(message: string, signature: Buffer): PublicKey | undefined {
  const signed = Buffer.from(`\x19Ethereum Signed Message:\n${Buffer.byteLength(message)}${message}`);
  const v = signature.readUInt8(64);
  return orUndefined(() => {
    const recoverable = Uint8Array.of(v >= 27 ? v - 27 : v, ...signature.subarray(0, 64));
    const bytes = secp256k1.recoverPublicKey(recoverable, keccak_256(signed), { prehash: false });
    const key = { style: 'ethereum', bytes } as const;
    // Recovery also takes the mirrored signature, which anyone can make from the true one.
    return verifySignature(key, signed, signature) ? key : undefined;
  });
}

/** The curve library throws at numbers that are no point or scalar. They are just a wrong signature. */
function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function decode(typed: string, path: string, lengths: readonly number[]): Buffer {
  const text = typed.trim();
  const hex = /^(?:0x)?((?:[\da-f]{2})+)$/i.exec(text)?.[1];
  const bytes = hex ? Buffer.from(hex, 'hex') : Buffer.from(/^[\w+/-]+={0,2}$/.test(text) ? text : '', 'base64');
  if (lengths.includes(bytes.length)) return bytes;
  throw invalidInput(
    path,
    `it is not ${lengths.join(' or ')} bytes in base64 or hex.`,
    'Pass it as the wallet gave it.',
  );
}
