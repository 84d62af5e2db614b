import { createBase58check } from '@scure/base';
import { invalidInput } from '../errors.js';
import { sha256 } from '../protocol/hash.js';

/** Those of BitClout's main and test networks. */
const PREFIXES = ['cd1400', '11c200'];
const PREFIX_BYTES = 3;

const base58check = createBase58check((bytes: Uint8Array) => sha256(bytes));

/** The compressed secp256k1 key inside a BitClout public key, or undefined for any other text. */
export function bitcloutKeyBytes(text: string): Uint8Array | undefined {
  if (!/^\w{54,55}$/.test(text)) return undefined;
  try {
    const bytes = Buffer.from(base58check.decode(text));
    const key = bytes.subarray(PREFIX_BYTES);
    return PREFIXES.includes(bytes.toString('hex', 0, PREFIX_BYTES)) && key.length === 33 ? key : undefined;
  } catch {
    return undefined;
  }
}

/** The text is never quoted: what is pasted here by mistake may be a seed phrase or a JWT. */
export function parseBitcloutKey(typed: string, path: string): string {
  if (bitcloutKeyBytes(typed.trim())) return typed.trim();
  throw invalidInput(
    path,
    'it is not a BitClout public key, or it fails its checksum.',
    'Copy the whole key, which has 55 characters and starts with BC1YL. A username will not do.',
  );
}
