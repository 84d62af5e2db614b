import { z } from 'zod';
import { jsonSchemaOf } from '../core/arguments/json-schema.js';
import { findTemplate, TEMPLATES } from '../core/templates/index.js';
import { jsonOutput } from './outputs.js';
import { defineTool } from './tool.js';

const named = { id: z.string(), summary: z.string() };

export const listTemplates = defineTool({
  name: 'list_templates',
  title: 'List templates',
  description:
    'Lists what build can make. Given a template, gives its parameter schema, a working example and its build_action actions.',
  toolset: 'build',
  effect: 'read',
  offline: true,
  input: z.strictObject({ template: z.string().optional() }),
  output: z.object({
    templates: z.array(z.object(named)),
    params: jsonOutput.optional(),
    example: jsonOutput.optional(),
    actions: z.array(z.object({ ...named, params: jsonOutput })).optional(),
  }),
  async run({ template }) {
    if (template === undefined) return { templates: [...TEMPLATES] };
    const found = findTemplate(template);
    const actions = (found.actions ?? []).map((action) => ({ ...action, params: { ...jsonSchemaOf(action.params) } }));
    return { templates: [found], params: { ...jsonSchemaOf(found.params) }, example: found.example, actions };
  },
});
