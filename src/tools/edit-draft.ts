import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { edit } from '../core/editing/edit.js';
import { OPERATIONS } from '../core/editing/operations/index.js';
import { readInput } from '../core/input/read-input.js';
import type { JsonObject } from '../core/text/json.js';
import { drafted, draftedOutput } from './drafted.js';
import { defineTool } from './tool.js';

const MAX_OPERATIONS = 1000;

const signatures = OPERATIONS.map(({ op, params }) => `${op}(${Object.keys(params.shape).join(',')})`);

export const editDraft = defineTool({
  name: 'edit_draft',
  title: 'Edit a draft',
  description:
    'Makes a new, checked draft from nothing, a draft, or a collection id (an update of only what you change). The operations apply whole or not at all. ' +
    `Each is like {"op": "set_token_ids", "tokenIds": "1-100"}: ${signatures.join(' ')}. search_docs has examples.`,
  toolset: 'build',
  effect: 'read',
  input: z.strictObject({
    input: field.input.optional(),
    operations: z.array(field.anyObject).min(1).max(MAX_OPERATIONS),
    creator: field.address.optional(),
  }),
  output: draftedOutput,
  async run({ input, operations, creator }, context) {
    const subject = input === undefined ? undefined : await readInput(context, input, { signer: creator });
    return drafted(context, await edit(context, { subject, operations: operations as JsonObject[], creator }));
  },
});
