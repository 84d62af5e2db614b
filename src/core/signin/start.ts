import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { sha256 } from '../protocol/hash.js';
import { type Attempt, Attempts } from './attempts.js';
import { composeMessage, expectedDomain } from './message/text.js';
import { readCondition } from './ownership/read.js';
import { DAY_MS, randomHex } from './passing-records.js';
import { appOf, hostedAuthorizeUrl } from './provider.js';
import { openRealm, type Realm } from './realm.js';
import { assertOwnRedirectUri, chosenRedirectUri } from './redirect-uri.js';
import type { StartRequest } from './requests.js';
import type { Requirements } from './requirements.js';
import { type Provenance, provenanceOf } from './verdict.js';
import { awaitCallbackAt, pagesRoot } from './web/listener.js';
import { AUTHORIZE_PATH, CALLBACK_PATH } from './web/routes.js';

const DEFAULT_LIFE_MS = 600_000;
const LONGEST_LIFE_MS = 30 * DAY_MS;

export interface Started extends Provenance {
  readonly state: string;
  readonly expiresAt: string;
  readonly url?: string;
  readonly redirectUri?: string;
  /** The URL as a QR code, in text. */
  readonly qr?: string;
  readonly message?: string;
  readonly next: string;
}

/** What one flow adds to the stored attempt and to the answer. */
interface Opening {
  readonly kept: Pick<Attempt, 'redirectUri' | 'codeVerifier' | 'domain'>;
  readonly shown: Pick<Started, 'url' | 'redirectUri' | 'qr' | 'message' | 'next'>;
}

interface Plan extends Pick<Attempt, 'flow' | 'scopes'> {
  readonly realm: Realm;
  readonly state: string;
  readonly lifeMs: number;
}

const ONLY_IN: Readonly<Partial<Record<keyof StartRequest, readonly Attempt['flow'][]>>> = {
  redirectUri: ['redirect'],
  scopes: ['redirect', 'qr'],
  address: ['message'],
  domain: ['message'],
};

export async function startSignIn(context: Context, request: StartRequest): Promise<Started> {
  const flow = flowOf(request);
  const requirements = requirementsOf(request, context);
  const lifeMs = Number(request.expiresIn ?? DEFAULT_LIFE_MS);
  if (lifeMs > LONGEST_LIFE_MS) throw invalidInput('expiresIn', 'it is longer than 30 days.', 'Give a shorter time.');

  const realm = await openRealm(context);
  const [state, scopes] = [randomHex(context, 16), [...new Set(request.scopes?.flat())]];
  const open = flow === 'message' ? openWithMessage : openWithProvider;
  const { kept, shown } = await open(context, request, { realm, flow, state, scopes, lifeMs });
  const expiresAt = realm.now + lifeMs;
  const { issuedAtTimeWindowMs } = request;
  const attempt = { tenant: context.tenant, flow, expiresAt, requirements, scopes, issuedAtTimeWindowMs, ...kept };
  await new Attempts(context, realm).save(state, attempt);
  const provenance = provenanceOf(context, flow === 'message' ? 'signature' : realm.provider, requirements);
  return { ...shown, state, expiresAt: new Date(expiresAt).toISOString(), ...provenance };
}

function flowOf(request: StartRequest): Attempt['flow'] {
  const flow = request.flow ?? 'redirect';
  for (const [name, flows] of Object.entries(ONLY_IN)) {
    if (flows.includes(flow) || request[name as keyof StartRequest] === undefined) continue;
    throw invalidInput(name, `the ${flow} flow has no use for it.`, `Leave it out, or set flow to "${flows[0]}".`);
  }
  return flow;
}

function requirementsOf(request: StartRequest, { settings, warn }: Context): Requirements {
  const { ownership, claims, allow, deny, oneUsePerToken, event } = request;
  if (ownership !== undefined) readCondition(ownership, 'ownership');
  if (allow?.length === 0) throw invalidInput('allow', 'an empty list admits nobody.', 'Leave it out to admit anyone.');
  if (oneUsePerToken && ownership === undefined) {
    throw invalidInput('oneUsePerToken', 'no token is required, so none can be used up.', 'Give ownership too.');
  }
  if (event && !oneUsePerToken) throw invalidInput('event', 'it only counts uses.', 'Set oneUsePerToken to true.');
  if (claims?.length && settings.network === 'sandbox' && !settings.apiUrl) {
    const message = 'Claims live in the hosted API, so this sign-in will fail unless BITBADGES_API_URL is set.';
    warn({ code: 'claims_offline', message });
  }
  return { ownership, claims, allow, deny, oneUseAt: oneUsePerToken ? (event ?? 'default') : undefined };
}

async function openWithMessage(context: Context, request: StartRequest, { state, lifeMs }: Plan): Promise<Opening> {
  if (!request.address)
    throw invalidInput('address', 'the message must name its signer.', 'Give a bb1… or 0x… address.');
  const domain = expectedDomain(context.settings, request.domain);
  const message = composeMessage(context, { domain, address: request.address, nonce: state, lifeMs });
  const next = 'Have the wallet sign this text unchanged, then call siwbb_verify with message and signature.';
  return { kept: { domain }, shown: { message, next } };
}

async function openWithProvider(context: Context, request: StartRequest, plan: Plan): Promise<Opening> {
  const { realm, flow, state, scopes, lifeMs } = plan;
  const { clientId } = appOf(context.settings);
  const redirectUri = flow === 'redirect' ? await redirectUriFor(context, request, plan) : undefined;
  const codeVerifier = Buffer.from(context.randomBytes(32)).toString('base64url');
  const query = new URLSearchParams({
    response_type: 'code',
    client_id: clientId,
    ...(redirectUri && { redirect_uri: redirectUri }),
    state,
    ...(scopes.length > 0 && { scope: scopes.join(',') }),
    ...(request.claims?.[0] && { claimId: request.claims[0] }),
    code_challenge: sha256(codeVerifier).toString('base64url'),
    code_challenge_method: 'S256',
  });
  const page =
    realm.provider === 'hosted'
      ? hostedAuthorizeUrl(context.settings)
      : (await pagesRoot(context, lifeMs)) + AUTHORIZE_PATH;
  const url = `${page}?${query}`;
  const kept = { redirectUri, codeVerifier };
  if (flow === 'redirect') {
    const next = 'Have the user open url. Then call siwbb_verify with state, or with the callbackUrl they land on.';
    return { kept, shown: { url, redirectUri, next } };
  }
  if (scopes.length > 0)
    context.warn({ code: 'scopes_in_person', message: 'BitBadges may refuse scopes in this flow.' });
  const qr = (await import('uqr')).renderUnicodeCompact(url);
  const next = 'The user opens url and is shown a QR code. Scan it, then call siwbb_verify with that code and state.';
  return { kept, shown: { url, qr, next } };
}

async function redirectUriFor(context: Context, request: StartRequest, { realm, lifeMs }: Plan): Promise<string> {
  const chosen = chosenRedirectUri(context.settings, request.redirectUri);
  if (chosen) {
    await awaitCallbackAt(context, chosen, lifeMs);
    return chosen;
  }
  const own = (await pagesRoot(context, lifeMs)) + CALLBACK_PATH;
  assertOwnRedirectUri(own);
  if (realm.provider === 'hosted') {
    const message = `BitBadges returns only to a URI that the app has registered. Register ${own}, or set SIWBB_REDIRECT_URI.`;
    context.warn({ code: 'redirect_uri_unset', message });
  }
  return own;
}
