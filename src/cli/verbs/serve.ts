import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import type { Services } from '../../core/context.js';
import { invalidInput } from '../../core/errors.js';
import { quote } from '../../core/text/quote.js';
import type { HttpServer } from '../../transports/http/server.js';
import { serveOnStdio } from '../../transports/stdio.js';
import { type CommonFlags, servicesFor, withExample, withNetworkFlags } from '../verb.js';

/** Not 3000 or 3001, where a local BitBadges site and API listen. */
const DEFAULT_PORT = '8976';

interface ServeFlags extends CommonFlags {
  readonly http?: boolean;
  readonly port?: string;
  readonly host?: string;
}

export function configure(command: Command): void {
  command
    .option('--http', 'serve /mcp and the legacy /sse over HTTP, in place of stdio')
    .option('--port <number>', `the port; 0 takes any free one (default: ${DEFAULT_PORT})`)
    .option('--host <address>', 'the address to bind; any but loopback needs a token (default: 127.0.0.1)');
  withExample(withNetworkFlags(command), `serve --http --port ${DEFAULT_PORT}`).action(() => serve(command.opts()));
}

async function serve(flags: ServeFlags): Promise<void> {
  const services = servicesFor(flags);
  if (!flags.http) {
    const stray = (['port', 'host'] as const).find((name) => flags[name] !== undefined);
    if (stray) throw invalidInput(`--${stray}`, 'stdio has no use for it.', 'Add --http.');
    return serveOnStdio(services);
  }
  const port = readPort(flags.port ?? DEFAULT_PORT);
  // V8 would let garbage grow to four times the live heap before it collects, which a container reads as a leak.
  setFlagsFromString('--heap-growing-percent=50');
  const { serveOnHttp } = await import('../../transports/http/server.js');
  stopOnSignal(await serveOnHttp(services, { host: flags.host, port }), services);
}

function readPort(typed: string): number {
  if (/^\d{1,5}$/.test(typed.trim()) && Number(typed) <= 65_535) return Number(typed);
  throw invalidInput('--port', `${quote(typed)} is not a port.`, 'Give a number from 0 to 65535.');
}

/** The first signal lets calls finish. A second ends the process at once. */
function stopOnSignal(server: HttpServer, { log, store }: Services): void {
  let stopping = false;
  const stop = async (signal: string): Promise<void> => {
    if (stopping) process.exit(1);
    stopping = true;
    log.info('shutting down', { signal });
    await server.close();
    await store.close();
    log.info('stopped');
    // After the log's last line, and whatever timer a call that was cut off has left.
    setImmediate(() => process.exit(0));
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
}
