/** `/mcp`: Streamable HTTP for both eras of the protocol. */
import { toNodeHandler } from '@modelcontextprotocol/node';
import {
  createMcpHandler,
  isInitializeRequest,
  isLegacyRequest,
  type McpHttpHandler,
  WebStandardStreamableHTTPServerTransport as SessionTransport,
} from '@modelcontextprotocol/server';
import { isJsonObject } from '../../core/text/json.js';
import type { Call, Endpoint } from './calls.js';
import { replyTo } from './refusal.js';

export class StreamableHttp {
  /** One for each token, so that none can use up another's subscriptions. */
  readonly #stateless = new Map<string, McpHttpHandler>();

  constructor(readonly endpoint: Endpoint) {}

  async serve(call: Call): Promise<void> {
    const { request, response, body } = call;
    const isStream = request.method === 'GET' || (isJsonObject(body) && body.method === 'subscriptions/listen');
    const end = isStream ? undefined : this.endpoint.inFlight.begin();
    const fetch = async (web: Request): Promise<Response> => {
      const answer = await this.#answer(call, web).catch((error: unknown) => {
        const { status, headers, body } = replyTo(error, this.endpoint.services);
        return new Response(body, { status, headers });
      });
      // Node holds headers back until the first byte, and a quiet stream's client would wait for them.
      if (isStream) setImmediate(() => response.headersSent && response.flushHeaders());
      return answer;
    };
    // The body is parsed already, and the adapter would only turn it into text again.
    const { 'content-length': _length, ...headers } = request.headers;
    const head = { method: request.method, url: request.url, headers, async *[Symbol.asyncIterator]() {} };
    await toNodeHandler({ fetch })(head, response).finally(end);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#stateless.values()].map((handler) => handler.close()));
  }

  async #answer(call: Call, web: Request): Promise<Response> {
    const { tenant, response, body: parsedBody } = call;
    if (await isLegacyRequest(web, parsedBody)) {
      const id = web.headers.get('mcp-session-id');
      if (this.#needsSession(parsedBody)) return this.#openSession(call, web);
      if (id)
        return this.endpoint.sessions.use(tenant, id, SessionTransport, response).handleRequest(web, { parsedBody });
    }
    const handler = this.#stateless.get(tenant) ?? createMcpHandler(() => this.endpoint.serverFor(tenant));
    this.#stateless.set(tenant, handler);
    return handler.fetch(web, { parsedBody });
  }

  /**
   * A 2025 client can be asked something only within a session. A session ties it to one process, though, so among
   * replicas only a client that can be asked gets one.
   */
  #needsSession(body: unknown): boolean {
    if (!isJsonObject(body) || body.method !== 'initialize' || !isInitializeRequest(body)) return false;
    return !this.endpoint.services.settings.storeAddress || body.params.capabilities.elicitation !== undefined;
  }

  async #openSession({ tenant, response, body }: Call, web: Request): Promise<Response> {
    const { sessions, serverFor } = this.endpoint;
    const id = sessions.newId();
    const end = (): void => sessions.end(tenant, id);
    const transport = new SessionTransport({ sessionIdGenerator: () => id, onsessionclosed: end });
    sessions.add(tenant, id, transport, response);
    await serverFor(tenant).connect(transport);
    const answer = await transport.handleRequest(web, { parsedBody: body });
    if (!answer.ok) end();
    return answer;
  }
}
