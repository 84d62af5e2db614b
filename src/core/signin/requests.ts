/** What the sign-in takes. It stands apart so that listing the tools loads nothing else of the sign-in. */
import { z } from 'zod';
import * as fields from '../arguments/fields.js';
import { invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import { suggest } from '../text/suggest.js';

export const FLOWS = ['redirect', 'qr', 'message'] as const;

/** Who proves the address: the sandbox's page, the BitBadges service, or the wallet's own signature. */
export const PROVERS = ['sandbox', 'hosted', 'signature'] as const;
export type Prover = (typeof PROVERS)[number];

/** How old a code or a signed message may be, unless the caller says otherwise. */
export const DEFAULT_WINDOW_MS = 600_000;

const MAX_CLAIMS = 20;

const SCOPES = [
  'report',
  'readProfile',
  'manageApplications',
  'manageClaims',
  'manageDeveloperApps',
  'manageDynamicStores',
  'manageUtilityPages',
  'approveSignInWithBitBadgesRequests',
  'readAuthenticationCodes',
  'deleteAuthenticationCodes',
  'readPrivateClaimData',
  'completeClaims',
];

function parseScopes(typed: string, path: string): string[] {
  return (typed.match(/[^,\s]+/g) ?? []).map((name) => {
    const scope = SCOPES.find((known) => known.toLowerCase() === name.toLowerCase());
    if (!scope) throw invalidInput(path, `${quote(name)} is not a scope.`, suggest(name, SCOPES));
    return scope;
  });
}

/** An id of dots alone would climb out of the route that it is put in. */
function parseClaimId(typed: string, path: string): string {
  if (/^(?!\.+$)[^\p{C}]{1,200}$/u.test(typed.trim())) return typed.trim();
  throw invalidInput(path, `${quote(typed)} is not a claim id.`, 'Copy the id from the claim.');
}

export const StartRequest = z.strictObject({
  ownership: fields.textOrObject.optional(),
  claims: z.array(fields.parsedText(parseClaimId)).max(MAX_CLAIMS).optional(),
  allow: fields.addresses.optional(),
  deny: fields.addresses.optional(),
  oneUsePerToken: z.boolean().optional(),
  event: z.string().trim().min(1).max(100).optional().describe('Uses are counted per event.'),
  scopes: z.array(fields.parsedText(parseScopes)).optional(),
  flow: z.enum(FLOWS).optional(),
  redirectUri: z.string().optional(),
  expiresIn: fields.duration.optional().describe('Default 10m.'),
  issuedAtTimeWindowMs: z.int().min(0).optional(),
  address: z.string().optional(),
  domain: z.string().optional(),
});
export type StartRequest = z.output<typeof StartRequest>;

export const VerifyRequest = z.strictObject({
  state: z.string().trim().optional(),
  code: z.string().optional(),
  callbackUrl: z.string().optional(),
  issuedAtTimeWindowMs: z.int().min(0).optional(),
  message: z.string().optional(),
  signature: z.string().optional(),
  publicKey: z.string().optional(),
  address: fields.address.optional(),
  domain: z.string().optional(),
  nonce: z.string().trim().optional(),
});
export type VerifyRequest = z.output<typeof VerifyRequest>;

export const SessionRequest = z.strictObject({
  session: z.string().trim(),
  action: z.enum(['status', 'refresh', 'revoke']).optional(),
});
export type SessionRequest = z.output<typeof SessionRequest>;
