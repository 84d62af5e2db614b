import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface Received {
  method: string;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  /** Parsed where it is JSON, else the bytes. */
  body: any;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body?: unknown;
}

/** A JSON server on loopback, until the test ends. What a handler throws fails the test. */
export async function serveDouble(handle: (request: Received) => Reply | Promise<Reply>) {
  const requests: Received[] = [];
  const faults: unknown[] = [];
  const server = createServer(async (incoming, response) => {
    try {
      const { pathname, searchParams } = new URL(incoming.url!, 'http://127.0.0.1');
      const bytes = await buffer(incoming);
      const body = incoming.headers['content-type']?.includes('json') ? JSON.parse(bytes.toString()) : bytes;
      const request = {
        method: incoming.method!,
        path: pathname,
        query: searchParams,
        headers: incoming.headers,
        body,
      };
      requests.push(request);
      const reply = await handle(request);
      response.writeHead(reply.status ?? 200, { 'content-type': 'application/json', ...reply.headers });
      response.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body));
    } catch (error) {
      faults.push(error);
      response.writeHead(599).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
    if (faults.length > 0) throw faults[0];
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
