/** Which of the server's tools the agent has. */
import { z } from 'zod';
import { OPERATIONS } from '../core/editing/operations/index.js';
import { invalidInput } from '../core/errors.js';
import type { Settings } from '../core/settings/index.js';
import { quote } from '../core/text/quote.js';
import { suggest } from '../core/text/suggest.js';
import { TOOLS } from '../tools/registry.js';
import { defineTool, type Tool } from '../tools/tool.js';
import { OFFICIAL_ABSENT, OFFICIAL_OPERATIONS, OFFICIAL_TOOLS } from './official-tools.js';
import { FLAG_KINDS, type Warning } from './results.js';

/** By name, so that a tool added to the server never reaches the agent unseen. */
const OFFLINE = [
  'list_templates',
  'build',
  'edit_draft',
  'build_action',
  'get_draft',
  'check',
  'explain',
  'simulate',
  'get_collection',
  'get_balance',
  'search_docs',
];
const HOSTED = ['search', 'search_plugins'];

export const Flag = z.strictObject({
  kind: z.enum(FLAG_KINDS),
  severity: z.enum(['low', 'medium', 'high']),
  message: z.string().describe('What the user should look at.'),
  chosen: z.string().describe('What you did.'),
  alternative: z.string().optional(),
  fieldPath: z.string().optional(),
});

/** The workspace keeps the flag, as it keeps a draft that a tool answers with. */
const flagReviewItem = defineTool({
  name: 'flag_review_item',
  title: 'Flag for review',
  description: 'Tells the user of something that you assumed, replaced or could not do. They see it beside the result.',
  toolset: 'build',
  effect: 'read',
  input: Flag,
  output: z.object({ flagged: Flag }),
  run: async (flagged) => ({ flagged }),
});

export function builtInTools({ apiUrl }: Settings, remove: readonly string[]): Tool[] {
  const names = apiUrl ? [...OFFLINE, ...HOSTED] : OFFLINE;
  const removed = remove.map((name) => OFFICIAL_TOOLS.get(name) ?? name);
  const operations = remove.flatMap((name) => OFFICIAL_OPERATIONS.get(name) ?? name).filter(isOperation);
  return [...TOOLS.filter(({ name, effect }) => effect === 'read' && names.includes(name)), flagReviewItem]
    .filter(({ name }) => !removed.includes(name))
    .map((tool) => (tool.name === 'edit_draft' && operations.length > 0 ? withoutOperations(tool, operations) : tool));
}

/** A name that is no tool's is no error, as in the official agent, but the tool that was meant is still there. */
export function strayRemovals(remove: readonly string[]): Warning[] {
  const own = [...TOOLS, flagReviewItem].map(({ name }) => name);
  const known = [...own, ...OFFICIAL_TOOLS.keys(), ...OFFICIAL_OPERATIONS.keys(), ...OFFICIAL_ABSENT];
  return remove
    .filter((name) => !known.includes(name) && !isOperation(name))
    .map((name) => ({
      category: 'options',
      message: `tools.remove: there is no tool ${quote(name)}. ${suggest(name, own)}`,
    }));
}

function isOperation(name: string): boolean {
  return OPERATIONS.some(({ op }) => op === name);
}

function withoutOperations(tool: Tool, removed: readonly string[]): Tool {
  return {
    ...tool,
    description: `${tool.description} Switched off: ${removed.join(', ')}.`,
    async run(input, context) {
      const at = (input.operations as { op?: string }[]).findIndex(({ op }) => removed.includes(op ?? ''));
      if (at < 0) return tool.run(input, context);
      throw invalidInput(`operations[${at}].op`, 'this operation is switched off.', 'Do without it, and flag that.');
    },
  };
}
