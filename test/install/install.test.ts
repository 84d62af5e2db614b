import { execFileSync } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { getMcpConfigForManifest, unpackExtension } from '@anthropic-ai/mcpb';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { describe, expect, it } from 'vitest';
import { scratchFolder, talkTo } from '../support/client.js';

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function installed(source: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  run(folder, 'npm', 'install', source);
  return folder;
}

async function expectToWork(executable: string, env = {}) {
  const client = new Client({ name: 'test', version: '1' });
  const cwd = scratchFolder();
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [executable], cwd, env: { ...env, HOME: cwd } }),
  );
  expect((await talkTo(client).data('search_docs', { query: 'daily limit' })).results.length).toBeGreaterThan(0);
  await client.close();
  expect(JSON.parse(run(cwd, process.execPath, executable, 'demo')).data.steps).toHaveLength(9);
}

const CONSUMER = `
import { callTool, createServices, InMemoryStore, parseAmount, readSettings, USDC } from 'badgesmith';
import { BitBadgesBuilderAgent } from 'badgesmith/agent';
import { runValidationGate } from 'badgesmith/internals';

const base: bigint = parseAmount('1.5', USDC, 'amount');
// @ts-expect-error The types are real ones.
const wrong: string = base;
const services = createServices(readSettings({}), { store: new InMemoryStore() });
const built = await callTool(services, 'build', { template: 'vault' });
console.log(String(wrong), built.ok, typeof BitBadgesBuilderAgent, typeof runValidationGate);
`;

describe('installing', () => {
  it('from the tarball gives the server and a typed library, in at most 40 MB', async () => {
    const out = scratchFolder();
    run('.', 'npm', 'pack', '--pack-destination', out);
    const folder = installed(join(out, readdirSync(out)[0]));
    await expectToWork(join(folder, 'node_modules/.bin/badgesmith'));

    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    expect(files.reduce((bytes, file) => bytes + lstatSync(join(folder, file)).blocks * 512, 0)).toBeLessThan(40e6);
    expect(readFileSync(join(folder, 'package-lock.json'), 'utf8')).not.toContain('hasInstallScript');

    writeFileSync(join(folder, 'consumer.ts'), CONSUMER);
    const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
    run(
      folder,
      resolve('node_modules/.bin/tsc'),
      'consumer.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      ...types,
    );
    expect(run(folder, process.execPath, 'consumer.js')).toBe('1500000 true function function\n');
  });

  it('from a git URL builds it', async () => {
    const clone = join(scratchFolder(), 'clone');
    run('.', 'git', 'clone', '--quiet', '.', clone);
    await expectToWork(join(installed(`git+${pathToFileURL(clone)}`), 'node_modules/.bin/badgesmith'));
  });

  it('from the bundle needs nothing else, and no setting', async () => {
    const [mcpbPath, outputDir] = [join(scratchFolder(), 'badgesmith.mcpb'), join(scratchFolder(), 'unpacked')];
    mkdirSync(outputDir);
    run('.', 'npm', 'run', 'bundle', '--', mcpbPath);
    await unpackExtension({ mcpbPath, outputDir, silent: true });
    const manifest = JSON.parse(readFileSync(join(outputDir, 'manifest.json'), 'utf8'));
    const config = await getMcpConfigForManifest({
      manifest,
      extensionPath: outputDir,
      systemDirs: {},
      userConfig: {},
      pathSeparator: '/',
    });
    await expectToWork(config!.args![0], config!.env);
  });
});
