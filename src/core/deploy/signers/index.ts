import { type SignerName, type SignerOptions, signerName } from '../options.js';
import type { Signer } from './signer.js';

const SIGNERS: Readonly<Record<SignerName, () => Promise<{ signer: Signer }>>> = {
  key: () => import('./key.js'),
  burner: () => import('./burner.js'),
  browser: () => import('./browser.js'),
  keyring: () => import('./keyring.js'),
  payload: () => import('./payload.js'),
};

export async function signerFor(options: SignerOptions): Promise<Signer> {
  return (await SIGNERS[signerName(options)]()).signer;
}
