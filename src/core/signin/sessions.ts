/** The tokens of a verified sign-in. They never leave the store: callers hold a handle. */
import { z } from 'zod';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { DAY_MS, definePassingRecords, randomHex } from './passing-records.js';
import { exchangeRefreshToken, revokeTokens, signedInAddress, Tokens } from './provider.js';
import { openRealm, type Realm } from './realm.js';
import type { SessionRequest } from './requests.js';
import { type Provenance, provenanceOf } from './verdict.js';

const Session = z.object({
  tenant: z.string(),
  address: z.string(),
  scopes: z.array(z.string()),
  redirectUri: z.string().optional(),
  /** Gone once the provider has confirmed a revocation. */
  tokens: Tokens.optional(),
  rotations: z.int(),
  revoked: z.boolean(),
});
type Session = z.infer<typeof Session>;

export interface SessionStatus extends Provenance {
  readonly session: string;
  readonly signedIn: boolean;
  readonly revoked: boolean;
  readonly address: string;
  readonly scopes: string[];
  readonly expiresAt?: string;
  readonly refreshableUntil?: string;
}

interface Held {
  readonly realm: Realm;
  readonly session: Session;
  /** Another caller refreshed it while this one waited for its turn. */
  readonly rotatedMeanwhile: boolean;
  save<Next extends Session>(session: Next): Promise<Next>;
}

const sessions = definePassingRecords('signin-sessions', Session);

/** Longer than the 60 days for which a refresh token lasts. */
const KEEP_MS = 90 * DAY_MS;

export async function openSession(
  context: Context,
  realm: Realm,
  signIn: Pick<Session, 'address' | 'scopes' | 'redirectUri' | 'tokens'>,
): Promise<string> {
  const handle = `${realm.provider === 'sandbox' ? 'sandbox-' : ''}session-${randomHex(context, 12)}`;
  await sessions(context, realm).put(
    handle,
    { ...signIn, tenant: context.tenant, rotations: 0, revoked: false },
    KEEP_MS,
  );
  return handle;
}

export function manageSession(context: Context, request: SessionRequest): Promise<SessionStatus> {
  const { session: handle, action = 'status' } = request;
  return holdSession(context, handle, async ({ realm, session, rotatedMeanwhile, save }) => {
    const report = ({ address, scopes, tokens, revoked }: Session, signedIn: boolean): SessionStatus => ({
      ...{ session: handle, signedIn, revoked, address, scopes },
      ...(!revoked && { expiresAt: iso(tokens?.accessExpiresAt), refreshableUntil: iso(tokens?.refreshExpiresAt) }),
      ...provenanceOf(context, realm.provider),
    });
    if (action === 'revoke') return report(await revoke(context, session, save), false);
    if (action === 'refresh')
      return report(rotatedMeanwhile ? session : await save(await rotated(context, session)), true);
    const tokens = liveTokens(session, realm.now);
    return report(session, tokens !== undefined && (await signedInAddress(context, tokens)) === session.address);
  });
}

/** For a call to the hosted API as the signed-in user. It belongs in a Bearer header and nowhere else. */
export function accessTokenOf(context: Context, handle: string, scope: string): Promise<string> {
  return holdSession(context, handle, async ({ realm, session, save }) => {
    if (realm.provider === 'sandbox' || !session.scopes.includes(scope)) {
      const cause =
        realm.provider === 'sandbox' ? 'a sandbox sign-in is not a real one' : `it lacks the scope ${scope}`;
      throw new BadgesmithError('not_authenticated', `session: ${cause}.`, {
        path: 'session',
        hint: `Sign in through the hosted provider, with siwbb_start and scopes ["${scope}"].`,
      });
    }
    return (liveTokens(session, realm.now) ?? (await save(await rotated(context, session))).tokens).accessToken;
  });
}

/** A rotation ends the old pair at once, so nothing else may use the tokens meanwhile. */
async function holdSession<T>(context: Context, handle: string, work: (held: Held) => Promise<T>): Promise<T> {
  const realm = await openRealm(context);
  const records = sessions(context, realm);
  const load = async (): Promise<Session> => ownedBy(context, await records.get(handle));
  const save: Held['save'] = (session) => records.put(handle, session, KEEP_MS).then(() => session);
  const seen = await load();
  return records.withLock(handle, async () => {
    const session = await load();
    return work({ realm, session, save, rotatedMeanwhile: session.rotations > seen.rotations && !session.revoked });
  });
}

function ownedBy({ tenant }: Context, session: Session | undefined): Session {
  if (session?.tenant === tenant) return session;
  throw new BadgesmithError('not_found', 'session: there is no such session on this network.', {
    path: 'session',
    hint: 'Pass the session that siwbb_verify gave.',
  });
}

function liveTokens({ tokens, revoked }: Session, now: number): Tokens | undefined {
  return revoked || (tokens?.accessExpiresAt ?? Number.POSITIVE_INFINITY) <= now ? undefined : tokens;
}

async function rotated(context: Context, session: Session): Promise<Session & { tokens: Tokens }> {
  const ended = (cause: string): Error => new BadgesmithError('session_ended', cause, { hint: 'Start a new sign-in.' });
  if (session.revoked) throw ended('This session was revoked.');
  if (!session.tokens?.refreshToken) throw ended('The provider gave this session no refresh token.');
  const { address, tokens } = await exchangeRefreshToken(context, session.tokens, session.redirectUri);
  if (address !== session.address || !tokens) throw ended('The provider sent no new tokens for this address.');
  return { ...session, tokens, rotations: session.rotations + 1 };
}

/** It ends here first. If the provider cannot be told, the tokens are kept for the next try and serve nothing else. */
async function revoke(context: Context, session: Session, save: Held['save']): Promise<Session> {
  if (!session.tokens) return session;
  await save({ ...session, revoked: true });
  await revokeTokens(context, session.tokens).catch((error: unknown) => {
    if (!(error instanceof BadgesmithError)) throw error;
    const message = `The session has ended here, but the provider did not confirm it. ${error.message}`;
    throw new BadgesmithError(error.code, message, { hint: 'Revoke it again later.' });
  });
  return save({ ...session, revoked: true, tokens: undefined });
}

function iso(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString();
}
