import type { SignerOptions } from '../options.js';
import type { Signer } from './signer.js';

export async function signerFor(_options: SignerOptions): Promise<Signer> {
  return (await import('./key.js')).keySigner;
}
