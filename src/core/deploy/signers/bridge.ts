/** The loopback listener to which the site's signing page sends the browser back. */
import { timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { z } from 'zod';
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { sha256 } from '../../protocol/hash.js';
import { foreignHeader, isLoopback } from '../../signin/web/exchange.js';
import { defineRecords, type Records } from '../../store/records.js';
import { html } from '../../text/html.js';

/** A signed transaction comes back in the URL, and may be as large as the 64 KiB that were sent. */
const MAX_URL_BYTES = 256 * 1024;
/** After an answer, so that a reloaded page is told so. */
const LINGER_MS = 30_000;
const MAX_LISTENERS = 50;

const WalletReply = z.record(z.string(), z.string());
export type WalletReply = z.infer<typeof WalletReply>;

const replyRecords = defineRecords({ kind: 'wallet-replies', format: 1, schema: WalletReply });

export interface Bridge {
  readonly state: string;
  /** 0 for any that is free. */
  readonly port: number;
  readonly expiresAt: number;
}

/** Judges what the page sent, and gives the fault, if any. */
export type Screen = (reply: WalletReply) => string | undefined;

const listeners = new Map<string, Server>();

/** What the page answered, by the request's state. It is stored, so any process can act on it. */
export function walletReplies({ store, tenant }: Context): Records<WalletReply> {
  return replyRecords(store, tenant);
}

/** Gives the port. The listener ends by itself, and never keeps the process alive. */
export async function listen(context: Context, bridge: Bridge, screen: Screen): Promise<number> {
  if (listeners.size >= MAX_LISTENERS) {
    const hint = 'Answer them, or let them time out.';
    throw new BadgesmithError('too_many', `${MAX_LISTENERS} signing links are open already.`, { hint });
  }
  let answered = false;
  const respond = async (request: IncomingMessage): Promise<[status: number, text: string]> => {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const { state = '', ...reply } = Object.fromEntries(searchParams);
    if (pathname !== '/callback' || request.method !== 'GET') return [404, 'There is nothing here.'];
    // The site sends the browser here, so its origin is expected to be foreign.
    if (foreignHeader(request, isLoopback) === 'Host' || !timingSafeEqual(sha256(state), sha256(bridge.state)))
      return [403, 'This is not the request that is waiting.'];
    if (answered) return [410, 'This request has been answered already.'];
    const fault = screen(reply);
    if (fault) return [400, fault];
    answered = true;
    await walletReplies(context).put(bridge.state, reply);
    setTimeout(() => stopListening(bridge), LINGER_MS).unref();
    return [
      200,
      reply.error ? `The wallet said: ${reply.error}` : 'Badgesmith has the answer. You can close this tab.',
    ];
  };
  const server = createServer({ maxHeaderSize: MAX_URL_BYTES }, async (request, response) => {
    const [status, text] = await respond(request).catch(() => {
      answered = false;
      return [500, 'The answer could not be stored. Reload this page.'] as const;
    });
    response.writeHead(status, PAGE_HEADERS).end(html`<!doctype html><title>Badgesmith</title><p>${text}</p>`.markup);
  });
  server.on('connection', (socket) => socket.unref());
  await once(server.listen(bridge.port, '127.0.0.1').unref(), 'listening');
  listeners.set(bridge.state, server);
  setTimeout(() => stopListening(bridge), bridge.expiresAt - context.now()).unref();
  return (server.address() as AddressInfo).port;
}

export function isListening({ state }: Bridge): boolean {
  return listeners.has(state);
}

export function stopListening({ state }: Bridge): void {
  listeners.get(state)?.close();
  listeners.delete(state);
}

const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "default-src 'none'",
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  connection: 'close',
};
