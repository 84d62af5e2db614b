/** Takes each request through the guards, cheapest first, and then to its route. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Services } from '../../core/context.js';
import { send, targetOf, type WebReply } from '../../core/signin/web/exchange.js';
import { answerSignInRoute, faultPage } from '../../core/signin/web/routes.js';
import { createServer } from '../../server.js';
import type { Access } from './access.js';
import { CallsInFlight, type Endpoint } from './calls.js';
import { healthCheck } from './health.js';
import { readJsonBody } from './json-body.js';
import { MESSAGES_PATH, openSseStream, receiveSseMessage } from './legacy-sse.js';
import { RateLimit } from './rate-limit.js';
import { Refusal, replyTo, wrongMethod } from './refusal.js';
import { Sessions } from './sessions.js';
import { StreamableHttp } from './streamable.js';

/** For each network address: sign-in pages, wrong tokens and whatever else comes with no right token. */
const STRANGER_REQUESTS_A_MINUTE = 1200;
const IDLE_CHECK_MS = 60_000;

const MCP_METHODS = new Map([
  ['/mcp', ['POST', 'GET', 'DELETE']],
  ['/sse', ['GET']],
  [MESSAGES_PATH, ['POST']],
]);

export class Router {
  readonly #endpoint: Endpoint;
  readonly #streamable: StreamableHttp;
  readonly #health: () => Promise<WebReply>;
  readonly #tokenRate: RateLimit;
  readonly #strangerRate: RateLimit;
  readonly #callbackPaths: ReadonlySet<string>;
  readonly #idleCheck: NodeJS.Timeout;
  #draining = false;

  constructor(
    readonly services: Services,
    readonly access: Access,
  ) {
    const { httpFolders, httpRateLimit, siwbbRedirectUri = '' } = services.settings;
    this.#endpoint = {
      services,
      sessions: new Sessions(services),
      inFlight: new CallsInFlight(),
      serverFor: (tenant) => createServer(services, { tenant, readableFolders: httpFolders }),
    };
    this.#streamable = new StreamableHttp(this.#endpoint);
    this.#health = healthCheck(services);
    this.#tokenRate = new RateLimit(httpRateLimit, services.now);
    this.#strangerRate = new RateLimit(Math.min(httpRateLimit, STRANGER_REQUESTS_A_MINUTE), services.now);
    this.#callbackPaths = new Set(URL.canParse(siwbbRedirectUri) ? [new URL(siwbbRedirectUri).pathname] : []);
    this.#idleCheck = setInterval(() => this.#endpoint.sessions.endIdle(), IDLE_CHECK_MS).unref();
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      await this.#route(request, response);
    } catch (error) {
      const reply = replyTo(error, this.services);
      if (response.headersSent) response.destroy();
      else send(response, reply);
    }
  }

  /** Turns new requests away, waits for those under way, and ends all streams. Gives how many were cut off. */
  async drain(waitMs: number): Promise<number> {
    this.#draining = true;
    clearInterval(this.#idleCheck);
    const unanswered = await this.#endpoint.inFlight.drain(waitMs);
    this.#endpoint.sessions.endAll();
    await this.#streamable.close();
    return unanswered;
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const header = this.access.foreignHeader(request);
    if (header) {
      const message = `The ${header} header names a host that is not allowed. The operator can add it to BADGESMITH_HTTP_HOSTS.`;
      throw this.#turnedAway(request, new Refusal(403, message));
    }
    if (this.#draining) {
      throw new Refusal(503, 'The server is shutting down.', { headers: { 'retry-after': '1', connection: 'close' } });
    }
    const { path } = targetOf(request);
    const route = path.replace(/(?<=.)\/$/, '');
    if (MCP_METHODS.has(route)) return this.#serveMcp(route, request, response);
    send(response, await (route === '/health' ? this.#health() : this.#servePage(request)));
  }

  async #serveMcp(route: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const tenant = this.access.tenantOf(request);
    if (tenant === undefined) {
      const headers = { 'www-authenticate': 'Bearer realm="badgesmith"' };
      const message = 'Send "Authorization: Bearer <token>" with one of the tokens in BADGESMITH_HTTP_TOKENS.';
      throw this.#turnedAway(request, new Refusal(401, message, { headers }));
    }
    charge(this.#tokenRate, tenant);
    const methods = MCP_METHODS.get(route) ?? [];
    if (!methods.includes(request.method ?? '')) throw wrongMethod(methods.join(', '));
    const body =
      request.method === 'POST' ? await readJsonBody(request, this.services.settings.httpMaxBodyBytes) : undefined;
    if (Array.isArray(body) && body.length > 1) charge(this.#tokenRate, tenant, body.length - 1);

    const call = { tenant, request, response, body };
    if (route === '/mcp') return this.#streamable.serve(call);
    return route === '/sse' ? openSseStream(this.#endpoint, call) : receiveSseMessage(this.#endpoint, call);
  }

  async #servePage(request: IncomingMessage): Promise<WebReply> {
    charge(this.#strangerRate, request.socket.remoteAddress ?? '');
    const reply = await answerSignInRoute(this.services, request, this.#callbackPaths)
      .catch((error: unknown) => faultPage(this.services, error))
      .finally(this.#endpoint.inFlight.begin());
    if (reply) return reply;
    throw new Refusal(404, 'There is no such route. MCP is at /mcp, and at /sse for old clients.');
  }

  /** Neither path nor header is logged, since either may hold a mistyped token. The rate limit bounds the log too. */
  #turnedAway({ socket: { remoteAddress = '' } }: IncomingMessage, refusal: Refusal): Refusal {
    charge(this.#strangerRate, remoteAddress);
    this.services.log.info('refused a request', { status: refusal.reply.status, from: remoteAddress });
    return refusal;
  }
}

function charge(limit: RateLimit, caller: string, cost?: number): void {
  const seconds = limit.take(caller, cost);
  if (seconds === 0) return;
  const message = `The limit is ${limit.perMinute} requests a minute. Try again in ${seconds} s.`;
  throw new Refusal(429, message, { headers: { 'retry-after': `${seconds}` } });
}
