/** `/sse`: the HTTP+SSE transport of 2024, which the SDK no longer has. A GET carries all answers; POSTs bring requests. */
import type { ServerResponse } from 'node:http';
import {
  isJSONRPCRequest,
  type JSONRPCMessage,
  ProtocolErrorCode,
  parseJSONRPCMessage,
  type Transport,
} from '@modelcontextprotocol/server';
import { send, targetOf } from '../../core/signin/web/exchange.js';
import type { Call, CallsInFlight, Endpoint } from './calls.js';
import { Refusal } from './refusal.js';

export const MESSAGES_PATH = '/messages';

const KEEP_ALIVE_MS = 15_000;
/** A client that sends and never reads must not fill the server's memory. */
const MAX_UNREAD_BYTES = 16 * 1024 * 1024;

class SseTransport implements Transport {
  onclose?: Transport['onclose'];
  onmessage?: Transport['onmessage'];
  /** By request id, what ends the call. */
  readonly #unanswered = new Map<unknown, () => void>();

  constructor(
    readonly sessionId: string,
    readonly stream: ServerResponse,
    readonly inFlight: CallsInFlight,
  ) {}

  async start(): Promise<void> {
    this.stream.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    });
    this.#write(`event: endpoint\ndata: ${MESSAGES_PATH}?sessionId=${this.sessionId}`);
    const keepAlive = setInterval(() => this.#write(': keep-alive'), KEEP_ALIVE_MS).unref();
    this.stream.once('close', () => {
      clearInterval(keepAlive);
      for (const id of this.#unanswered.keys()) this.#settle(id);
      this.onclose?.();
    });
  }

  receive(message: JSONRPCMessage): void {
    if (isJSONRPCRequest(message) && !this.#unanswered.has(message.id)) {
      this.#unanswered.set(message.id, this.inFlight.begin());
    }
    if ('method' in message && message.method === 'notifications/cancelled') this.#settle(message.params?.requestId);
    this.onmessage?.(message);
  }

  async send(message: JSONRPCMessage): Promise<void> {
    this.#write(`event: message\ndata: ${JSON.stringify(message)}`);
    if (!('method' in message)) this.#settle(message.id);
  }

  async close(): Promise<void> {
    this.stream.end();
  }

  #write(event: string): void {
    if (this.stream.writableLength > MAX_UNREAD_BYTES) this.stream.destroy();
    else if (!this.stream.writableEnded) this.stream.write(`${event}\n\n`);
  }

  #settle(id: unknown): void {
    this.#unanswered.get(id)?.();
    this.#unanswered.delete(id);
  }
}

export async function openSseStream(
  { sessions, inFlight, serverFor }: Endpoint,
  { tenant, response }: Call,
): Promise<void> {
  const transport = new SseTransport(sessions.newId(), response, inFlight);
  sessions.add(tenant, transport.sessionId, transport, response);
  response.once('close', () => sessions.end(tenant, transport.sessionId));
  await serverFor(tenant).connect(transport);
}

export function receiveSseMessage({ sessions }: Endpoint, { tenant, request, response, body }: Call): void {
  const transport = sessions.use(tenant, targetOf(request).query.get('sessionId') ?? '', SseTransport, response);
  transport.receive(messageIn(body));
  send(response, { status: 202, headers: {}, body: '' });
}

function messageIn(body: unknown): JSONRPCMessage {
  try {
    return parseJSONRPCMessage(body);
  } catch {
    throw new Refusal(400, 'The body is not one JSON-RPC message.', { code: ProtocolErrorCode.InvalidRequest });
  }
}
