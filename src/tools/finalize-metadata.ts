import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { DeploymentView } from '../core/deploy/deployment.js';
import { SignerOptions } from '../core/deploy/options.js';
import { defineTool } from './tool.js';

export const finalizeMetadata = defineTool({
  name: 'finalize_metadata',
  title: "Finalize a collection's metadata",
  description:
    "Publishes a collection's metadata to IPFS, points the collection at it and locks its metadata for good. Name it by collectionId or deploymentId. The manager signs, as in deploy. Safe to repeat.",
  toolset: 'deploy',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({
    collectionId: field.id.optional(),
    deploymentId: z.string().optional(),
    signer: z.enum(['key', 'browser', 'keyring', 'payload']).optional(),
    ...SignerOptions.pick({ from: true, publicKey: true }).shape,
    acknowledge: z.array(z.string()).optional(),
  }),
  output: DeploymentView,
  async run({ collectionId, deploymentId, acknowledge, ...options }, context) {
    const { finalizeMetadata } = await import('../core/deploy/finalize.js');
    return finalizeMetadata(context, { collectionId, deploymentId, acknowledge, options });
  },
});
