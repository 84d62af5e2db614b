import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import type { Services } from '../core/context.js';
import { MAX_INPUT_BYTES } from '../core/text/json.js';
import { createServer } from '../server.js';

/** Every step of a send is stored before it is taken, so work that is cut off here is picked up by the next call. */
const EXIT_GRACE_MS = 2000;

/** The transport closes at a longer line, so leave room for an oversized input to get its proper error. */
const MAX_LINE_BYTES = 4 * MAX_INPUT_BYTES;

/** Serves MCP on stdin and stdout, and ends the process when the client goes. */
export function serveOnStdio(services: Services): void {
  const transport = new StdioServerTransport(process.stdin, process.stdout, { maxBufferSize: MAX_LINE_BYTES });
  serveStdio(() => createServer(services), {
    transport,
    onerror: (error) => services.log.error('stdio transport error', { reason: error.name }),
  });
  const exitSoon = (): void => void setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
  process.stdin.once('end', exitSoon).once('close', exitSoon);
}
