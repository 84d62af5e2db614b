import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Client as OldClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as OldTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder, talkTo } from '../support/client.js';
import { EXECUTABLE, environment, runVerb, spawnServer } from '../support/executable.js';

describe('the server on stdio', () => {
  it('serves a 2026-07-28 client, and keeps its drafts and its sandbox for the next process', async () => {
    const home = { BADGESMITH_HOME: scratchFolder() };
    const modern = await spawnServer(home, { versionNegotiation: { mode: { pin: '2026-07-28' } } });
    expect(modern.client.getNegotiatedProtocolVersion()).toBe('2026-07-28');
    const { draft } = await modern.data('build', { template: 'vault', params: { dailyWithdrawLimit: '5' } });
    const { address } = await modern.data('sandbox', { action: 'fund', amount: '7', coin: 'USDC' });

    const next = await spawnServer(home);
    expect((await next.data('get_draft', { draft })).messages[0].value.creator).toBe(address);
    expect((await next.data('get_balance')).coins).toMatchObject([{ amount: '7', symbol: 'USDC' }]);
  });

  it('serves a client of SDK 1.x, which checks answers and failures against the schemas (pitfall 10)', async () => {
    const client = new OldClient({ name: 'old', version: '1' });
    await client.connect(new OldTransport({ command: process.execPath, args: [EXECUTABLE], env: environment() }));
    onTestFinished(() => client.close());
    await client.listTools();
    const { data, error } = talkTo(client);
    const { draft } = await data('build', { template: 'vault' });
    expect((await data('simulate', { input: draft })).success).toBe(true);
    expect((await error('get_collection', { collectionId: '9' })).code).toBe('not_found');
  });

  it('keeps stray output off stdout, and exits when stdin ends despite a timer (pitfalls 14 and 15)', async () => {
    const noisy = join(scratchFolder(), 'noisy.mjs');
    writeFileSync(noisy, "setInterval(() => process.stdin.listenerCount('data') && console.log('noise'), 5);");
    const server = spawn(process.execPath, ['--import', pathToFileURL(noisy).href, EXECUTABLE], { env: environment() });
    let stdout = '';
    server.stdout.on('data', (chunk) => {
      stdout += chunk;
    });
    server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/list' })}\n`);
    await Promise.all([once(server.stdout, 'data'), once(server.stderr, 'data')]);
    server.stdin.end();
    expect(await once(server, 'close')).toEqual([0, null]);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).id),
    ).toEqual([1]);
  });

  it('does not start on a mistyped setting, and treats an installer’s placeholder as unset (pitfall 17)', async () => {
    const refused = await runVerb([], { env: { BADGESMITH_NETWORK: 'mainet' } });
    expect(refused).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('"mainnet"') });
    const placeholder = (name: string) => `\${user_config.${name}}`;
    const { call } = await spawnServer({
      BADGESMITH_NETWORK: placeholder('network'),
      BITBADGES_MNEMONIC: placeholder('key'),
    });
    expect(await call('sandbox', { action: 'status' })).toMatchObject({ ok: true, network: 'sandbox' });
  });
});
