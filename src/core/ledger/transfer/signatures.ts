import { secp256k1 } from '@noble/curves/secp256k1.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { COSTS, type Effort } from '../effort.js';

/** Whether a hex signature is an Ethereum account's EIP-191 signature of some text. */
export function isSignedBy(signer: string, text: string, signature: string, effort: Effort): boolean {
  const [, body, v] = /^(?:0x)?([0-9a-f]{128})(00|01|1b|1c)$/i.exec(signature) ?? [];
  if (!body || !v) return false;
  effort.spend(COSTS.signature);
  const digest = keccak_256(Buffer.from(`\x19Ethereum Signed Message:\n${Buffer.byteLength(text)}${text}`));
  try {
    const key = secp256k1.Signature.fromBytes(Buffer.from(body, 'hex'))
      .addRecoveryBit(Number.parseInt(v, 16) % 27)
      .recoverPublicKey(digest)
      .toBytes(false);
    const recovered = Buffer.from(keccak_256(key.subarray(1))).toString('hex');
    // The chain reads the signer loosely: in any case, with or without 0x, and by its last 20 bytes.
    return recovered.slice(-40) === signer.replace(/^0x/i, '').toLowerCase().padStart(40, '0').slice(-40);
  } catch {
    // Its numbers are no point of the curve.
    return false;
  }
}
