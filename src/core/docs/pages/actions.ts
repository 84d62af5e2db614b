import { create, TokenCollection } from '../../protocol/schema/index.js';
import { actionsOf, findTemplate } from '../../templates/index.js';
import { definePage, example } from '../page.js';
import { actionSection } from '../template-page.js';

const token = findTemplate('fungible-token');

export const actions = definePage({
  id: 'actions',
  title: 'Actions on any collection',
  summary: 'What build_action can do with a live collection of any standard: mint, transfer, burn, pause, and orders.',
  body: `
## How build_action works

It reads the collection, picks the approvals and their versions, and answers with a draft for \`deploy\`. A standard's own actions are on its template's page.

${example('build', { template: token.id, params: token.example })}

${example('deploy', { input: '<draft>' })}

${example('build_action', { collectionId: '<collectionId>', action: 'burn', params: { amount: '5' } })}

${actionsOf(create(TokenCollection, {})).map(actionSection).join('\n\n')}
`,
});
