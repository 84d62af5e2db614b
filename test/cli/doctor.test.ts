import { isAbsolute } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXECUTABLE, runVerb } from '../support/executable.js';
import { serveDouble } from '../support/http-double.js';

const statuses = ({ envelope }) => envelope.data.checks.map(({ name, status }) => `${name} ${status}`);

describe('doctor', () => {
  it('passes a fresh sandbox, and gives each client absolute paths (pitfall 16)', async () => {
    const result = await runVerb(['doctor']);
    expect(result.code).toBe(0);
    expect(statuses(result)).toEqual(
      ['settings', 'store', 'node', 'release', 'key', 'gas', 'guard'].map((name) => `${name} ok`),
    );
    const [desktop, cursor, code, editor] = result.envelope.data.clients.map(({ settings }) => settings);
    for (const server of [desktop.mcpServers.badgesmith, cursor.mcpServers.badgesmith, editor.servers.badgesmith]) {
      expect([isAbsolute(server.command), server.args]).toEqual([true, [EXECUTABLE]]);
    }
    expect(code).toMatch(/^claude mcp add badgesmith .* -- /);
  });

  it('names every fault at once with its fix, and prints no secret', async () => {
    const node = await serveDouble(() => ({ status: 404 }));
    const env = {
      BADGESMITH_RPC_URL: node.url,
      BADGESMITH_SPEND_LIMIT: '50 USDC',
      BADGESMITH_READONLY: 'true',
      BITBADGES_PRIVATE_KEY: 'ab'.repeat(32),
    };
    const result = await runVerb(['doctor', '--local'], { env });
    expect(result.code).toBe(1);
    expect(statuses(result)).toEqual([
      'settings fail',
      'settings warn',
      'store ok',
      'node fail',
      'release skipped',
      'key ok',
      'gas skipped',
      'guard warn',
    ]);
    expect(result.envelope.data.checks.filter(({ status, fix }) => /fail|warn/.test(status) && !fix)).toEqual([]);
    expect(result.stderr).toContain('Did you mean BADGESMITH_READ_ONLY?');
    expect(result.stdout + result.stderr).not.toContain('abababab');
  });
});
