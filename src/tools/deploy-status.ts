import { z } from 'zod';
import { DeploymentView } from '../core/deploy/deployment.js';
import { defineTool } from './tool.js';

export const deployStatus = defineTool({
  name: 'deploy_status',
  title: 'Follow a deployment',
  description:
    'Gives the status of a deployment, and carries an unfinished one on from where it stopped, also after a crash. It never sends twice. Pending is not failed.',
  toolset: 'deploy',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({ deploymentId: z.string() }),
  output: DeploymentView,
  async run({ deploymentId }, context) {
    return (await import('../core/deploy/workflow.js')).resumeDeployment(context, deploymentId);
  },
});
