import { z } from 'zod';
import { DeploymentView } from '../core/deploy/deployment.js';
import { defineTool } from './tool.js';

export const deployConfirm = defineTool({
  name: 'deploy_confirm',
  title: 'Confirm a deployment',
  description:
    'Ends a deployment that was signed elsewhere (payload, keyring, browser), once the chain shows that txHash is its transaction. Or give signedTx, a base64 TxRaw, to have it sent. Safe to repeat.',
  toolset: 'deploy',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({ deploymentId: z.string(), txHash: z.string().optional(), signedTx: z.string().optional() }),
  output: DeploymentView,
  run: async (confirmation, context) =>
    (await import('../core/deploy/confirm.js')).confirmDeployment(context, confirmation),
});
