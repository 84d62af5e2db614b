import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Client, type ClientOptions } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { onTestFinished } from 'vitest';
import { scratchFolder, talkTo } from './client.js';

export const EXECUTABLE = fileURLToPath(new URL('../../dist/main.js', import.meta.url));

/** An environment with none of the developer's own settings, and by default a new data folder. */
export function environment(variables: Record<string, string> = {}) {
  return { PATH: process.env.PATH ?? '', BADGESMITH_HOME: variables.BADGESMITH_HOME ?? scratchFolder(), ...variables };
}

/** Runs a verb of the built executable. */
export function runVerb(args: string[], options: { env?: Record<string, string>; stdin?: string | Buffer } = {}) {
  const env = environment(options.env);
  return new Promise<{ code: number | null; stdout: string; stderr: string; envelope: any }>((resolve) => {
    const child = execFile(
      process.execPath,
      [EXECUTABLE, ...args],
      { env, maxBuffer: 2 ** 27 },
      (_error, stdout, stderr) =>
        resolve({
          code: child.exitCode,
          stdout,
          stderr,
          envelope: stdout.startsWith('{') ? JSON.parse(stdout) : undefined,
        }),
    );
    child.stdin?.on('error', () => {}).end(options.stdin);
  });
}

/** A real MCP client on the built executable's stdio, until the test ends. */
export async function spawnServer(variables: Record<string, string> = {}, options: ClientOptions = {}) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [EXECUTABLE],
    env: environment(variables),
  });
  const client = new Client({ name: 'test', version: '1' }, options);
  await client.connect(transport);
  onTestFinished(() => client.close());
  return { ...talkTo(client), pid: transport.pid };
}
