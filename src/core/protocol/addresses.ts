import { keccak_256 } from '@noble/hashes/sha3.js';
import { bech32 } from '@scure/base';
import { BadgesmithError } from '../errors.js';
import { quote } from '../text/quote.js';
import { sha256 } from './hash.js';

const PREFIX = 'bb';
const LONGEST = 90;
const HEX_ADDRESS = /^0x[0-9a-f]{40}$/i;

/** The sender of new tokens. It is no address, though it stands where one does. */
export const MINT = 'Mint';
export const BURN_ADDRESS = 'bb1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqs7gvmv';
export const COMMUNITY_POOL_ADDRESS = 'bb1jv65s3grqf6v6jl3dp4t6c9t9rk99cd8yzv04w';
export const GOVERNANCE_ADDRESS = 'bb10d07y265gmmuvt4z0w9aw880jnsr700jelmk2z';

/** The builder agent's creator where none was given: a valid address with no key, which reads as a warning. */
export const STAND_IN_CREATOR = 'bb1replacemereplacemereplacemeqqqqqt0q579';

export function addressFromBytes(bytes: Uint8Array): string {
  return bech32.encode(PREFIX, bech32.toWords(bytes), LONGEST);
}

/** The bytes of a lower-case `bb1…` address, or undefined for anything else. */
export function addressBytes(address: string): Uint8Array | undefined {
  const decoded = address.startsWith(`${PREFIX}1`) ? bech32.decodeUnsafe(address, LONGEST) : undefined;
  const bytes = decoded && decoded.prefix === PREFIX ? bech32.fromWordsUnsafe(decoded.words) : undefined;
  return bytes && (bytes.length === 20 || bytes.length === 32) ? bytes : undefined;
}

const REMEMBERED = 100_000;
const knownGood = new Set<string>();

/** Whether text is an address in the one form that a message may hold. */
export function isAddress(text: string): boolean {
  if (knownGood.has(text)) return true;
  if (!addressBytes(text)) return false;
  // Checksums would otherwise be most of the cost of a long scenario.
  if (knownGood.size >= REMEMBERED) knownGood.clear();
  knownGood.add(text);
  return true;
}

/** The `0x…` form with its EIP-55 checksum. A derived address, of 32 bytes, has none. */
export function toHexAddress(address: string): string | undefined {
  const bytes = addressBytes(address);
  if (bytes?.length !== 20) return undefined;
  const digits = Buffer.from(bytes).toString('hex');
  const hash = Buffer.from(keccak_256(Buffer.from(digits))).toString('hex');
  return `0x${digits.replace(/[a-f]/g, (digit, at: number) => (hash.charAt(at) >= '8' ? digit.toUpperCase() : digit))}`;
}

/** Reads an address as a person types it, `bb1…` in either case or `0x…`, and gives the form for messages. */
export function parseAddress(typed: string, path: string): string {
  const address = canonicalAddress(typed.trim());
  if (address) return address;
  const { cause, fix } = addressFault(typed.trim());
  throw new BadgesmithError('invalid_address', `${path}: ${cause}`, { path, hint: fix });
}

/** Why text cannot stand as an address in a message. */
export function addressFault(text: string): { cause: string; fix: string } {
  const canonical = canonicalAddress(text.trim());
  const copyAgain = 'Copy the address again from its source; do not retype it.';
  if (canonical) return { cause: `${quote(text)} is not in lower-case bb1 form.`, fix: `Write ${canonical}.` };
  if (text === '') return { cause: 'the address is empty.', fix: 'Give a bb1… address.' };
  if (HEX_ADDRESS.test(text) || /^bb1\w{0,90}$/i.test(text)) {
    return { cause: `${quote(text)} fails its checksum, so it is mistyped or cut short.`, fix: copyAgain };
  }
  const foreign = bech32.decodeUnsafe(text, LONGEST);
  if (foreign) {
    return { cause: `${quote(text)} is an address of another chain.`, fix: 'Ask its owner for their bb1… address.' };
  }
  // What is pasted in an address's place by mistake may be a private key or a mnemonic.
  const shown = text.length <= 44 ? quote(text) : `the text of ${text.length} characters`;
  return { cause: `${shown} is not an address.`, fix: 'Give a bb1… address, or a 0x… address of 40 hex digits.' };
}

function canonicalAddress(text: string): string | undefined {
  if (HEX_ADDRESS.test(text)) {
    const digits = text.slice(2);
    const address = addressFromBytes(Buffer.from(digits, 'hex'));
    const hasChecksum = digits !== digits.toLowerCase() && digits !== digits.toUpperCase();
    return !hasChecksum || toHexAddress(address) === `0x${digits}` ? address : undefined;
  }
  return isAddress(text.toLowerCase()) ? text.toLowerCase() : undefined;
}

function derivedAddress(kind: number, key: string | Uint8Array): string {
  const parent = sha256(sha256('module'), 'tokenization', Uint8Array.of(0, kind));
  return addressFromBytes(sha256(sha256(parent), key));
}

/** Holds the coins behind every collection that this denom backs. A bank send to it is lost. */
export function backingAddress(denom: string): string {
  return derivedAddress(0x12, denom);
}

/** Takes the path's own denom, without `badges:<id>:`. */
export function wrapperAddress(pathDenom: string): string {
  return derivedAddress(0x0c, pathDenom);
}

export function mintEscrowAddress(collectionId: bigint): string {
  const key = Buffer.alloc(8);
  key.writeBigUInt64BE(collectionId);
  return derivedAddress(0x08, key);
}
