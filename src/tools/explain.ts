import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { readInput } from '../core/input/read-input.js';
import { defineTool } from './tool.js';

export const explain = defineTool({
  name: 'explain',
  title: 'Explain in plain English',
  description:
    'Says in plain English what a transaction or collection does: who can get, move or seize tokens, prices, limits, and what can still change. ' +
    'Given an address (bb1, 0x) or a coin as input, gives its other forms and derived addresses.',
  toolset: 'analysis',
  effect: 'read',
  input: z.strictObject({
    input: field.input,
    approvalId: z.string().optional().describe('Describe only this rule.'),
  }),
  output: z.object({
    kind: z.enum(['tx', 'msg', 'collection', 'address', 'coin']),
    messages: z.array(z.object({ typeUrl: z.string(), summary: z.string() })),
    fullText: z.string(),
    address: z.string().optional(),
    hexAddress: z.string().optional(),
    role: z.string().optional(),
    symbol: z.string().optional(),
    denom: z.string().optional(),
    decimals: z.int().optional(),
    backingAddress: z.string().optional(),
    wrapperAddress: z.string().optional(),
  }),
  async run({ input, approvalId }, context) {
    const { explainSubject, lookUp } = await import('../core/analysis/explain/index.js');
    const found = lookUp(input);
    if (found) return found;
    const { kind, messages, fullText } = await explainSubject(context, await readInput(context, input), { approvalId });
    return { kind, messages: [...messages], fullText };
  },
});
