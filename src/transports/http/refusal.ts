import type { Services } from '../../core/context.js';
import { jsonReply, type WebReply } from '../../core/signin/web/exchange.js';
import { failureOf } from '../../tools/envelope.js';

interface RefusalDetails {
  /** The JSON-RPC error code. */
  readonly code?: number;
  readonly headers?: WebReply['headers'];
}

const SERVER_ERROR = -32000;

/** A request that is turned away before it reaches MCP. Its message quotes nothing that the client sent. */
export class Refusal extends Error {
  readonly reply: WebReply;

  constructor(status: number, message: string, { code = SERVER_ERROR, headers }: RefusalDetails = {}) {
    super(message);
    this.reply = jsonReply(status, { jsonrpc: '2.0', id: null, error: { code, message } }, headers);
  }
}

export function wrongMethod(allowed: string): Refusal {
  return new Refusal(405, `This route takes ${allowed}.`, { headers: { allow: allowed } });
}

export function replyTo(error: unknown, services: Services): WebReply {
  return (error instanceof Refusal ? error : new Refusal(500, failureOf(error, services).message)).reply;
}
