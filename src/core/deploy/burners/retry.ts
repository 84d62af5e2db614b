import type { Context } from '../../context.js';
import { invalidInput } from '../../errors.js';
import type { DeploymentView } from '../deployment.js';
import { Job } from '../job.js';
import { openRegistry } from '../registry.js';
import { nextAttempt } from '../start.js';
import { advance, inTurn } from '../workflow.js';

/** Like deploy_status, but a deployment that failed at its transaction, as for want of gas, is signed again. */
export async function retryDeployment(context: Context, id: string, address: string): Promise<DeploymentView> {
  const registry = await openRegistry(context);
  return inTurn(context, registry, id, async () => {
    const job = new Job(context, registry, await registry.require(id));
    if (job.deployment.burner?.address !== address) {
      throw invalidInput('burner', `its deployment ${id} went on with another signer.`, 'Sweep it, or reuse it.');
    }
    const { status, currentStep } = job.deployment;
    if (status === 'Failed' && (currentStep === 'GenerateTransaction' || currentStep === 'AwaitTransaction')) {
      const attempt = nextAttempt(job.deployment);
      await job.save({
        status: 'InProgress',
        currentStep: 'GenerateTransaction',
        attempt,
        error: undefined,
        txHash: undefined,
      });
    }
    await advance(job);
    return job.deployment;
  });
}
