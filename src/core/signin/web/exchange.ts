/** The plain parts of answering an HTTP request, shared by the loopback listener and the HTTP server. */
import type { IncomingMessage, ServerResponse } from 'node:http';

export interface WebReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

/** Takes a host name as `URL` gives it. */
export function isLoopback(hostname: string): boolean {
  return /^(?:localhost|\[::1\]|127(?:\.\d{1,3}){3})$/.test(hostname);
}

/** The header by which a request may have come from another site's page, directly or through DNS rebinding. */
export function foreignHeader(
  { headers: { host = '', origin } }: IncomingMessage,
  isOurs: (hostname: string) => boolean,
): 'Host' | 'Origin' | undefined {
  const allowed = (url: string): boolean =>
    /^https?:\/\/[\w.:[\]-]+$/i.test(url) && URL.canParse(url) && isOurs(new URL(url).hostname);
  if (!allowed(`http://${host}`)) return 'Host';
  return origin === undefined || allowed(origin) ? undefined : 'Origin';
}

export function targetOf({ url = '/' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path = '', ...query] = url.split('?');
  return { path, query: new URLSearchParams(query.join('?')) };
}

/**
 * Undefined as soon as the body is known to pass the limit, or is cut off. The rest of a long one is thrown away as it
 * comes: a client that is still sending would take a closed connection for a fault and never read the answer.
 */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let room = Number(request.headers['content-length']) > maxBytes ? -1 : maxBytes;
    if (room < 0) resolve(undefined);
    request.on('data', (chunk: Buffer) => {
      room -= chunk.length;
      if (room >= 0) chunks.push(chunk);
      else resolve(undefined);
    });
    request.once('end', () => resolve(Buffer.concat(chunks).toString()));
    request.once('close', () => resolve(undefined));
  });
}

export function jsonReply(status: number, value: unknown, headers: WebReply['headers'] = {}): WebReply {
  return { status, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(value) };
}

export function send(response: ServerResponse, { status, headers, body }: WebReply): void {
  response
    .writeHead(status, { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff', ...headers })
    .end(body);
}

export function bearerOf({ headers }: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}
