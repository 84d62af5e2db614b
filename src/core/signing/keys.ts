/** Keys, their addresses and their signatures. Import it lazily: the curve is slow to load. */
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { HDKey } from '@scure/bip32';
import { entropyToMnemonic, mnemonicToSeedSync, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { invalidSetting } from '../errors.js';
import { addressFromBytes } from '../protocol/addresses.js';
import { sha256 } from '../protocol/hash.js';
import { DERIVATIONS, type Derivation, type KeyStyle } from './derivations.js';

export interface PublicKey {
  readonly style: KeyStyle;
  /** Compressed: 33 bytes. */
  readonly bytes: Uint8Array;
}

/** It keeps its secret in a closure, so that logging or serialising it shows nothing. */
export interface SigningKey {
  readonly address: string;
  readonly publicKey: PublicKey;
  /** Hashes the bytes as its style demands, and gives r and s. */
  sign(bytes: Uint8Array): Uint8Array;
}

export type Secret = { readonly mnemonic: string } | { readonly privateKey: string };

export interface DerivedAddress {
  readonly derivation: Derivation;
  readonly address: string;
  /** The wallets that give this address for the same secret. */
  readonly usedBy: string;
}

export function keyFromBytes(secret: Uint8Array, style: KeyStyle = 'cosmos'): SigningKey {
  const publicKey = { style, bytes: secp256k1.getPublicKey(secret, true) };
  return {
    address: addressOfKey(publicKey),
    publicKey,
    sign: (bytes) => secp256k1.sign(digest(style, bytes), secret, { prehash: false }),
  };
}

/** `name` is what errors call the secret; they never quote it. */
export function keyFromMnemonic(typed: string, derivation: Derivation = 'cosmos', name = 'mnemonic'): SigningKey {
  const { path, style } = DERIVATIONS[derivation];
  const { privateKey } = HDKey.fromMasterSeed(mnemonicToSeedSync(readMnemonic(typed, name))).derive(path);
  if (!privateKey) throw new Error('A key derived from a seed has no private part.');
  return keyFromBytes(privateKey, style);
}

export function keyFromHex(typed: string, derivation: Derivation = 'cosmos', name = 'privateKey'): SigningKey {
  const digits = typed.trim().replace(/^0x/i, '');
  const secret = Buffer.from(digits, 'hex');
  if (/^[\da-f]{64}$/i.test(digits) && secp256k1.utils.isValidSecretKey(secret)) {
    return keyFromBytes(secret, DERIVATIONS[derivation].style);
  }
  if (/^[a-z]+(?:\s+[a-z]+){11,}$/i.test(digits)) {
    throw invalidSetting(name, 'it holds words, not hex digits.', 'Put recovery words in BITBADGES_MNEMONIC.');
  }
  const cause = digits.length === 64 ? 'it is not a secp256k1 key in hex.' : `it has ${digits.length} characters.`;
  throw invalidSetting(name, cause, 'Give the private key as 64 hex digits, with or without 0x.');
}

export function keyFromSecret(secret: Secret, derivation: Derivation): SigningKey {
  return 'mnemonic' in secret
    ? keyFromMnemonic(secret.mnemonic, derivation, 'BITBADGES_MNEMONIC')
    : keyFromHex(secret.privateKey, derivation, 'BITBADGES_PRIVATE_KEY');
}

/** One secret gives unrelated addresses in different wallets. This lists them all. */
export function derivedAddresses(secret: Secret): DerivedAddress[] {
  // A private key has no path, so the derivations that differ by path alone are one.
  const derivations = (Object.keys(DERIVATIONS) as Derivation[]).filter(
    (derivation) => 'mnemonic' in secret || derivation !== 'cosmos-118',
  );
  return derivations.map((derivation) => ({
    derivation,
    address: keyFromSecret(secret, derivation).address,
    usedBy: DERIVATIONS[derivation].usedBy,
  }));
}

/** Twelve words from 16 random bytes, or 24 from 32. */
export function mnemonicFromEntropy(entropy: Uint8Array): string {
  return entropyToMnemonic(entropy, wordlist);
}

export function addressOfKey({ style, bytes }: PublicKey): string {
  if (style === 'cosmos') return addressFromBytes(ripemd160(sha256(bytes)));
  return addressFromBytes(keccak_256(secp256k1.Point.fromBytes(bytes).toBytes(false).subarray(1)).subarray(12));
}

export function verifySignature(key: PublicKey, bytes: Uint8Array, signature: Uint8Array): boolean {
  // Ethereum wallets append a recovery byte, which the chain ignores.
  const rs = key.style === 'ethereum' && signature.length === 65 ? signature.subarray(0, 64) : signature;
  return rs.length === 64 && secp256k1.verify(rs, digest(key.style, bytes), key.bytes, { prehash: false });
}

function digest(style: KeyStyle, bytes: Uint8Array): Uint8Array {
  return style === 'cosmos' ? sha256(bytes) : keccak_256(bytes);
}

/** Takes words as people paste them: in any case, on several lines, numbered or with commas. */
function readMnemonic(typed: string, name: string): string {
  if (/^(?:0x)?[\da-f]{64}$/i.test(typed.trim())) {
    throw invalidSetting(name, 'it holds hex digits, not words.', 'Put a private key in BITBADGES_PRIVATE_KEY.');
  }
  const words = typed.toLowerCase().match(/\p{L}+/gu) ?? [];
  const copyAgain = 'Copy all the recovery words again, in their order.';
  if (![12, 15, 18, 21, 24].includes(words.length)) {
    throw invalidSetting(name, `it has ${words.length} words, and a mnemonic has 12, 15, 18, 21 or 24.`, copyAgain);
  }
  const unknown = words.findIndex((word) => !wordlist.includes(word));
  if (unknown >= 0) throw invalidSetting(name, `word ${unknown + 1} is not an English recovery word.`, copyAgain);
  if (validateMnemonic(words.join(' '), wordlist)) return words.join(' ');
  throw invalidSetting(name, 'it fails its checksum, so a word is wrong or out of order.', copyAgain);
}
