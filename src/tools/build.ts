import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { findTemplate } from '../core/templates/index.js';
import { drafted, draftedOutput } from './drafted.js';
import { defineTool } from './tool.js';

export const build = defineTool({
  name: 'build',
  title: 'Build from a template',
  description:
    'Builds a collection, order or transfer from a template, checks it, and returns a draft id for explain, simulate or deploy. Nothing is signed. ' +
    'Example: {"template": "vault", "params": {"backingCoin": "USDC", "name": "Agent budget", "dailyWithdrawLimit": "100"}}. list_templates has the rest.',
  toolset: 'build',
  effect: 'read',
  input: z.strictObject({
    template: z.string(),
    params: field.anyObject.optional().describe('As list_templates gives them for this template.'),
  }),
  output: draftedOutput,
  run: async ({ template, params }, context) => drafted(context, await findTemplate(template).build(params, context)),
});
