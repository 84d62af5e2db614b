import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { allPassed, type Check } from './checks.js';
import { DEFAULT_WINDOW_MS, type Prover } from './requests.js';
import { notRequired, type Requirements } from './requirements.js';

export interface Provenance {
  readonly provider: Prover;
  /** Some part of it rests on the sandbox, so it is a rehearsal. */
  readonly sandbox: boolean;
}

/** What a flow found out, before it is summed up. */
export interface Findings {
  readonly checks: readonly Check[];
  /** Only once it is proved. */
  readonly address?: string;
  readonly requirements?: Requirements;
  readonly notChecked?: readonly string[];
  readonly pending?: boolean;
  readonly session?: string;
  readonly attestations?: { readonly verified: false; readonly value: unknown }[];
}

export interface Verdict extends Provenance, Omit<Findings, 'requirements'> {
  readonly verified: boolean;
  readonly checks: Check[];
  readonly notChecked: string[];
}

export function verdictOf(context: Context, prover: Prover, { requirements, ...findings }: Findings): Verdict {
  const { address, checks, attestations } = findings;
  const notChecked = [
    ...(address ? notRequired(requirements ?? {}) : ['ownership, claims and lists: no address was proved']),
    ...(attestations ? ['attestations: they are passed on unverified'] : []),
    ...(findings.notChecked ?? []),
  ];
  const verified = address !== undefined && allPassed(checks);
  return { verified, ...findings, checks: [...checks], notChecked, ...provenanceOf(context, prover, requirements) };
}

/** Says in the data, and again in a warning, when a sign-in is not the real thing. */
export function provenanceOf({ settings, warn }: Context, provider: Prover, requirements?: Requirements): Provenance {
  const playTokens = settings.network === 'sandbox' && requirements?.ownership !== undefined;
  if (provider === 'sandbox') {
    const unused = settings.siwbbClientId
      ? ' SIWBB_CLIENT_ID is not used here unless BITBADGES_API_URL is set too.'
      : '';
    const message = `This is a sandbox sign-in: anyone can be any address. Never grant real access on it.${unused}`;
    warn({ code: 'sandbox_sign_in', message });
  } else if (playTokens) {
    const message = 'Ownership is read from the sandbox, where tokens are free. Never grant real access on it.';
    warn({ code: 'sandbox_ownership', message });
  }
  return { provider, sandbox: provider === 'hosted' ? playTokens : settings.network === 'sandbox' };
}

/** How old a code or a signed message may be; 0 for any age. One that was fixed at the start can only be narrowed. */
export function windowOf(fixed: number | undefined, asked: number | undefined): number {
  if (fixed && asked !== undefined && (asked === 0 || asked > fixed)) {
    const cause = `it was fixed at ${fixed} when this sign-in started.`;
    throw invalidInput('issuedAtTimeWindowMs', cause, 'Leave it out, or give a shorter one.');
  }
  return asked ?? fixed ?? DEFAULT_WINDOW_MS;
}
