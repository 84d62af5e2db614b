import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FileStore } from '../../src/agent/index.js';
import { FolderStore } from '../../src/core/store/folder-store.js';
import { edit, nameIn, scripted } from '../agent/messages-server.js';
import { connect, scratchFolder } from '../support/client.js';

/** By path, what 0.1.0 stored for a vault of 100 USDC a day with 500 in and 60 out, and for one agent session. */
const FILES = JSON.parse(readFileSync('test/release/fixtures/data-folder.json', 'utf8'));

function unpacked() {
  const home = scratchFolder();
  for (const [path, record] of Object.entries(FILES)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), JSON.stringify(record));
  }
  return home;
}

const reopened = () => connect({}, { store: new FolderStore(unpacked()) });
const withdrawal = (amount, idempotencyKey) => ({ collectionId: '1', amount, idempotencyKey });

describe('a data folder of release 0.1.0', () => {
  it('keeps its vault, what was spent today, and the key that can spend the rest', async () => {
    const { data, error } = await reopened();
    expect((await error('vault_withdraw', withdrawal('41', 'too-much'))).message).toContain('40 left');
    expect(await data('vault_withdraw', withdrawal('40', 'rest'))).toMatchObject({ status: 'confirmed' });
    expect((await data('vault_balance', { collectionId: '1' })).balance.amount).toBe('400');
  });

  it('repeats neither a payment nor a deployment', async () => {
    const { data } = await reopened();
    expect(await data('vault_withdraw', withdrawal('60', 'out'))).toMatchObject({
      repeated: true,
      txHash: '4758FBCC3B343C34C365280EDF6CC7C2D160C17086BF449F47E13F48637B099E',
    });
    expect(await data('deploy', { input: 'draft_8d1fb8f3936218fad71c' })).toMatchObject({
      deploymentId: 'deploy_8a2a2554dac185fa706a',
      collectionId: '1',
    });
  });

  it('lets the builder agent go on with its conversation', async () => {
    // A conversation is kept for two hours, so reopen it within those of the fixture.
    vi.setSystemTime('2026-12-21T10:00:00Z');
    onTestFinished(() => vi.useRealTimers());
    const sessionStore = new FileStore({ dir: join(unpacked(), 'agent') });
    const { agent, sent } = await scripted([edit({ op: 'set_collection_metadata', name: 'Stars' })], { sessionStore });
    const { transaction } = await agent.build('Rename', { sessionId: 'kept', mode: 'refine' });
    expect(nameIn(transaction)).toBe('Stars');
    expect(JSON.stringify(sent(0).messages)).toContain('A token');
  });
});
