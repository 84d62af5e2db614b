import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { type CallbackParameters, readCallbackUrl, readCode } from './callback.js';
import { failed } from './checks.js';
import { openRealm } from './realm.js';
import type { VerifyRequest } from './requests.js';
import { type Verdict, verdictOf } from './verdict.js';
import { verifyCode } from './verify-code.js';

const CODE_FIELDS = ['code', 'callbackUrl'] as const;
const MESSAGE_FIELDS = ['message', 'signature', 'publicKey', 'address', 'domain', 'nonce'] as const;

/** Verifies a code or a signed message. Whatever is missing, stale, repeated or unreachable gives `verified: false`. */
export async function verifySignIn(context: Context, request: VerifyRequest): Promise<Verdict> {
  const isSigned = request.message !== undefined || request.signature !== undefined;
  const stray = (isSigned ? CODE_FIELDS : MESSAGE_FIELDS).find((name) => request[name] !== undefined);
  if (stray) {
    const cause = `it has no part in verifying ${isSigned ? 'a signed message' : 'a code'}.`;
    throw invalidInput(stray, cause, 'Give state and code, or callbackUrl, or message and signature.');
  }
  const realm = await openRealm(context);
  if (isSigned) {
    const { verifyMessage } = await import('./message/verify-message.js');
    return verdictOf(context, 'signature', await verifyMessage(context, realm, request));
  }
  const returned = returnedIn(request);
  const isOthers = request.state !== undefined && request.state !== returned.state;
  const findings = isOthers
    ? { checks: [failed('state', 'The callback holds another state than the one that was expected.')] }
    : await verifyCode(context, realm, returned, request.issuedAtTimeWindowMs);
  return verdictOf(context, realm.provider, findings);
}

function returnedIn({ state, code, callbackUrl }: VerifyRequest): CallbackParameters {
  if (callbackUrl !== undefined) {
    const returned = readCallbackUrl(callbackUrl, 'callbackUrl');
    if (code === undefined || code.trim() === returned.code) return returned;
    throw invalidInput('code', 'it differs from the code in callbackUrl.', 'Give only one of the two.');
  }
  if (code !== undefined && /^\s*https?:\/\//i.test(code)) return readCallbackUrl(code, 'code');
  if (state) return { state, code: code === undefined ? undefined : readCode(code, 'code') };
  throw invalidInput(
    'state',
    'it is required, because the requirements are bound to it.',
    'Give the state from siwbb_start, or the whole callbackUrl.',
  );
}
