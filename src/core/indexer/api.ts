import type { z } from 'zod';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { NETWORKS } from '../protocol/networks.js';
import type { Settings } from '../settings/index.js';
import { isJsonObject, MAX_INPUT_BYTES } from '../text/json.js';
import { jsonIn } from '../text/quiet-json.js';
import { quote } from '../text/quote.js';

const TIMEOUT_MS = 20_000;

export interface HttpReply {
  readonly status: number;
  /** Undefined when it is empty or not JSON. */
  readonly body: unknown;
}

export interface ApiRequest {
  /** From `/api/v0`. Put anything that a user gave through `encodeURIComponent`. */
  readonly path: string;
  /** Sent as JSON, in a POST. */
  readonly body?: unknown;
  /** A signed-in user's access token. */
  readonly bearer?: string;
  readonly timeoutMs?: number;
}

type Network = Pick<Context, 'settings' | 'fetch' | 'now' | 'deadline'>;

/** The hosted API's address, up to `/api/v0`. */
export function apiRoot(settings: Settings): string {
  return `${hosted(settings, 'apiUrl', 'BITBADGES_API_URL').replace(/\/api\/v0$/, '')}/api/v0`;
}

export function siteRoot(settings: Settings): string {
  return hosted(settings, 'frontendUrl', 'BITBADGES_FRONTEND_URL');
}

function hosted(settings: Settings, service: 'apiUrl' | 'frontendUrl', variable: string): string {
  const url = settings[service] ?? (settings.network === 'sandbox' ? undefined : NETWORKS[settings.network][service]);
  if (url) return url;
  throw new BadgesmithError('not_in_sandbox', 'This needs a hosted BitBadges service, and the sandbox is offline.', {
    hint: `Set BADGESMITH_NETWORK=mainnet, or name the service in ${variable}.`,
  });
}

/** One exchange with the hosted API, whatever its status. It is never repeated here: a request may be single-use. */
export function requestApi(network: Network, request: ApiRequest): Promise<HttpReply> {
  const { apiKey } = network.settings;
  const headers = {
    ...(apiKey && { 'x-api-key': apiKey }),
    ...(request.bearer && { authorization: `Bearer ${request.bearer}` }),
  };
  return exchangeJson(network, apiRoot(network.settings) + request.path, { ...request, headers });
}

/** A call that must succeed, with an answer of the given shape. */
export async function callApi<Reply>(network: Network, request: ApiRequest, shape: z.ZodType<Reply>): Promise<Reply> {
  const reply = await requestApi(network, request);
  if (reply.status >= 300) throw apiFailure(reply);
  const parsed = shape.safeParse(reply.body);
  if (parsed.success) return parsed.data;
  throw new BadgesmithError('service_error', 'The BitBadges API answered in a form that Badgesmith does not know.', {
    hint: 'Check BITBADGES_API_URL, and upgrade Badgesmith.',
  });
}

const FAILURES: Readonly<Record<number, readonly [code: string, hint: string]>> = {
  401: ['not_authenticated', 'Check BITBADGES_API_KEY, and the sign-in where the route needs a user.'],
  402: ['no_credits', 'Top up the API key in the BitBadges developer portal.'],
  404: ['not_found', 'Check the id. Something new can take half a minute to be indexed.'],
  429: ['rate_limited', 'Wait, then call again. An API key has a higher limit.'],
};

export function apiFailure({ status, body }: HttpReply): BadgesmithError {
  const reason =
    isJsonObject(body) && typeof body.errorMessage === 'string' ? `: ${quote(body.errorMessage, 300)}` : '';
  const [code, hint] = FAILURES[status] ?? [
    'service_error',
    'It answers most refusals this way, so check the request before repeating it.',
  ];
  return new BadgesmithError(code, `The BitBadges API answered ${status}${reason}.`, { hint });
}

/** JSON over HTTP, inside the call's deadline. Redirects are not followed, so that credentials go to one host alone. */
export async function exchangeJson(
  network: Omit<Network, 'settings'>,
  url: string,
  request: Pick<ApiRequest, 'body' | 'timeoutMs'> & { readonly headers?: Readonly<Record<string, string>> },
): Promise<HttpReply> {
  const timeoutMs = Math.max(1000, Math.min(request.timeoutMs ?? TIMEOUT_MS, network.deadline - network.now()));
  const body = request.body === undefined ? undefined : JSON.stringify(request.body);
  try {
    const response = await network.fetch(url, {
      method: body ? 'POST' : 'GET',
      headers: { accept: 'application/json', ...(body && { 'content-type': 'application/json' }), ...request.headers },
      body,
      redirect: 'manual',
      signal: AbortSignal.timeout(Math.ceil(timeoutMs)),
    });
    return { status: response.status, body: await bodyOf(response) };
  } catch (cause) {
    const timedOut = cause instanceof Error && cause.name === 'TimeoutError';
    throw new BadgesmithError(
      'network_error',
      `${new URL(url).host} ${timedOut ? 'did not answer in time' : 'could not be reached'}.`,
      {
        hint: 'Check the connection and the configured address, then call again.',
      },
    );
  }
}

async function bodyOf(response: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES) return undefined;
    chunks.push(chunk);
  }
  return jsonIn(Buffer.concat(chunks).toString());
}
