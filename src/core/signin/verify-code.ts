import { z } from 'zod';
import type { Context } from '../context.js';
import { fingerprint } from '../protocol/hash.js';
import { formatDuration } from '../protocol/time.js';
import { type Attempt, Attempts } from './attempts.js';
import type { CallbackParameters } from './callback.js';
import { allPassed, type Check, failed, failedBy, passed } from './checks.js';
import { DAY_MS, definePassingRecords } from './passing-records.js';
import { appOf, exchangeCode, type Grant } from './provider.js';
import type { Realm } from './realm.js';
import { checkRequirements } from './requirements.js';
import { openSession } from './sessions.js';
import { type Findings, windowOf } from './verdict.js';

/** The provider exchanges a code once too. This holds even while two exchanges race there. */
const usedCodes = definePassingRecords('signin-used-codes', z.literal(true));
const REMEMBER_CODES_MS = 7 * DAY_MS;

const STATE_HOLDS = passed('state', 'It was issued here, is in time and had not been used.');

interface Taken {
  readonly attempt: Attempt;
  readonly code: string;
  readonly windowMs: number;
}

export async function verifyCode(
  context: Context,
  realm: Realm,
  returned: CallbackParameters,
  askedWindowMs: number | undefined,
): Promise<Findings> {
  const taken = await takeState(context, realm, returned, askedWindowMs);
  if ('checks' in taken) return taken;
  const grant = await exchangeOnce(context, realm, taken);
  if ('passed' in grant) return { checks: [STATE_HOLDS, grant] };

  const { attempt, windowMs } = taken;
  const { address, tokens, attestations } = grant;
  const { requirements, scopes, redirectUri } = attempt;
  const age = windowMs > 0 ? `, with a code under ${formatDuration(BigInt(windowMs))} old` : '';
  const checks = [
    STATE_HOLDS,
    passed('code', `The ${realm.provider} provider confirmed the address${age}.`),
    ...(await checkRequirements(context, address, requirements)),
  ];
  const session =
    tokens && allPassed(checks)
      ? await openSession(context, realm, { address, scopes, redirectUri, tokens })
      : undefined;
  return {
    address,
    checks,
    requirements,
    session,
    notChecked: windowMs > 0 ? [] : ["the code's age: issuedAtTimeWindowMs is 0"],
    ...(attestations.length > 0 && { attestations: attestations.map((value) => ({ verified: false, value })) }),
  };
}

/** Uses the state up before anything leaves this process, so that a crash or a race can only lose a sign-in. */
function takeState(
  context: Context,
  realm: Realm,
  { state, ...given }: CallbackParameters,
  askedWindowMs: number | undefined,
): Promise<Taken | Findings> {
  const attempts = new Attempts(context, realm, context.tenant);
  const refuse = (name: string, detail: string): Findings => ({ checks: [failed(name, detail)] });
  return attempts.hold(state, async (standing) => {
    if (standing.problem) return refuse('state', `${standing.detail} Start a new sign-in.`);
    const { attempt } = standing;
    if (attempt.flow === 'message') return refuse('state', 'This sign-in takes a signed message, not a code.');
    // A fault of the caller's or the operator's must not cost the user the sign-in.
    const windowMs = windowOf(attempt.issuedAtTimeWindowMs, askedWindowMs);
    appOf(context.settings);

    const error = attempt.returned?.error ?? given.error;
    const code = attempt.returned?.code ?? given.code;
    if (error !== undefined) {
      await attempts.useUp(state, attempt);
      return refuse('callback', `The sign-in was not approved: the provider answered ${error}.`);
    }
    if (code === undefined) {
      const detail = 'No code has arrived yet. Call again once the user is done, or give the code.';
      return { ...refuse('callback', detail), pending: true };
    }
    if (given.code !== undefined && given.code !== code) return refuse('code', 'The callback brought another code.');
    await attempts.useUp(state, attempt);
    return { attempt, code, windowMs };
  });
}

async function exchangeOnce(
  context: Context,
  realm: Realm,
  { attempt, code, windowMs }: Taken,
): Promise<Grant | Check> {
  const [records, id] = [usedCodes(context, realm), fingerprint(code)];
  const isNew = await records.withLock(id, async () => {
    if (await records.get(id)) return false;
    await records.put(id, true, REMEMBER_CODES_MS);
    return true;
  });
  if (!isNew) return failed('code', 'This code was already used, and each works once. Start a new sign-in.');
  const { codeVerifier, redirectUri } = attempt;
  try {
    return await exchangeCode(context, { code, codeVerifier, redirectUri, issuedAtTimeWindowMs: windowMs });
  } catch (error) {
    // The error's own hint may say to call again, but the state is used up.
    return failedBy('code', error, 'Start a new sign-in.');
  }
}
