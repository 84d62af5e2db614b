import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { DeploymentView } from '../core/deploy/deployment.js';
import { readInput } from '../core/input/read-input.js';
import { runnableDraft } from '../core/input/subject.js';
import { defineTool } from './tool.js';

export const deploy = defineTool({
  name: 'deploy',
  title: 'Deploy a draft',
  description: 'Validates, signs and sends a draft, once: a repeat returns the same deployment.',
  toolset: 'deploy',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({
    input: field.input,
    signer: z.enum(['key']).optional(),
    acknowledge: z.array(z.string()).optional(),
    idempotencyKey: field.idempotencyKey.optional(),
  }),
  output: DeploymentView,
  async run({ input, acknowledge = [], idempotencyKey, ...options }, context) {
    const { startDeployment } = await import('../core/deploy/start.js');
    const draft = runnableDraft(await readInput(context, input));
    return startDeployment(context, { draft, options, acknowledge, idempotencyKey });
  },
});
