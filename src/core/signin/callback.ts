/** The browser's return from the provider. It notes the code and proves nothing: verifying is the starter's step. */
import type { Services } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import { Attempts } from './attempts.js';
import { openRealm } from './realm.js';

export interface CallbackParameters {
  readonly state: string;
  readonly code?: string;
  /** The provider's refusal, already quoted. */
  readonly error?: string;
}

export interface CallbackResult {
  /** `received`: verify the state next. `denied`: the user or the provider said no. `refused`: nothing was changed. */
  readonly outcome: 'received' | 'denied' | 'refused';
  readonly state?: string;
  readonly detail: string;
}

const LONGEST_URL = 8000;

/** Takes a whole URL, a path with its query, or the query alone. Errors never quote it, since it holds a code. */
export function readCallbackUrl(typed: string, path: string): CallbackParameters {
  const refuse = (cause: string): Error => invalidInput(path, cause, 'Pass the whole URL that the browser landed on.');
  if (typed.length > LONGEST_URL) throw refuse(`it is longer than ${LONGEST_URL} characters.`);
  const text = typed.trim().replace(/^[<"']|[>"']$/g, '');
  const query = new URLSearchParams(text.slice(text.indexOf('?') + 1).replace(/#.*/s, ''));
  const [state, code, error] = ['state', 'code', 'error'].map((name) => {
    if (query.getAll(name).length > 1) throw refuse(`it holds ${name} twice.`);
    return query.get(name) ?? undefined;
  });
  if (!state) throw refuse('it holds no state.');
  if (error !== undefined) {
    return { state, error: quote([error, query.get('error_description')].filter(Boolean).join(': '), 200) };
  }
  if (!code) throw refuse('it holds neither a code nor an error.');
  return { state, code: readCode(code, path) };
}

export function readCode(typed: string, path: string): string {
  if (/^[!-~]{1,512}$/.test(typed.trim())) return typed.trim();
  throw invalidInput(path, 'the code is empty, too long or holds spaces.', 'Copy or scan it again.');
}

/** Checks the state of a callback and notes its code or its error, once. */
export async function receiveCallback(services: Services, url: string): Promise<CallbackResult> {
  const parameters = readOrExplain(url);
  if (typeof parameters === 'string') return { outcome: 'refused', detail: parameters };
  const { state, ...returned } = parameters;
  const attempts = new Attempts(services, await openRealm(services));
  // Anyone can call this route, so a made-up state must not cost a lock.
  const first = await attempts.standing(state);
  if (first.problem) return { outcome: 'refused', detail: first.detail };

  return attempts.hold(state, async (standing): Promise<CallbackResult> => {
    if (standing.problem) return { outcome: 'refused', detail: standing.detail };
    const { attempt } = standing;
    if (attempt.flow !== 'redirect') return { outcome: 'refused', detail: 'This sign-in has no callback.' };
    if (attempt.returned) return { outcome: 'refused', detail: 'This state has already come back once.' };
    await attempts.save(state, { ...attempt, returned });
    return returned.error === undefined
      ? { outcome: 'received', state, detail: 'Go back to the app, which will now check it.' }
      : { outcome: 'denied', state, detail: `The provider answered ${returned.error}.` };
  });
}

function readOrExplain(url: string): CallbackParameters | string {
  try {
    return readCallbackUrl(url, 'The link');
  } catch (error) {
    if (error instanceof BadgesmithError) return error.message;
    throw error;
  }
}
