/** Sign-in with no provider: the wallet's signature is the proof. */
import { z } from 'zod';
import type { Context } from '../../context.js';
import { invalidInput } from '../../errors.js';
import { formatDuration } from '../../protocol/time.js';
import { defineRecords } from '../../store/records.js';
import { quote } from '../../text/quote.js';
import { Attempts, type Standing } from '../attempts.js';
import { allPassed, type Check, failed, passed } from '../checks.js';
import type { Realm } from '../realm.js';
import { checkRequirements } from '../requirements.js';
import { type Findings, windowOf } from '../verdict.js';
import { checkSignature, type Signed } from './signature.js';
import { expectedDomain, readMessage, type SignInMessage } from './text.js';

interface MessageRequest extends Partial<Signed> {
  readonly state?: string;
  readonly address?: string;
  readonly domain?: string;
  /** One that the app issued itself, in place of a state. */
  readonly nonce?: string;
  readonly issuedAtTimeWindowMs?: number;
}

const CLOCK_SKEW_MS = 60_000;

/** Kept for good, because a message need not expire. */
const usedNonces = defineRecords({ kind: 'signin-used-nonces', format: 1, schema: z.literal(true) });

export async function verifyMessage(context: Context, realm: Realm, request: MessageRequest): Promise<Findings> {
  const signed = signedIn(request);
  const message = readMessage(signed.message);
  const { address, nonce } = message;
  const attempts = new Attempts(context, realm, context.tenant);

  // A nonce that was issued here is a state, and brings its requirements whether or not the caller names it.
  const { checks, requirements, windowMs } = await attempts.hold(nonce, async (standing) => {
    const { attempt } = standing;
    const windowMs = windowOf(attempt?.issuedAtTimeWindowMs, request.issuedAtTimeWindowMs);
    const nonceFault = faultOfNonce(nonce, request, standing);
    const checks = [checkSignature(signed, address), ...checkAudience(context, message, request)];
    if (!nonceFault) checks.push(checkDomain(message, attempt?.domain, request.domain, context));
    checks.push(checkTimes(message, context.now(), windowMs));
    if (nonceFault) checks.push(failed('nonce', nonceFault));
    // A forgery must not use up the nonce that the real user is about to sign.
    if (allPassed(checks)) {
      checks.push(await useNonce(context, message));
      if (attempt) await attempts.useUp(nonce, attempt);
    }
    return { checks, requirements: attempt?.requirements ?? {}, windowMs };
  });
  if (!allPassed(checks)) return { checks };

  const notChecked = [
    ...(windowMs > 0 ? [] : ["the message's age: issuedAtTimeWindowMs is 0"]),
    ...(message.listsAssets ? ['the ownership requirements inside the message: only those of siwbb_start count'] : []),
  ];
  const met = await checkRequirements(context, address, requirements);
  return { address, checks: [...checks, ...met], requirements, notChecked };
}

function signedIn({ message, signature, publicKey }: MessageRequest): Signed {
  if (message !== undefined && signature !== undefined) return { message, signature, publicKey };
  throw invalidInput(message === undefined ? 'message' : 'signature', 'it is required.', 'Give message and signature.');
}

function faultOfNonce(nonce: string, request: MessageRequest, standing: Standing): string | undefined {
  if ([request.state, request.nonce].some((expected) => expected !== undefined && expected !== nonce)) {
    return 'The message holds another nonce than the one that was expected.';
  }
  if (!standing.problem) return standing.attempt.flow === 'message' ? undefined : 'This sign-in takes a code.';
  if (standing.problem !== 'unknown' || request.state !== undefined) return standing.detail;
  if (request.nonce !== undefined) return undefined;
  return 'The nonce was not issued here. Use siwbb_start with flow "message", or pass the nonce that your app issued.';
}

function checkAudience({ settings }: Context, message: SignInMessage, { address }: MessageRequest): Check[] {
  return [
    address !== undefined && address !== message.address && failed('address', 'The message names another address.'),
    message.madeInSandbox && settings.network !== 'sandbox' && failed('network', 'The message is for the sandbox.'),
  ].filter((check) => check !== false);
}

function checkDomain(
  { domain }: SignInMessage,
  fixed: string | undefined,
  given: string | undefined,
  { settings }: Context,
): Check {
  const expected = [fixed, fixed && !given ? undefined : expectedDomain(settings, given)];
  const other = expected.find((host) => host !== undefined && host !== domain);
  return other
    ? failed('domain', `The message is for ${quote(domain)}, not ${quote(other)}.`)
    : passed('domain', `The message is for ${quote(domain)}.`);
}

function checkTimes({ issuedAt, expiresAt, notBefore }: SignInMessage, now: number, windowMs: number): Check {
  if (expiresAt !== undefined && expiresAt <= now) return failed('expiry', 'The message has expired.');
  if (issuedAt > now + CLOCK_SKEW_MS || (notBefore ?? now) > now) return failed('expiry', 'It is not valid yet.');
  if (windowMs > 0 && now - issuedAt > windowMs) {
    return failed('expiry', `The message was issued more than ${formatDuration(BigInt(windowMs))} ago.`);
  }
  return passed('expiry', 'The message is in time.');
}

function useNonce({ store, settings }: Context, { domain, nonce }: SignInMessage): Promise<Check> {
  const [records, id] = [usedNonces(store, settings.network), `${domain} ${nonce}`];
  return records.withLock(id, async () => {
    if (await records.get(id)) return failed('nonce', 'This nonce was already used, and each works once.');
    await records.put(id, true);
    return passed('nonce', 'It is the expected one and had not been used.');
  });
}
