import type { IncomingMessage } from 'node:http';
import { isJsonContentType, ProtocolErrorCode } from '@modelcontextprotocol/server';
import { readBody } from '../../core/signin/web/exchange.js';
import { Refusal } from './refusal.js';

/** Insisting on JSON also keeps out a web page's form, which cannot send that type. */
export async function readJsonBody(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  if (!isJsonContentType(request.headers['content-type']))
    throw new Refusal(415, 'Send Content-Type: application/json.');
  const text = await readBody(request, maxBytes);
  if (text === undefined) {
    throw new Refusal(413, `The body is over the limit of ${maxBytes} bytes (BADGESMITH_HTTP_MAX_BODY_BYTES).`);
  }
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new Refusal(400, 'The body is not JSON.', { code: ProtocolErrorCode.ParseError });
  }
}
