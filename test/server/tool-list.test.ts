import { describe, expect, it } from 'vitest';
import { connect } from '../support/client.js';

const listed = async (variables = {}) => (await (await connect(variables)).client.listTools()).tools;
const everyTool = () => listed({ BADGESMITH_TOOLSETS: 'all' });

describe('the tool list', () => {
  it('stays inside its budget by default (pitfall 5)', async () => {
    const tools = await listed();
    const bytes = Buffer.byteLength(
      JSON.stringify(tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }))),
    );
    expect(tools.length).toBeLessThanOrEqual(25);
    expect(bytes).toBeLessThanOrEqual(20_000);
  });

  it('has plain, strict objects for inputs (pitfalls 1 and 8)', async () => {
    for (const { inputSchema } of await everyTool()) {
      expect(inputSchema).toMatchObject({ type: 'object', additionalProperties: false });
      expect(Object.keys(inputSchema).filter((key) => /Of$/.test(key))).toEqual([]);
    }
  });

  it('has output schemas, no $ref and no draft-07 (pitfalls 2 and 3)', async () => {
    for (const tool of await everyTool()) {
      expect(tool.outputSchema?.type).toBe('object');
      expect(JSON.stringify(tool)).not.toMatch(/\$ref|\$defs|draft-07/);
    }
  });

  it('has short names, titles and descriptions (pitfalls 4 and 6)', async () => {
    const { client } = await connect();
    expect(client.getInstructions()?.length).toBeLessThanOrEqual(2048);
    expect(client.getInstructions()).toMatch(/^The network is the sandbox/);
    for (const { name, title, description } of await everyTool()) {
      expect(name).toMatch(/^[a-z_]{1,30}$/);
      expect(title).toBeTruthy();
      expect(description?.length).toBeLessThanOrEqual(2048);
    }
  });

  it('marks whatever can spend as destructive', async () => {
    const annotations = Object.fromEntries((await listed()).map((tool) => [tool.name, tool.annotations]));
    for (const name of ['deploy', 'vault_deposit', 'vault_withdraw']) {
      expect(annotations[name]).toMatchObject({ readOnlyHint: false, destructiveHint: true, idempotentHint: true });
    }
    expect(annotations.simulate).toMatchObject({ readOnlyHint: true, destructiveHint: false });
  });

  it('follows the toolsets, and read-only wins even over a call by name', async () => {
    const { client, error } = await connect({ BADGESMITH_TOOLSETS: 'vault', BADGESMITH_READ_ONLY: 'true' });
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['vault_balance']);
    expect((await error('vault_withdraw', { collectionId: '1', amount: '1', idempotencyKey: 'k' })).code).toBe(
      'read_only',
    );
    expect((await error('build', { template: 'vault' })).hint).toContain('BADGESMITH_TOOLSETS');
  });
});
