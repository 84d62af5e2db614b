import { expect, it } from 'vitest';
import { jsonSchemaOf } from '../../src/core/arguments/json-schema.js';
import { TEMPLATES } from '../../src/core/templates/index.js';
import { connect } from '../support/client.js';

const STANDARDS = TEMPLATES.filter(({ tags }) => tags);

it.each(TEMPLATES)(
  'the example of $id has no error or critical, and a standard’s deploys as that',
  async (template) => {
    const { data, services } = await connect();
    const { example } = await data('list_templates', { template: template.id });
    const { draft, valid, findings } = await data('build', { template: template.id, params: example });
    expect(findings.filter(({ severity }) => severity === 'error' || severity === 'critical')).toEqual([]);
    expect(valid).toBe(true);
    if (!STANDARDS.includes(template)) return;

    await data('sandbox', { action: 'fund', amount: '100', coin: 'USDC' });
    expect(await data('deploy', { input: draft })).toMatchObject({ status: 'Completed', collectionId: '1' });
    const collection = (await (await services.chain()).read('collection', ['1']))!;
    const recognised = STANDARDS.filter((each) => each.recognises!(collection)).map(({ id }) => id);
    expect(recognised).toEqual(template.id === 'vault' ? ['vault', 'smart-token'] : [template.id]);
    expect(template.conformance!(collection)).toEqual([]);
  },
);

it('describes every parameter of every template and action', () => {
  const undescribed = (name, schema) =>
    Object.entries<any>(schema.properties ?? {}).flatMap(([key, member]) => [
      ...(member.description ? [] : [`${name}.${key}`]),
      ...undescribed(`${name}.${key}`, member.items ?? {}),
    ]);
  const all = TEMPLATES.flatMap((template) => [template, ...(template.actions ?? [])]);
  expect(all.flatMap(({ id, params }) => undescribed(id, jsonSchemaOf(params)))).toEqual([]);
});
