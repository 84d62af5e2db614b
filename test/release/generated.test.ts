import { readFileSync } from 'node:fs';
import { validateManifest } from '@anthropic-ai/mcpb';
import { describe, expect, it } from 'vitest';
import { generatedFiles } from '../../scripts/generated/index.js';
import { connect } from '../support/client.js';

describe('the generated files', () => {
  it.each(Object.entries(generatedFiles()))('%s has not drifted; if it has, run `npm run generate`', (path, text) => {
    expect(readFileSync(path, 'utf8')).toBe(text);
  });

  it('give a valid bundle manifest that masks every secret', () => {
    expect(validateManifest('manifest.json')).toBe(true);
    const { user_config: fields } = JSON.parse(readFileSync('manifest.json', 'utf8'));
    const secrets = Object.keys(fields).filter((name) => /mnemonic|private_key|api_key|secret|jwt|_store$/.test(name));
    expect(secrets).toContain('bitbadges_mnemonic');
    expect(secrets.filter((name) => !fields[name].sensitive)).toEqual([]);
  });
});

describe('the tools’ schemas', () => {
  it('are those that were released; a change here must break no caller', async () => {
    const { tools } = await (await connect({ BADGESMITH_TOOLSETS: 'all' })).client.listTools();
    const withoutProse = (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value);
    for (const { name, inputSchema, outputSchema, annotations } of tools) {
      const shape = { annotations, input: inputSchema, data: (outputSchema as any).properties.data };
      await expect(`${JSON.stringify(shape, withoutProse, 1)}\n`).toMatchFileSnapshot(`__snapshots__/${name}.json`);
    }
  });
});
