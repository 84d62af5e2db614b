import { describe, expect, it } from 'vitest';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { connect } from '../support/client.js';

const params = { dailyWithdrawLimit: '100' };

describe('a tool call', () => {
  it('takes objects as JSON text, ids as numbers, and null for what is left out (pitfall 7)', async () => {
    const { data, error } = await connect();
    const { draft } = await data('build', { template: 'vault', params });
    expect((await data('build', { template: 'vault', params: JSON.stringify(params) })).draft).toBe(draft);
    expect((await data('simulate', { input: draft, events: 'false', scenario: null })).events).toBeUndefined();
    expect((await error('get_collection', { collectionId: 7 })).message).toContain('no collection 7');
    expect((await error('get_collection', { collectionId: 2 ** 53 + 2 })).message).toContain('lost digits');
  });

  it('names an unknown argument and its nearest match (pitfall 8)', async () => {
    const { error, client } = await connect();
    expect(await error('vault_balance', { colectionId: '1' })).toMatchObject({
      code: 'invalid_input',
      path: 'colectionId',
      hint: 'Did you mean "collectionId"?',
    });
    expect((await error('vault_balance', {})).message).toBe('collectionId: it is required.');
    await expect(client.callTool({ name: 'vault_withdrawal' })).rejects.toThrow('"vault_withdraw"');
  });

  it('gives the whole answer both as text and structured (pitfall 9)', async () => {
    const result: any = await (await connect()).client.callTool({ name: 'build', arguments: { template: 'vault' } });
    expect(JSON.parse(result.content[0].text)).toEqual(result.structuredContent);
    expect(result.structuredContent).toMatchObject({ ok: true, network: 'sandbox', error: null, warnings: [{}] });
  });

  it('gives a failure as text alone (pitfall 10)', async () => {
    const result: any = await (await connect()).client.callTool({ name: 'build', arguments: { template: 'valut' } });
    expect([result.isError, result.structuredContent]).toEqual([true, undefined]);
    expect(JSON.parse(result.content[0].text)).toMatchObject({
      ok: false,
      network: 'sandbox',
      data: null,
      error: { hint: expect.stringMatching(/vault/) },
    });
  });

  it('pages or shortens a large answer, and says so (pitfall 11)', async () => {
    const { call, data } = await connect();
    const operations = Array.from({ length: 400 }, (_, index) => ({
      op: 'add_approval',
      approval: { approvalId: `rule-${index}`, fromListId: '!Mint', toListId: 'All', initiatedByListId: 'All' },
    }));
    const { draft, findings } = await data('edit_draft', { operations });
    const first = await call('get_draft', { draft });
    let text = '';
    for (let page = 1; page <= first.data.pages; page++) text += (await data('get_draft', { draft, page })).text;
    expect(JSON.parse(text).messages[0].value.collectionApprovals).toHaveLength(400);

    await data('deploy', { input: draft, acknowledge: findings.map(({ code }) => code) });
    const collection = await call('get_collection', { collectionId: '1' });
    expect(collection.warnings.at(-1).message).toMatch(/collectionApprovals shows \d+ of 400/);
    for (const answer of [first, collection]) expect(JSON.stringify(answer).length).toBeLessThan(62_000);
  });

  it('keeps a bug’s text and a configured secret from the model', async () => {
    const logged: object[] = [];
    const store = Object.assign(new InMemoryStore(), { read: () => Promise.reject(new TypeError('inner detail')) });
    const log = { info() {}, error: (_message, fields) => logged.push(fields) };
    const { error } = await connect({ BITBADGES_API_KEY: 'very-secret-key' }, { store, log });
    const bug = await error('get_draft', { draft: 'draft_1' });
    expect(JSON.stringify(bug)).not.toContain('inner detail');
    expect(logged).toMatchObject([
      { eventId: /id (\w+)/.exec(bug.message)![1], stack: expect.stringMatching(/inner detail/) },
    ]);
    expect((await error('build', { template: 'very-secret-key' })).message).toContain('[redacted]');
  });
});
