/** Claims wait in the store, with their secrets, so that those need never pass through a model. */
import { z } from 'zod';
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { fingerprint } from '../protocol/hash.js';
import { defineRecords } from '../store/records.js';
import { isJsonObject } from '../text/json.js';
import { quote } from '../text/quote.js';
import { apiFailure, apiRoot, requestApi } from './api.js';
import { Claim, type ClaimTerms, claimOf, codesOf } from './claim-terms.js';

const KeptClaim = z.object({
  /** A fingerprint of what was asked for, which tells a repeat from another claim with the same id. */
  terms: z.string(),
  claim: Claim,
  codes: z.array(z.string()),
  /** The APIs that have accepted it. */
  acceptedBy: z.array(z.string()),
});
export type KeptClaim = z.infer<typeof KeptClaim>;

const keptClaims = defineRecords({ kind: 'claims', format: 1, schema: KeptClaim });

/** Builds a claim and keeps it. The same id and terms give the same claim again, so codes that were handed out stay good. */
export function buildClaim(context: Context, claimId: string | undefined, terms: ClaimTerms): Promise<KeptClaim> {
  const randomHex = (bytes: number): string => Buffer.from(context.randomBytes(bytes)).toString('hex');
  const id = claimId ?? `claim-${randomHex(12)}`;
  const records = keptClaims(context.store, context.tenant);
  return records.withLock(id, async () => {
    const earlier = await records.get(id);
    if (earlier?.terms === fingerprint(terms)) return earlier;
    if (earlier) throw invalidInput('claimId', `${quote(id)} was built with other terms.`, 'Choose another id.');
    const seed = randomHex(32);
    const claim = claimOf(id, terms, seed);
    const kept = { terms: fingerprint(terms), claim, codes: codesOf(seed, terms.codes ?? 0), acceptedBy: [] };
    await records.put(id, kept);
    return kept;
  });
}

export async function loadClaim(context: Context, claimId: string): Promise<KeptClaim> {
  const kept = await keptClaims(context.store, context.tenant).get(claimId);
  if (kept) return kept;
  throw new BadgesmithError('not_found', `claimId: no claim ${quote(claimId)} was built here.`, {
    path: 'claimId',
    hint: 'Use the id that build_claim gave.',
  });
}

export function withoutSecrets(claim: Claim): Claim {
  const hidden = (params: object): Record<string, string> =>
    Object.fromEntries(Object.keys(params).map((key) => [key, '[hidden]']));
  return { ...claim, plugins: claim.plugins.map((each) => ({ ...each, privateParams: hidden(each.privateParams) })) };
}

/** Sends a built claim to the API as a signed-in user. One that this API has accepted is not sent again. */
export function createClaim(context: Context, claimId: string, accessToken: () => Promise<string>): Promise<void> {
  const records = keptClaims(context.store, context.tenant);
  return records.withLock(claimId, async () => {
    const kept = await loadClaim(context, claimId);
    const api = fingerprint(apiRoot(context.settings));
    if (kept.acceptedBy.includes(api)) return;
    const bearer = await accessToken();
    const reply = await requestApi(context, { path: '/claims', body: { claims: [kept.claim] }, bearer });
    if (reply.status < 300) return records.put(claimId, { ...kept, acceptedBy: [...kept.acceptedBy, api] });
    // A refusal may repeat what it was sent.
    const secrets = [bearer, ...kept.claim.plugins.flatMap(({ privateParams }) => textsIn(privateParams))];
    const said = isJsonObject(reply.body) ? reply.body.errorMessage : undefined;
    const errorMessage =
      typeof said === 'string' && secrets.reduce((clean, secret) => clean.replaceAll(secret, '[hidden]'), said);
    throw apiFailure({ status: reply.status, body: { errorMessage } });
  });
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return value ? [value] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
