import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Services } from '../../core/context.js';
import { BadgesmithError, systemErrorCode } from '../../core/errors.js';
import { Access, isWildcard } from './access.js';
import { Router } from './router.js';

export interface HttpOptions {
  /** Default: 127.0.0.1. */
  readonly host?: string;
  /** 0 for any free one. */
  readonly port: number;
}

export interface HttpServer {
  /** Without a path. */
  readonly url: string;
  /** Stops listening, and lets the calls under way finish for up to `graceMs`. */
  close(graceMs?: number): Promise<void>;
}

/** Inside the 30 seconds that orchestrators commonly allow. A send that is cut off is finished by the next call. */
const GRACE_MS = 25_000;
const FLUSH_MS = 500;
/** Longer than proxies keep an idle connection, so that they never reuse one that is just closing. */
const KEEP_ALIVE_MS = 75_000;
const RECEIVE_MS = 60_000;

/** Serves MCP, the sign-in routes and the health route. It refuses to start where a token is needed and none is set. */
export async function serveOnHttp(services: Services, { host = '127.0.0.1', port }: HttpOptions): Promise<HttpServer> {
  const { settings, log } = services;
  const access = new Access(settings, host);
  const server = createServer({
    keepAliveTimeout: KEEP_ALIVE_MS,
    requestTimeout: RECEIVE_MS,
    headersTimeout: RECEIVE_MS,
  });
  const boundPort = await listen(server, access.hostname, port);
  const url = `http://${isWildcard(access.hostname) ? '127.0.0.1' : access.hostname}:${boundPort}`;

  // With a public address, sign-in links lead to this server, and no loopback listener is opened.
  const router = new Router({ ...services, settings: { ...settings, publicUrl: settings.publicUrl ?? url } }, access);
  server.on('request', (request, response) => void router.handle(request, response));
  server.on('error', (error) => log.error('HTTP server error', { reason: error.message }));
  log.info(`listening on ${url}/mcp`, {
    url,
    host: access.hostname,
    port: boundPort,
    network: settings.network,
    tokens: settings.httpTokens.length,
  });

  const close = async (graceMs = GRACE_MS): Promise<void> => {
    const closed = new Promise((resolve) => server.close(resolve));
    const unanswered = await router.drain(graceMs);
    if (unanswered > 0) log.error('calls were cut off by the shutdown', { unanswered });
    // Node lets a connection that has just answered stay open for more.
    const sweep = setInterval(() => server.closeIdleConnections(), 10);
    const cut = setTimeout(() => server.closeAllConnections(), FLUSH_MS);
    await closed;
    clearInterval(sweep);
    clearTimeout(cut);
  };
  return { url, close };
}

async function listen(server: Server, hostname: string, port: number): Promise<number> {
  await once(server.listen(port, hostname.replace(/[[\]]/g, '')), 'listening').catch((cause: unknown) => {
    const code = systemErrorCode(cause);
    const problem = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new BadgesmithError('cannot_listen', `Port ${port} on ${hostname} ${problem}.`, {
      hint: 'Choose another with --port (0 takes any free one), or check --host.',
    });
  });
  return (server.address() as AddressInfo).port;
}
