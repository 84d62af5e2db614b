/** The official MCP checks, which are installed outside the project: docs/http.md says how. */
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/client.js';
import { serve } from './serving.js';

const FOLDER = process.env.MCP_CONFORMANCE_DIR;

const SCENARIOS = {
  'conformance-stable': [
    'server-initialize',
    'ping',
    'tools-list',
    'resources-list',
    'prompts-list',
    'dns-rebinding-protection',
    'server-sse-multiple-streams',
  ],
  'conformance-next': ['caching', 'http-header-validation', 'sep-2164-resource-not-found', 'server-stateless'],
};

/** These call diagnostic tools that only the suite's own sample server has. */
const NEED_FIXTURES = [
  'sep-2575-server-rejects-undeclared-capability',
  'sep-2575-missing-capability-http-400',
  'sep-2575-http-server-no-independent-requests-on-stream',
  'sep-2575-server-no-log-without-loglevel',
];

function runOutside(script: string, args: string[], home: string) {
  const installed = (path: string) => join(FOLDER!, 'node_modules', path);
  const options = { cwd: home, env: { HOME: home, NO_COLOR: '1' }, maxBuffer: 2 ** 24 };
  return new Promise<{ failed: boolean; stdout: string; stderr: string }>((resolve) => {
    execFile(installed('node/bin/node'), [installed(script), ...args], options, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, stderr }),
    );
  });
}

describe.skipIf(!FOLDER)('the official MCP checks (needs MCP_CONFORMANCE_DIR)', () => {
  const cases = Object.entries(SCENARIOS).flatMap(([suite, names]) => names.map((name) => [suite, name]));

  it.each(cases)('%s passes %s', async (suite, scenario) => {
    const [{ url }, home] = [await serve(), scratchFolder()];
    const out = join(home, 'out');
    await runOutside(
      `${suite}/dist/index.js`,
      ['server', '--url', `${url}/mcp`, '--scenario', scenario, '-o', out],
      home,
    );
    const checks = JSON.parse(readFileSync(join(out, readdirSync(out)[0], 'checks.json'), 'utf8'));
    const faults = checks.filter(({ id, status }) => /FAILURE|WARNING/.test(status) && !NEED_FIXTURES.includes(id));
    expect(faults).toEqual([]);
    expect(checks.map(({ status }) => status)).toContain('SUCCESS');
  });

  it('the Inspector finds nothing unportable in any tool schema', async () => {
    const { url } = await serve({ BADGESMITH_TOOLSETS: 'all' });
    const inspector = '@modelcontextprotocol/inspector/clients/launcher/build/index.js';
    const args = ['--cli', `${url}/mcp`, '--method', 'tools/list', '--strict'];
    const { failed, stdout, stderr } = await runOutside(inspector, args, scratchFolder());
    expect(stderr.match(/^(?:Warning|Error).*\n.*\n.{0,100}/gm)).toBeNull();
    expect(failed).toBe(false);
    expect(JSON.parse(stdout).tools.length).toBeGreaterThan(20);
  });
});
