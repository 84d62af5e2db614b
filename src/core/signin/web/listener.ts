/** Serves the sign-in routes on loopback when no HTTP server does, and only while a sign-in is open. */
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import type { Context, Services } from '../../context.js';
import { BadgesmithError, systemErrorCode } from '../../errors.js';
import type { Store } from '../../store/store.js';
import { foreignHeader, isLoopback, jsonReply, send, type WebReply } from './exchange.js';
import { answerSignInRoute, faultPage } from './routes.js';

/** A user who is a little late should read why, not meet a dead port. */
const LINGER_MS = 300_000;
const CLOSE_CHECK_MS = 60_000;
const PROBE_MS = 3000;

const listeners = new WeakMap<Store, Map<string, Listener>>();

/** Where a browser finds the sign-in routes for the next `lifeMs`. */
export async function pagesRoot(context: Context, lifeMs: number): Promise<string> {
  if (context.settings.publicUrl) return context.settings.publicUrl;
  const port = await listen(context, '127.0.0.1', 0, lifeMs).port.catch((cause: unknown) => {
    throw new BadgesmithError('cannot_listen', `No loopback port could be opened (${systemErrorCode(cause)}).`, {
      hint: 'Let this process listen on 127.0.0.1, or run "badgesmith serve --http" and set BADGESMITH_PUBLIC_URL.',
    });
  });
  return `http://127.0.0.1:${port}`;
}

/** Listens at a loopback redirect URI. Where its port is taken, that is most likely the app's own backend. */
export async function awaitCallbackAt(context: Context, redirectUri: string, lifeMs: number): Promise<void> {
  const { protocol, hostname, host, port, pathname } = new URL(redirectUri);
  if (context.settings.publicUrl || protocol !== 'http:' || !isLoopback(hostname)) return;
  const listener = listen(context, hostname.replace(/[[\]]/g, ''), Number(port || 80), lifeMs);
  listener.callbackPaths.add(pathname);
  await listener.port.catch((error: unknown) => {
    const message = `Badgesmith cannot listen at ${host} (${systemErrorCode(error)}). Pass siwbb_verify the callbackUrl that the browser lands on.`;
    context.warn({ code: 'callback_not_served', message });
  });
}

function listen(services: Services, host: string, port: number, lifeMs: number): Listener {
  const open = listeners.get(services.store) ?? new Map<string, Listener>();
  listeners.set(services.store, open);
  const key = `${host} ${port}`;
  const listener = open.get(key) ?? new Listener(services, host, port, () => open.delete(key));
  open.set(key, listener);
  listener.closesAt = Math.max(listener.closesAt, services.now() + lifeMs + LINGER_MS);
  return listener;
}

/** Nothing here holds the process: it ends with its client, and the open sign-ins stay in the store. */
class Listener {
  readonly port: Promise<number>;
  readonly callbackPaths = new Set<string>();
  closesAt = 0;

  constructor(
    readonly services: Services,
    host: string,
    port: number,
    readonly onGone: () => void,
  ) {
    this.port = this.#open(host, port);
    this.port.catch(onGone);
  }

  async #open(host: string, port: number): Promise<number> {
    if (port !== 0) await assertUnserved(host, port);
    const server = createServer(async (request, response) => send(response, await answer(this, request)));
    server.unref().on('connection', (socket) => socket.unref());
    await once(server.listen(port, host === 'localhost' ? '127.0.0.1' : host), 'listening');
    const timer = setInterval(() => {
      if (this.services.now() < this.closesAt) return;
      clearInterval(timer);
      this.onGone();
      server.close();
    }, CLOSE_CHECK_MS).unref();
    return (server.address() as AddressInfo).port;
  }
}

/** Some systems let a loopback bind succeed beside an app's wider one, and would then send us the app's visitors. */
async function assertUnserved(host: string, port: number): Promise<void> {
  const socket = connect(port, host).on('error', () => {});
  const answered = await once(socket, 'connect', { signal: AbortSignal.timeout(PROBE_MS) }).then(
    () => true,
    () => false,
  );
  socket.destroy();
  if (answered) throw Object.assign(new Error('The port is in use.'), { code: 'EADDRINUSE' });
}

async function answer({ services, callbackPaths }: Listener, request: IncomingMessage): Promise<WebReply> {
  const header = foreignHeader(request, isLoopback);
  if (header) return jsonReply(403, { errorMessage: `The ${header} header is not loopback.` });
  const reply = await answerSignInRoute(services, request, callbackPaths).catch((error) => faultPage(services, error));
  return reply ?? jsonReply(404, { errorMessage: 'There is no such page.' });
}
