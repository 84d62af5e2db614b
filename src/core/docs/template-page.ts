import type { Action, Template } from '../templates/template.js';
import { definePage, example, type Page } from './page.js';
import { parameterTable } from './parameters.js';

/** A template's page. All of it follows from the definition, so the two cannot drift apart. */
export function templatePage({ id, aliases = [], summary, params, example: working, actions = [] }: Template): Page {
  const parts = [
    aliases.length > 0 && `It also answers to ${aliases.map((alias) => `\`${alias}\``).join(', ')}.`,
    '## Build it',
    example('build', { template: id, params: working }),
    'The answer has a `draft` for `explain`, `simulate`, `preview` and `deploy`. Read its `findings` and `warnings` first.',
    '## Parameters',
    'Amounts are decimal strings in display units, such as "10.5".',
    parameterTable(params),
    ...actions.map(actionSection),
  ];
  return definePage({
    id: `templates/${id}`,
    title: `The ${id} template`,
    summary,
    body: parts.filter(Boolean).join('\n\n'),
  });
}

export function actionSection({ id, summary, params }: Action): string {
  const call = `Call \`build_action\` with the \`collectionId\` and the action \`${id}\`, then \`deploy\` the draft.`;
  return `## Action: ${id}\n\n${summary} ${call}\n\n${parameterTable(params)}`;
}
