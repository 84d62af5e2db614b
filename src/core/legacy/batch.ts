import { BLOCK_GAS, withMargin } from '../signing/fees.js';
import type { Mint, Token } from './collection.js';

/** Fitted to a v33 node and rounded up. The chain reads the whole collection for each transfer and each recipient. */
const GAS = { byteWritten: 50, byteRead: 4, transfer: 20_000, recipient: 40_000 };

export function metadataBytesOf(tokens: readonly Pick<Token, 'metadata'>[]): number {
  return tokens.reduce((sum, { metadata }) => sum + Buffer.byteLength(metadata), 0);
}

/** How many of the mints, from the first, fit in a real block. The sandbox counts no gas, so it cannot tell. */
export function mintsThatFit(mints: readonly Mint[], collectionBytes: number, creates: boolean): number {
  const read = collectionBytes * GAS.byteRead;
  let gas = creates ? collectionBytes * GAS.byteWritten : 0;
  const firstOver = mints.findIndex(({ token }, index) => {
    gas += GAS.recipient + read + (token === mints[index - 1]?.token ? 0 : GAS.transfer + read);
    return withMargin(BigInt(gas)) > BLOCK_GAS;
  });
  return firstOver < 0 ? mints.length : firstOver;
}
