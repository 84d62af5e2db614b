/** The routes that a browser visits during a sign-in. They take no bearer token: the state is their key. */

import type { IncomingMessage } from 'node:http';
import type { Services } from '../../context.js';
import { createContext } from '../../services.js';
import { html } from '../../text/html.js';
import { jsonIn } from '../../text/quiet-json.js';
import { receiveCallback } from '../callback.js';
import { providerOf } from '../realm.js';
import { answerAsProvider } from '../sandbox/token-endpoint.js';
import { bearerOf, jsonReply, readBody, targetOf, type WebReply } from './exchange.js';
import { page, SANDBOX_NOTICE } from './page.js';

export const CALLBACK_PATH = '/siwbb/callback';
export const AUTHORIZE_PATH = '/sandbox/siwbb/authorize';
const SANDBOX_API = '/sandbox/api/v0';

const MAX_BODY_BYTES = 16_384;

const TITLES = { received: 'Sign-in received', denied: 'Not signed in', refused: 'This sign-in cannot go on' };

/** Undefined for a path that is none of these. `callbackPaths` are those of redirect URIs that lead here. */
export async function answerSignInRoute(
  services: Services,
  request: IncomingMessage,
  callbackPaths: ReadonlySet<string>,
): Promise<WebReply | undefined> {
  const { path, query } = targetOf(request);
  if (path === CALLBACK_PATH || callbackPaths.has(path)) return callbackPage(services, request);
  const isSandboxRoute = path === AUTHORIZE_PATH || path.startsWith(`${SANDBOX_API}/`);
  if (!isSandboxRoute || providerOf(services.settings) !== 'sandbox') return undefined;

  const body = request.method === 'POST' ? await readBody(request, MAX_BODY_BYTES) : '';
  if (body === undefined) return jsonReply(413, { errorMessage: `The body is over ${MAX_BODY_BYTES} bytes.` });
  if (path === AUTHORIZE_PATH) {
    const { authorizePage } = await import('../sandbox/authorize-page.js');
    return authorizePage(
      createContext(services),
      query,
      request.method === 'POST' ? new URLSearchParams(body) : undefined,
    );
  }
  const call = { path: path.slice(SANDBOX_API.length), body: fieldsOf(body), bearer: bearerOf(request) };
  const reply = await answerAsProvider(services, call);
  return jsonReply(reply.status, reply.body);
}

export async function callbackPage(services: Services, request: IncomingMessage): Promise<WebReply> {
  // A link preview's HEAD must not use up the state.
  if (request.method !== 'GET') return { status: 405, headers: { allow: 'GET' }, body: '' };
  const { outcome, detail } = await receiveCallback(services, request.url ?? '');
  const notice = providerOf(services.settings) === 'sandbox' && SANDBOX_NOTICE;
  return page(outcome === 'received' ? 200 : 400, TITLES[outcome], html`${notice}<p>${detail}</p>`);
}

/** The cause goes to the log alone, since the visitor is a stranger. */
export function faultPage({ log }: Services, error: unknown): WebReply {
  log.error('a sign-in page failed', { reason: error instanceof Error ? error.message : String(error) });
  return page(
    503,
    'Something went wrong',
    html`<p>The server could not handle this. Load the page again in a moment.</p>`,
  );
}

function fieldsOf(body: string): unknown {
  return jsonIn(body) ?? Object.fromEntries(new URLSearchParams(body));
}
