import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { saveDraft } from '../../src/core/input/drafts.js';
import { FolderStore } from '../../src/core/store/folder-store.js';
import { scratchFolder, someAddress } from '../support/client.js';
import { runVerb } from '../support/executable.js';
import { serveDouble } from '../support/http-double.js';
import { nodeDouble } from '../support/node-double.js';
import { base64, creation, creationJson, signed, studio, WALLET } from './fixtures.js';

const VAULT = ['build', 'vault', '--backing-coin', 'USDC', '--name', 'Budget', '--daily-withdraw-limit', '100'];
const NOBODYS = JSON.stringify(creationJson(''));
const STORE = JSON.stringify({ typeUrl: '/tokenization.MsgCreateDynamicStore', value: { creator: WALLET.address } });

function terminal(variables = {}) {
  const env = { BADGESMITH_HOME: scratchFolder(), BROWSER: 'none', ...variables };
  return Object.assign((args: string[], stdin?: string) => runVerb(args, { env, stdin }), env);
}

/** A "browser" that goes straight back to the listener with these fields. */
function browserThatAnswers(fields: object) {
  const BROWSER = join(scratchFolder(), 'browser');
  const answer = `new URLSearchParams({ state: query.get('state'), ...${JSON.stringify(fields)} })`;
  writeFileSync(
    BROWSER,
    `#!${process.execPath}\nconst query = new URL(process.argv[2]).searchParams;\nfetch(query.get('return') + '?' + ${answer});`,
  );
  chmodSync(BROWSER, 0o755);
  return BROWSER;
}

describe('deploy', () => {
  it('takes what build prints, and waits for the indexer', async () => {
    const run = terminal();
    const { code, envelope } = await run(['deploy', '--msg-stdin', '--wait-for-indexer'], (await run(VAULT)).stdout);
    expect([code, envelope.data]).toMatchObject([
      0,
      { success: true, collectionId: '1', waited: { ok: true, id: '1' } },
    ]);
  });

  it("keeps the draft's attachments through a pipe while the messages are unchanged", async () => {
    const run = terminal();
    const { context, address } = await studio({}, { store: new FolderStore(run.BADGESMITH_HOME) });
    const draft = await saveDraft(context(), {
      messages: [creation(address)],
      attachments: { nft: { kind: 'edition' } },
    });
    const piped = (data: object) => run(['deploy', '--msg-stdin'], JSON.stringify({ ok: true, data, meta: { draft } }));
    expect(await piped(creationJson(address))).toMatchObject({
      code: 1,
      envelope: { data: { success: false, error: { code: 'no_way_to_mint' } } },
    });
    expect(await piped(creationJson(address, { customData: 'edited' }))).toMatchObject({
      code: 0,
      envelope: { warnings: [{ code: 'attachments_dropped' }] },
    });
  });

  it('exits 2 on two signers and in read-only mode, where a dry run still works', async () => {
    const run = terminal({ BADGESMITH_READ_ONLY: '1' });
    expect(await run(['deploy', NOBODYS, '--burner', '--browser'])).toMatchObject({
      code: 2,
      envelope: { error: { path: 'signer' } },
    });
    expect(await run(['deploy', NOBODYS])).toMatchObject({ code: 2, envelope: { error: { code: 'read_only' } } });
    expect(await run(['deploy', NOBODYS, '--dry-run'])).toMatchObject({
      code: 0,
      envelope: { data: { dryRun: true } },
    });
  });

  it('prints a payload, and ends the deployment with the signed transaction', async () => {
    const run = terminal();
    const { code, envelope } = await run([
      'deploy',
      NOBODYS,
      '--gen-payload',
      '--from',
      WALLET.address,
      '--public-key',
      base64(WALLET.publicKey.bytes),
      '--with-evm-tx',
    ]);
    expect([code, envelope.data.chain]).toEqual([0, 'cosmos+evm']);
    const done = await run([
      'deploy',
      envelope.data.deploymentId,
      '--signed-tx',
      base64(signed(envelope.data.signDirect)),
    ]);
    expect(done).toMatchObject({ code: 0, envelope: { data: { status: 'Completed', collectionId: '1' } } });
  });

  it.skipIf(process.platform === 'win32').each([
    [
      [STORE],
      { hash: 'ab'.repeat(32), chain: 'Cosmos' },
      0,
      { success: true, path: 'browser', mode: 'sign-and-broadcast', txHash: 'AB'.repeat(32) },
    ],
    [['--message', 'hello'], { signature: 'c2ln', address: WALLET.address }, 0, { success: true, signature: 'c2ln' }],
    [[STORE], { error: 'User rejected' }, 1, { success: false, status: 'Failed' }],
    [[STORE, '--no-open', '--timeout', '1'], { hash: 'ab'.repeat(32) }, 2, { success: false, status: 'Pending' }],
  ])('--browser, case %#', async (args, answer, code, data) => {
    const site = await serveDouble(() => ({ status: 404 }));
    const run = terminal({ BROWSER: browserThatAnswers(answer) });
    expect(await run(['deploy', '--browser', '--frontend-url', site.url, ...args])).toMatchObject({
      code,
      envelope: { data },
    });
  });
});

describe('burner', () => {
  it('pauses with exit 0, and is listed, resumed, swept and forgotten', async () => {
    const run = terminal({ BITBADGES_CONFIG_DIR: scratchFolder() });
    const manager = someAddress(7);
    const paused = await run([
      'deploy',
      NOBODYS,
      '--burner',
      '--manager',
      manager,
      '--fund',
      'manual',
      '--poll-timeout',
      '0',
    ]);
    expect(paused).toMatchObject({ code: 0, envelope: { data: { success: false, paused: true } } });
    const address = paused.envelope.data.ephemeralAddress;
    expect((await run(['burner', 'list'])).envelope.data.burners).toMatchObject([{ address, status: 'pending' }]);

    const { data } = await studio({}, { store: new FolderStore(run.BADGESMITH_HOME), now: Date.now });
    await data('sandbox', { action: 'fund', amount: '1', coin: 'BADGE', address });
    expect(await run(['burner', 'resume', address])).toMatchObject({
      code: 0,
      envelope: { data: { success: true, collectionId: '1' } },
    });
    expect(await run(['burner', 'sweep', address, '--to', manager])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Sent 1 BADGE'),
    });
    await run(['burner', 'forget', address]);
    expect(readdirSync(join(run.BITBADGES_CONFIG_DIR, 'burners'))).toEqual([]);
  });
});

describe('build', () => {
  it('explains, simulates and dry-runs, and still prints the message', async () => {
    const { code, envelope } = await terminal()([...VAULT, '--explain', '--simulate', '--dry-run']);
    expect([code, envelope.data.typeUrl]).toEqual([0, '/tokenization.MsgCreateCollection']);
    expect(envelope.meta).toMatchObject({
      explanation: expect.stringContaining('100 USDC'),
      simulation: { success: true },
      dryRun: { success: true },
    });
  });

  it('takes the manager as the creator where there is no account', async () => {
    const node = await nodeDouble();
    const { envelope } = await terminal(node.variables)([...VAULT, '--manager', someAddress(7)]);
    expect(envelope.data.value.creator).toBe(someAddress(7));
  });

  it("deploys with a signer's flags", async () => {
    const { code, envelope } = await terminal()([...VAULT, '--burner', '--manager', someAddress(7)]);
    expect([code, envelope.data]).toMatchObject([0, { success: true, collectionId: '1', path: 'burner' }]);
  });
});
