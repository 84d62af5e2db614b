/** The sandbox's stand-in for the provider's token routes: one-use codes, PKCE, rotation and revocation. */
import { z } from 'zod';
import type { Services } from '../../context.js';
import type { ApiRequest, HttpReply } from '../../indexer/api.js';
import { fingerprint, sha256 } from '../../protocol/hash.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';
import { DAY_MS, definePassingRecords, randomHex } from '../passing-records.js';
import { openRealm, type Realm } from '../realm.js';
import { DEFAULT_WINDOW_MS } from '../requests.js';

export const SANDBOX_CLIENT_ID = 'badgesmith-sandbox';
export const SANDBOX_TOKEN_PREFIX = 'badgesmith-sandbox.';

const CODE_KEEP_MS = 31 * DAY_MS;
const ACCESS_MS = DAY_MS;
const REFRESH_MS = 60 * DAY_MS;

const Approval = z.object({
  address: z.string(),
  redirectUri: z.string().optional(),
  codeChallenge: z.string(),
  issuedAt: z.number(),
});
type Approval = z.infer<typeof Approval>;

const Pair = z.object({ address: z.string(), access: z.string(), refresh: z.string(), issuedAt: z.number() });
type Pair = z.infer<typeof Pair>;

const approvals = definePassingRecords('signin-sandbox-codes', Approval);
/** By the id that both tokens of a pair carry. */
const pairs = definePassingRecords('signin-sandbox-tokens', Pair);

const refuse = (errorMessage: string, status = 400): HttpReply => ({ status, body: { errorMessage } });

export async function issueCode(
  services: Services,
  realm: Realm,
  approval: Omit<Approval, 'issuedAt'>,
): Promise<string> {
  const code = randomHex(services, 32);
  await approvals(services, realm).put(fingerprint(code), { ...approval, issuedAt: realm.now }, CODE_KEEP_MS);
  return code;
}

export async function answerAsProvider(services: Services, { path, body, bearer }: ApiRequest): Promise<HttpReply> {
  const realm = await openRealm(services);
  const fields = isJsonObject(body) ? body : {};
  if (path === '/auth/status') return status(services, realm, bearer);
  if (path === '/siwbb/token/revoke') {
    return (await takePair(services, realm, 'access', fields.token))
      ? { status: 200, body: {} }
      : refuse('no such token.');
  }
  if (path !== '/siwbb/token') return refuse('no such route.', 404);
  if (fields.client_id !== SANDBOX_CLIENT_ID) return refuse(`client_id is not ${SANDBOX_CLIENT_ID}.`);
  if (fields.grant_type === 'authorization_code') return exchange(services, realm, fields);
  if (fields.grant_type !== 'refresh_token') return refuse('grant_type is not known.');
  const old = await takePair(services, realm, 'refresh', fields.refresh_token);
  if (!old || old.issuedAt + REFRESH_MS <= realm.now) return refuse('the refresh token is unknown, used or expired.');
  return { status: 200, body: await grant(services, realm, old.address) };
}

async function exchange(services: Services, realm: Realm, fields: JsonObject): Promise<HttpReply> {
  const [records, id] = [approvals(services, realm), fingerprint(String(fields.code))];
  const approval = await records.withLock(id, async () => {
    const found = await records.get(id);
    await records.remove(id);
    return found;
  });
  if (!approval) return refuse('the code is unknown or used.');
  if (sha256(String(fields.code_verifier)).toString('base64url') !== approval.codeChallenge) {
    return refuse('the code was issued for another sign-in (PKCE).');
  }
  if (fields.redirect_uri !== approval.redirectUri) return refuse('the code was issued for another redirect URI.');
  const asked = isJsonObject(fields.options) ? fields.options.issuedAtTimeWindowMs : undefined;
  const windowMs = typeof asked === 'number' ? asked : DEFAULT_WINDOW_MS;
  if (windowMs > 0 && realm.now - approval.issuedAt > windowMs) {
    return refuse('the code is older than issuedAtTimeWindowMs.', 401);
  }
  const body = { ...(await grant(services, realm, approval.address)), verificationResponse: { success: true } };
  return { status: 200, body };
}

async function grant(services: Services, realm: Realm, address: string): Promise<JsonObject> {
  const id = randomHex(services, 12);
  const newToken = (): string => `${SANDBOX_TOKEN_PREFIX}${id}.${randomHex(services, 16)}`;
  const [access, refresh] = [newToken(), newToken()];
  const pair = { address, access: fingerprint(access), refresh: fingerprint(refresh), issuedAt: realm.now };
  await pairs(services, realm).put(id, pair, REFRESH_MS);
  return {
    ...identity(address),
    token_type: 'Bearer',
    access_token: access,
    access_token_expires_at: `${realm.now + ACCESS_MS}`,
    refresh_token: refresh,
    refresh_token_expires_at: `${realm.now + REFRESH_MS}`,
  };
}

async function status(services: Services, realm: Realm, token: string | undefined): Promise<HttpReply> {
  const pair = await pairs(services, realm).get(pairId(token));
  const signedIn = pair?.access === fingerprint(String(token)) && realm.now < pair.issuedAt + ACCESS_MS;
  return { status: 200, body: { signedIn, ...identity(signedIn ? pair.address : '') } };
}

/** Ends the pair to which a token belongs. */
function takePair(
  services: Services,
  realm: Realm,
  kind: 'access' | 'refresh',
  token: unknown,
): Promise<Pair | undefined> {
  const [records, id] = [pairs(services, realm), pairId(token)];
  return records.withLock(id, async () => {
    const pair = await records.get(id);
    if (pair?.[kind] !== fingerprint(String(token))) return undefined;
    await records.remove(id);
    return pair;
  });
}

const pairId = (token: unknown): string => String(token).split('.')[1] ?? '';

const identity = (address: string): JsonObject => ({
  address,
  bitbadgesAddress: address,
  chain: 'Cosmos',
  sandbox: true,
});
