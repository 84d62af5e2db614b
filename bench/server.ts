/** What the server costs a client: time to start, and bytes of the model's context. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { build } from 'rolldown';
import { type Figure, median } from './figure.js';

const STARTS = 15;
const [OURS, BASELINE] = [resolve('dist/main.js'), resolve('bench/one-tool-server.mjs')];

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

async function start(script: string, home: string) {
  const began = performance.now();
  const client = new Client({ name: 'bench', version: '1' });
  const env = { BADGESMITH_HOME: home, BITBADGES_CONFIG_DIR: home };
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [script], env, stderr: 'ignore' }));
  const { tools } = await client.listTools();
  const ms = performance.now() - began;
  return {
    client,
    ms,
    tools: tools.length,
    bytes: bytesOf(tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }))),
  };
}

/** The scripts take turns, so that a busy moment slows all of them alike. */
async function measure(scripts: readonly string[], home: string) {
  const runs = scripts.map((): Awaited<ReturnType<typeof start>>[] => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [index, script] of scripts.entries()) {
      const started = await start(script, home);
      await started.client.close();
      runs[index]!.push(started);
    }
  }
  return runs.map((all) => ({ ...all[0]!, ms: median(all.map(({ ms }) => ms)) }));
}

async function checkedVaultBytes(home: string): Promise<number> {
  const { client } = await start(OURS, home);
  const building = {
    name: 'build',
    arguments: { template: 'vault', params: { backingCoin: 'USDC', name: 'Agent budget', dailyWithdrawLimit: '100' } },
  };
  const built: any = await client.callTool(building);
  const checking = { name: 'check', arguments: { input: built.structuredContent.data.draft } };
  const checked = await client.callTool(checking);
  await client.close();
  return bytesOf([building, built, checking, checked]);
}

function peerServer(): string[] {
  const folder = process.env.BENCH_PEER;
  return folder
    ? [resolve(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).bin['bitbadges-builder'])]
    : [];
}

export async function run(): Promise<Figure[]> {
  const home = mkdtempSync(join(tmpdir(), 'badgesmith-bench-'));
  try {
    const bundled = join(home, 'baseline.mjs');
    await build({ input: BASELINE, platform: 'node', output: { file: bundled, codeSplitting: false, minify: true } });
    const [ours, plain, packed, peer] = await measure([OURS, BASELINE, bundled, ...peerServer()], home);
    return [
      { name: 'Default tools', value: ours!.tools, unit: 'tools', atMost: 25, peer: peer?.tools },
      {
        name: 'Their names, descriptions and input schemas',
        value: ours!.bytes,
        unit: 'bytes',
        atMost: 20_000,
        peer: peer?.bytes,
      },
      {
        name: 'A checked vault: two calls and their answers',
        value: await checkedVaultBytes(home),
        unit: 'bytes',
        atMost: 3000,
      },
      { name: 'Start to `tools/list`', value: ours!.ms, unit: 'ms', peer: peer?.ms },
      {
        name: 'The same, against a one-tool server on the same SDK',
        value: ours!.ms / plain!.ms,
        unit: 'times',
        atMost: 1.25,
        peer: peer && peer.ms / plain!.ms,
      },
      { name: 'The same, with that server bundled too', value: ours!.ms / packed!.ms, unit: 'times' },
    ];
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
