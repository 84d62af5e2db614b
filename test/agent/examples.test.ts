import { execFile } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/client.js';
import { buildToken, CREATOR, edit, fail, KEY, nameIn, say, serveMessages } from './messages-server.js';

/** A new process that knows only the scripted server. */
function run(script: string, url: string, args: string[] = [], cwd = scratchFolder()) {
  const env = { ANTHROPIC_API_KEY: KEY, ANTHROPIC_BASE_URL: url, HOME: cwd };
  return promisify(execFile)(process.execPath, [resolve(script), ...args], { cwd, env });
}

const classified = say('{"id": "fungible-token", "confidence": "high", "reasoning": "Points."}');

test('zero-config builds from the environment alone, and writes no file', async () => {
  const [{ url }, home] = [await serveMessages([classified, buildToken()]), scratchFolder()];
  const { stdout, stderr } = await run('examples/zero-config.mjs', url, [], home);
  expect([nameIn(JSON.parse(stdout)), readdirSync(home)]).toEqual(['Points', []]);
  expect(stderr).toMatch(/^Valid transaction/);
});

test('hooks-and-store goes on with its conversation and its draft in a second process', async () => {
  const rename = edit({ op: 'set_collection_metadata', name: 'Stars' });
  const { url, sent } = await serveMessages([classified, buildToken(), say(), rename, say(), fail(401)]);
  const cwd = scratchFolder();
  const ask = (prompt: string) => run('examples/hooks-and-store.mjs', url, [CREATOR, 'chat', prompt], cwd);
  expect((await ask('My first words')).stderr).toMatch(/Ran build.*Spent about/s);
  expect(nameIn(JSON.parse((await ask('Call it Stars')).stdout))).toBe('Stars');
  expect(JSON.stringify(sent(3).messages)).toMatch(/My first words.*Call it Stars/);
  await expect(ask('More')).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining('ANTHROPIC_AUTH_ERROR') });
});

test('own-loop runs a pass, the gate and a second pass', async () => {
  const { url, sent } = await serveMessages([say('Thinking.'), buildToken()]);
  expect(nameIn(JSON.parse((await run('examples/own-loop.mjs', url, [CREATOR])).stdout))).toBe('Points');
  expect(sent(0).tools.map(({ name }) => name)).not.toContain('simulate');
});

test('without the Anthropic SDK the agent loads, and a build says what to install', async () => {
  const copy = scratchFolder();
  for (const path of ['dist', 'examples', 'package.json']) cpSync(path, join(copy, path), { recursive: true });
  const { url } = await serveMessages([]);
  await expect(
    run(join(copy, 'examples/hooks-and-store.mjs'), url, [CREATOR, 'chat', 'A token']),
  ).rejects.toMatchObject({
    stderr: expect.stringMatching(/PEER_DEPENDENCY_ERROR.*npm install @anthropic-ai\/sdk/),
  });
});
