import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Client as OldClient } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StreamableHTTPClientTransport as OldTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { onTestFinished } from 'vitest';
import { serveOnHttp } from '../../src/transports/http/server.js';
import { talkTo, testServices } from '../support/client.js';
import { EXECUTABLE, environment } from '../support/executable.js';

export const [TOKEN_A, TOKEN_B] = ['the-token-of-team-a', 'the-token-of-team-b'];
export const TWO_TOKENS = { BADGESMITH_HTTP_TOKENS: `${TOKEN_A}, ${TOKEN_B}` };
export const VAULT = { template: 'vault', params: { backingCoin: 'USDC', name: 'Budget', dailyWithdrawLimit: '100' } };

export const ERAS = ['2026', '2025', 'SSE'] as const;

export const bearer = (token?: string) => (token ? { authorization: `Bearer ${token}` } : {});

/** The HTTP server in this process, on a free loopback port. */
export async function serve(variables = {}, replacements = {}) {
  const services = testServices(variables, { log: { info() {}, error() {} }, ...replacements });
  const server = await serveOnHttp(services, { port: 0 });
  onTestFinished(() => server.close(0));
  return { ...server, services };
}

/** The built executable on a free loopback port. */
export async function spawnHttp(variables = {}) {
  const child = spawn(process.execPath, [EXECUTABLE, 'serve', '--http', '--port', '0'], {
    env: environment(variables),
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let log = '';
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (chunk) => {
      log += chunk;
      const found = /"url":"([^"]+)"/.exec(log);
      if (found) resolve(found[1]);
    });
    child.once('exit', () => reject(new Error(`The server ended: ${log}`)));
  });
  return { url, child, log: () => log };
}

/** A real client of one era. With `onAsk`, it can put questions to its person. */
export async function clientOf(url: string, era: (typeof ERAS)[number], token?: string, onAsk?: () => object) {
  const info = { name: 'test', version: '1' };
  const capabilities = onAsk ? { elicitation: {} } : {};
  const options = { requestInit: { headers: bearer(token) } };
  const isModern = era === '2026';
  const client: any = isModern
    ? new Client(info, { capabilities, versionNegotiation: { mode: { pin: '2026-07-28' } } })
    : new OldClient(info, { capabilities });
  if (onAsk) client.setRequestHandler(isModern ? 'elicitation/create' : ElicitRequestSchema, onAsk);
  const Transport = { 2026: StreamableHTTPClientTransport, 2025: OldTransport, SSE: SSEClientTransport }[era];
  onTestFinished(() => client.close());
  await client.connect(new Transport(new URL(era === 'SSE' ? '/sse' : '/mcp', url), options));
  return talkTo(client);
}

export const rpc = (method: string, params = {}) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });

export const INITIALIZE = rpc('initialize', {
  protocolVersion: '2025-11-25',
  capabilities: {},
  clientInfo: { name: 'test', version: '1' },
});

/** One request with any headers, which `fetch` would not allow. */
export async function raw(url: string, headers = {}, body?: string, method = body === undefined ? 'GET' : 'POST') {
  const defaults = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
  const [response] = await once(request(url, { method, headers: { ...defaults, ...headers } }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
