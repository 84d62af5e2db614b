/** The provider's token routes. The sandbox answers in the same form, so one client serves both. */
import { z } from 'zod';
import type { Context } from '../context.js';
import { BadgesmithError, invalidSetting } from '../errors.js';
import { type ApiRequest, apiFailure, type HttpReply, requestApi, siteRoot } from '../indexer/api.js';
import { parseAddress } from '../protocol/addresses.js';
import { NETWORKS } from '../protocol/networks.js';
import { LAST_DATE } from '../protocol/time.js';
import type { Settings } from '../settings/index.js';
import { assertShallow, isJsonObject, type JsonObject } from '../text/json.js';
import { quote } from '../text/quote.js';
import { providerOf } from './realm.js';
import { answerAsProvider, SANDBOX_CLIENT_ID, SANDBOX_TOKEN_PREFIX } from './sandbox/token-endpoint.js';

export const Tokens = z.object({
  accessToken: z.string(),
  accessExpiresAt: z.number().optional(),
  refreshToken: z.string().optional(),
  refreshExpiresAt: z.number().optional(),
});
export type Tokens = z.infer<typeof Tokens>;

export interface Grant {
  readonly address: string;
  readonly tokens: Tokens | undefined;
  readonly attestations: readonly unknown[];
}

export interface CodeExchange {
  readonly code: string;
  readonly codeVerifier: string | undefined;
  readonly redirectUri: string | undefined;
  readonly issuedAtTimeWindowMs: number;
}

/** A reply, as it came and with every secret struck out. Only `clean` may be shown. */
interface Reply {
  readonly raw: JsonObject;
  readonly clean: JsonObject;
}

const SECRET_FIELDS = ['client_secret', 'code', 'code_verifier', 'token', 'access_token', 'refresh_token'];
const ATTESTATION_FIELDS = ['attestations', 'attestationsPresentations', 'attestationPresentations'];
const SHORTEST_SECRET = 4;

export function appOf(settings: Settings): { clientId: string; clientSecret?: string } {
  if (providerOf(settings) === 'sandbox') return { clientId: SANDBOX_CLIENT_ID };
  const { siwbbClientId: clientId, siwbbClientSecret: clientSecret } = settings;
  if (clientId && clientSecret) return { clientId, clientSecret };
  throw invalidSetting(
    clientId ? 'SIWBB_CLIENT_SECRET' : 'SIWBB_CLIENT_ID',
    'it is not set.',
    'Register an app at bitbadges.io/developer, and set SIWBB_CLIENT_ID, SIWBB_CLIENT_SECRET and SIWBB_REDIRECT_URI. The message flow needs no app.',
  );
}

export function hostedAuthorizeUrl(settings: Settings): string {
  const hasSite = settings.network !== 'sandbox' || settings.frontendUrl;
  return `${hasSite ? siteRoot(settings) : NETWORKS.mainnet.frontendUrl}/siwbb/authorize`;
}

export async function exchangeCode(context: Context, exchange: CodeExchange): Promise<Grant> {
  const { code, codeVerifier, redirectUri, issuedAtTimeWindowMs } = exchange;
  const grant = { grant_type: 'authorization_code', code, code_verifier: codeVerifier, redirect_uri: redirectUri };
  const reply = await requestTokens(context, { ...grant, options: { issuedAtTimeWindowMs } });
  assertVerified(reply);
  return grantOf(context, reply);
}

export async function exchangeRefreshToken(context: Context, tokens: Tokens, redirectUri?: string): Promise<Grant> {
  const grant = { grant_type: 'refresh_token', refresh_token: tokens.refreshToken, redirect_uri: redirectUri };
  const reply = await requestTokens(context, grant, tokens);
  // A refresh proves nothing anew, so it may come with no verdict. One that it has still counts.
  if (reply.raw.verificationResponse !== undefined) assertVerified(reply);
  return grantOf(context, reply);
}

/** The address for which the provider still takes these tokens, if any. */
export async function signedInAddress(context: Context, tokens: Tokens): Promise<string | undefined> {
  const { raw } = await post(context, { path: '/auth/status', body: {}, bearer: tokens.accessToken }, tokens);
  return raw.signedIn === true ? addressIn(raw) : undefined;
}

export async function revokeTokens(context: Context, tokens: Tokens): Promise<void> {
  const token = tokens.accessToken;
  await post(context, { path: '/siwbb/token/revoke', body: { token }, bearer: token }, tokens);
}

function requestTokens(context: Context, grant: JsonObject, held?: Tokens): Promise<Reply> {
  const { clientId, clientSecret } = appOf(context.settings);
  const body = { ...grant, client_id: clientId, client_secret: clientSecret };
  return post(context, { path: '/siwbb/token', body }, held);
}

async function post(context: Context, request: ApiRequest & { body: JsonObject }, held?: Tokens): Promise<Reply> {
  const inSandbox = providerOf(context.settings) === 'sandbox';
  const { status, body }: HttpReply = await (inSandbox ? answerAsProvider : requestApi)(context, request);
  const raw = isJsonObject(body) ? body : {};
  assertShallow(raw, "the provider's answer");
  const { siwbbClientSecret, apiKey } = context.settings;
  const exchanged = SECRET_FIELDS.flatMap((field) => [request.body[field], raw[field]]);
  const secrets = [...exchanged, held?.accessToken, held?.refreshToken, siwbbClientSecret, apiKey];
  // Before anything is quoted, because a secret that was cut short could no longer be found.
  const clean = withoutSecrets(raw, spellingsOf(secrets)) as JsonObject;
  if (status < 300) return { raw, clean };
  throw inSandbox ? refusal(`The sandbox refused: ${clean.errorMessage}`) : apiFailure({ status, body: clean });
}

function spellingsOf(secrets: readonly unknown[]): string[] {
  return secrets
    .filter((secret): secret is string => typeof secret === 'string' && secret.length >= SHORTEST_SECRET)
    .flatMap((secret) => [
      secret,
      JSON.stringify(secret).slice(1, -1),
      `${new URLSearchParams({ '': secret })}`.slice(1),
    ])
    .sort((a, b) => b.length - a.length);
}

function withoutSecrets(value: unknown, secrets: readonly string[]): unknown {
  if (typeof value === 'string') return secrets.reduce((text, secret) => text.replaceAll(secret, '[redacted]'), value);
  if (Array.isArray(value)) return value.map((item) => withoutSecrets(item, secrets));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(withoutSecrets(Object.entries(value), secrets) as [string, unknown][]);
}

function assertVerified({ clean: { verificationResponse: verdict } }: Reply): void {
  if (!isJsonObject(verdict)) throw refusal('The answer has no verificationResponse, so it proves nothing.');
  if (verdict.success === true) return;
  const reason = verdict.errorMessage ?? verdict.message;
  throw refusal(
    `The verificationResponse is not a success${typeof reason === 'string' ? `: ${quote(reason, 300)}` : ''}.`,
  );
}

function grantOf({ settings }: Context, { raw, clean }: Reply): Grant {
  const address = addressIn(raw);
  if (!address) throw refusal('The answer names no valid address.');
  const [accessToken, refreshToken] = [tokenIn(raw.access_token), tokenIn(raw.refresh_token)];
  if (providerOf(settings) === 'hosted' && accessToken?.startsWith(SANDBOX_TOKEN_PREFIX)) {
    throw refusal('BITBADGES_API_URL leads to a Badgesmith sandbox, whose sign-ins are not real.');
  }
  const expiries = {
    accessExpiresAt: timeIn(raw.access_token_expires_at),
    refreshExpiresAt: timeIn(raw.refresh_token_expires_at),
  };
  return {
    address,
    tokens: accessToken === undefined ? undefined : { accessToken, refreshToken, ...expiries },
    attestations: ATTESTATION_FIELDS.flatMap((field) => clean[field] ?? []),
  };
}

function addressIn({ bitbadgesAddress, address }: JsonObject): string | undefined {
  try {
    return parseAddress(String(bitbadgesAddress ?? address), 'address');
  } catch {
    return undefined;
  }
}

function tokenIn(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function timeIn(value: unknown): number | undefined {
  return /^\d+$/.test(String(value)) ? Math.min(Number(value), Number(LAST_DATE)) : undefined;
}

function refusal(message: string): BadgesmithError {
  return new BadgesmithError('not_authenticated', message, { hint: 'Start a new sign-in.' });
}
