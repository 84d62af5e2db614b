import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { requireCollection } from '../core/chain/collections.js';
import { findAction } from '../core/templates/index.js';
import { drafted, draftedOutput } from './drafted.js';
import { defineTool } from './tool.js';

export const buildAction = defineTool({
  name: 'build_action',
  title: 'Build an action',
  description:
    'Builds a step in the life of a live collection (mint, transfer, buy, subscribe, pay, bid, vote, claim, fill, pause…), picking its approvals, and returns a draft id for deploy. Nothing is signed. ' +
    'Example: {"collectionId": "1", "action": "mint", "params": {"amount": "5"}}. list_templates has the parameters.',
  toolset: 'build',
  effect: 'read',
  input: z.strictObject({ collectionId: field.id, action: z.string(), params: field.anyObject.optional() }),
  output: draftedOutput.partial().required({ summary: true }),
  async run({ collectionId, action, params }, context) {
    const collection = await requireCollection(context, collectionId);
    const built = await findAction(collection, action).build(params, collection, context);
    return built.messages.length > 0 ? drafted(context, built) : { summary: built.summary, details: built.details };
  },
});
