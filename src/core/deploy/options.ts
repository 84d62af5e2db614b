/** How a deployment is to be signed. Tools and verbs give the same options, and the deployment keeps them. */
import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { invalidInput } from '../errors.js';
import { parseCount } from '../protocol/amounts.js';
import type { Settings } from '../settings/index.js';
import { listOf } from '../text/quote.js';

export const SIGNER_NAMES = ['key', 'burner', 'browser', 'keyring', 'payload'] as const;
export type SignerName = (typeof SIGNER_NAMES)[number];

export const DEFAULT_INDEXER_WAIT_MS = 30_000;

/** Stays text, because it is stored. */
const whole = field.parsedText((typed, path) => parseCount(typed, path, { allowZero: true }).toString());

export const SignerOptions = z.object({
  signer: z.enum(SIGNER_NAMES).optional(),
  manager: field.address.optional(),
  fee: whole.optional(),
  feeDenom: z.string().optional(),
  gas: whole.optional(),
  from: z.string().optional(),
  exec: z.boolean().optional(),
  binary: z.string().optional(),
  keyringBackend: z.string().optional(),
  keyringHome: z.string().optional(),
  publicKey: z.string().optional(),
  accountNumber: whole.optional(),
  sequence: whole.optional(),
  withEvmTx: z.boolean().optional(),
  noFetch: z.boolean().optional(),
  signOnly: z.boolean().optional(),
  message: z.string().min(1).optional(),
  expectedAddress: z.string().optional(),
  port: z.int().min(0).max(65_535).optional(),
  timeout: z.int().min(1).max(1800).optional(),
  fund: z.enum(['faucet', 'manual']).optional(),
  new: z.boolean().optional(),
  reuse: z.string().optional(),
});
export type SignerOptions = z.output<typeof SignerOptions>;

const PAYS_ITS_FEE = ['key', 'burner', 'keyring', 'payload'] as const;

const SIGNERS_OF: Readonly<Record<Exclude<keyof SignerOptions, 'signer' | 'manager'>, readonly SignerName[]>> = {
  fee: PAYS_ITS_FEE,
  feeDenom: PAYS_ITS_FEE,
  gas: PAYS_ITS_FEE,
  from: ['keyring', 'payload', 'browser'],
  exec: ['keyring'],
  binary: ['keyring'],
  keyringBackend: ['keyring'],
  keyringHome: ['keyring'],
  publicKey: ['payload'],
  accountNumber: ['payload'],
  sequence: ['payload'],
  withEvmTx: ['payload'],
  noFetch: ['payload'],
  signOnly: ['browser'],
  message: ['browser'],
  expectedAddress: ['browser'],
  port: ['browser'],
  timeout: ['browser'],
  fund: ['burner'],
  new: ['burner'],
  reuse: ['burner'],
};

export function signerName(options: SignerOptions): SignerName {
  return options.signer ?? 'key';
}

/** Whether the key is out of this process's reach, so that it learns of the transaction only by being told. */
export function signsOutside({ signer }: SignerOptions): boolean {
  return signer === 'browser' || signer === 'keyring' || signer === 'payload';
}

/** Mainnet has no faucet. */
export function fundingOf({ network }: Settings, { fund }: SignerOptions): 'faucet' | 'manual' {
  return fund ?? (network === 'mainnet' ? 'manual' : 'faucet');
}

/** To ignore such an option could do harm: `signOnly` without its signer would send with the configured key. */
export function assertOptionsFit(options: SignerOptions): void {
  const signer = signerName(options);
  for (const [name, signers] of Object.entries(SIGNERS_OF)) {
    const value = options[name as keyof SignerOptions];
    if (value === undefined || value === false || signers.includes(signer)) continue;
    const cause = `it belongs to the ${listOf(signers, 'or')} signer, and the signer is ${signer}.`;
    throw invalidInput(name, cause, 'Choose that signer, or leave it out.');
  }
}
