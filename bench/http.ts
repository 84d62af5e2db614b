/** Fifty clients, half of each protocol era, call one server process as fast as it answers. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { type Figure, median } from './figure.js';

const EXECUTABLE = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const CLIENTS = 50;
const TOKEN = 'a-token-for-the-benchmark';
const VAULT = { template: 'vault', params: { backingCoin: 'USDC', name: 'Budget', dailyWithdrawLimit: '100' } };

interface Tally {
  readonly latencies: number[];
  errors: number;
}

export async function run(seconds = 30): Promise<Figure[]> {
  const home = mkdtempSync(join(tmpdir(), 'badgesmith-bench-'));
  const env = { BADGESMITH_HOME: home, BADGESMITH_HTTP_TOKENS: TOKEN };
  const server = spawn(process.execPath, [EXECUTABLE, 'serve', '--http', '--port', '0'], { env });
  const exited = once(server, 'exit');
  try {
    return await measure(await addressIn(server.stderr), server.pid!, seconds);
  } finally {
    server.kill('SIGKILL');
    await exited;
    rmSync(home, { recursive: true, force: true });
  }
}

async function measure(url: string, pid: number, seconds: number): Promise<Figure[]> {
  const clients = await Promise.all(Array.from({ length: CLIENTS }, (_, index) => connect(url, index % 2 === 0)));
  const calls = await callsFor(clients[0]!);
  // A young process grows until its code is compiled and its heap has found its size. That is no leak.
  const warmUp = await load(clients, calls, seconds / 3);
  const started = performance.now();
  const [{ latencies, errors }, memory] = await Promise.all([
    load(clients, calls, seconds),
    sampleMemory(pid, seconds),
  ]);
  const elapsedSeconds = (performance.now() - started) / 1000;
  await Promise.all(clients.map((client) => client.close()));

  const third = Math.ceil(memory.length / 3);
  const [early, late] = [median(memory.slice(0, third)), median(memory.slice(-third))];
  const p99 = latencies.toSorted((a, b) => a - b)[Math.floor(latencies.length * 0.99)] ?? Number.NaN;
  const name = `HTTP, ${CLIENTS} clients for ${seconds} s`;
  return [
    { name: `${name}: errors`, value: warmUp.errors + errors, unit: 'calls', atMost: 0 },
    { name: `${name}: throughput`, value: latencies.length / elapsedSeconds, unit: 'calls/s' },
    { name: `${name}: p99`, value: p99, unit: 'ms' },
    { name: `${name}: resident memory`, value: late, unit: 'MiB' },
    { name: `${name}: memory growth, first third to last`, value: late - early, unit: 'MiB', atMost: 30 },
  ];
}

async function addressIn(log: Readable): Promise<string> {
  const [line] = await once(createInterface(log), 'line');
  return JSON.parse(line).url;
}

async function connect(url: string, modern: boolean): Promise<Client> {
  const client = new Client(
    { name: 'bench', version: '1' },
    { versionNegotiation: { mode: modern ? 'auto' : 'legacy' } },
  );
  const requestInit = { headers: { authorization: `Bearer ${TOKEN}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL('/mcp', url), { requestInit }));
  return client;
}

/** The reads of an agent that looks after a deployed vault. */
async function callsFor(client: Client): Promise<{ name: string; arguments: Record<string, unknown> }[]> {
  const data = async (name: string, args: Record<string, unknown>): Promise<any> =>
    ((await client.callTool({ name, arguments: args })).structuredContent as any).data;
  const { draft } = await data('build', VAULT);
  const { collectionId, deploymentId } = await data('deploy', { input: draft });
  return [
    { name: 'list_templates', arguments: {} },
    { name: 'explain', arguments: { input: draft } },
    { name: 'deploy_status', arguments: { deploymentId } },
    { name: 'vault_balance', arguments: { collectionId } },
    { name: 'verify_ownership', arguments: { collectionId } },
  ];
}

async function load(clients: Client[], calls: Awaited<ReturnType<typeof callsFor>>, seconds: number): Promise<Tally> {
  const tally: Tally = { latencies: [], errors: 0 };
  const end = performance.now() + seconds * 1000;
  const work = async (client: Client, first: number): Promise<void> => {
    for (let turn = first; performance.now() < end; turn++) {
      const start = performance.now();
      const result = await client.callTool(calls[turn % calls.length]!).catch(() => undefined);
      if (!result || result.isError) tally.errors++;
      else tally.latencies.push(performance.now() - start);
    }
  };
  await Promise.all(clients.map(work));
  return tally;
}

/** Resident MiB, once a second. */
async function sampleMemory(pid: number, seconds: number): Promise<number[]> {
  const samples = [];
  const end = performance.now() + seconds * 1000;
  do {
    samples.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`], { encoding: 'utf8' })) / 1024);
    await sleep(Math.max(0, Math.min(1000, end - performance.now())));
  } while (performance.now() < end);
  return samples;
}
