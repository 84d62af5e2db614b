import { z } from 'zod';
import { checkSubject, DEPTHS } from '../core/analysis/check.js';
import { Report } from '../core/analysis/finding.js';
import * as field from '../core/arguments/fields.js';
import { readInput } from '../core/input/read-input.js';
import { defineTool } from './tool.js';

export const check = defineTool({
  name: 'check',
  title: 'Check a transaction or collection',
  description:
    'Finds what the chain would refuse (error) and what it accepts but is dangerous (critical, warning), each with a path and a fix. ' +
    "Pass a finding's witness to simulate as scenario to see the harm happen. " +
    'Example: {"input": "draft_…"}',
  toolset: 'analysis',
  effect: 'read',
  input: z.strictObject({
    input: field.input,
    depth: z.enum(DEPTHS).optional().describe('structural: errors only, offline. Default: full.'),
  }),
  output: Report,
  async run({ input, depth }, context) {
    return checkSubject(context, await readInput(context, input, { offline: depth === 'structural' }), { depth });
  },
});
