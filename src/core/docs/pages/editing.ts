import type { Operation } from '../../editing/operation.js';
import { OPERATIONS } from '../../editing/operations/index.js';
import { definePage, example } from '../page.js';
import { parameterTable } from '../parameters.js';

export const editing = definePage({
  id: 'editing',
  title: 'Editing drafts',
  summary: 'The operations of edit_draft, for a collection that no template makes or an update to a live one.',
  body: `
## Where an edit starts

\`edit_draft\` applies a list of operations, whole or not at all, and answers with a new, checked draft. With no \`input\` it starts from an empty collection. Given a draft, it starts from that. Given a collection id, it makes an update of only what you change.

It also takes a pasted message, such as the official builder's with its \`_meta\`. \`creator\` changes who signs; the manager and payees stay as they are. The page on editing recipes has whole jobs.

Each example below starts from the draft of the one before. One call can hold them all.

${OPERATIONS.map(sectionOf).join('\n\n')}
`,
});

function sectionOf({ op, summary, params, example: args }: Operation, index: number): string {
  const call = example('edit_draft', { ...(index > 0 && { input: '<draft>' }), operations: [{ op, ...args }] });
  return `## ${op}\n\n${summary}\n\n${parameterTable(params)}\n\n${call}`;
}
