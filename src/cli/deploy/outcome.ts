/** A deployment in the fields and exit codes that scripts for the official CLI expect. */
import type { Context } from '../../core/context.js';
import type { DeploymentView } from '../../core/deploy/deployment.js';
import type { SignerOptions } from '../../core/deploy/options.js';
import { EXIT } from '../output.js';
import type { Outcome } from '../verb.js';

export function outcomeOf({ settings: { network } }: Context, view: DeploymentView, options: SignerOptions): Outcome {
  const { status, error, paused } = view;
  const success = status === 'Completed' || (status === 'Pending' && hasDoneItsPart(view, options));
  // The official CLI gives a timeout the exit code of a usage error.
  const isUsage = error ? !view.dryRun && /^(?:timed_out|invalid_)/.test(error.code) : !view.needsApproval;
  const failure = isUsage ? EXIT.usage : EXIT.failed;
  const next = view.next && inVerbs(view.next, view, network);
  return {
    data: { success, ...signerFields(view, options), ...view, next },
    text: describe({ ...view, next }),
    hint: error?.hint ?? next,
    exitCode: success || (paused && status === 'Pending') ? EXIT.ok : failure,
  };
}

/** The workflow names tools, and this names the commands that do the same. */
export function inVerbs(text: string, { deploymentId, ephemeralAddress }: DeploymentView, network: string): string {
  const where = network === 'sandbox' ? '' : ` --network ${network}`;
  const verb = `badgesmith deploy ${deploymentId}${where}`;
  const status = ephemeralAddress ? `badgesmith burner resume ${ephemeralAddress}${where}` : verb;
  return text.replace(/\b(c|C)all deploy_(status|confirm)/g, (_all, initial, tool) => {
    return `${initial === 'c' ? 'run' : 'Run'} "${tool === 'status' ? status : `${verb} --tx-hash HASH`}"`;
  });
}

/** The rest is up to the user or to an outside wallet's own node, so the command has nothing to be blamed for. */
function hasDoneItsPart(view: DeploymentView, { signer }: SignerOptions): boolean {
  const wasSentOutside =
    view.txHash !== undefined && !view.unsentMessages && (signer === 'browser' || signer === 'keyring');
  const hasBytes = (view.signDirect ?? view.evmTx) && !view.txHash;
  return wasSentOutside || [view.dryRun, hasBytes, view.commandLine, view.signedTx].some(Boolean);
}

function signerFields({ dryRun, collectionId, storeId }: DeploymentView, options: SignerOptions): object {
  const { signer = 'key', signOnly, message, exec } = options;
  if (dryRun) return {};
  if (signer === 'keyring' && exec) return { path: signer, entityIds: { collectionId, storeId } };
  if (signer !== 'browser') return { path: signer };
  const mode = signOnly ? 'sign-only' : 'sign-and-broadcast';
  return { path: signer, mode: message === undefined ? mode : 'sign-message', chain: 'cosmos' };
}

function describe(view: DeploymentView): string {
  const { status, currentStep, error, next, collectionId, storeId, txHash, commandLine, dryRun } = view;
  if (error)
    return [`${dryRun ? 'It would fail' : `Failed at ${currentStep}`}: ${error.message}`, error.hint]
      .filter(Boolean)
      .join('\n');
  if (dryRun) return 'It would go through. Nothing was sent.';
  if (status !== 'Completed') return [commandLine, next].filter(Boolean).join('\n');
  const facts = [
    collectionId && `Collection ${collectionId}.`,
    storeId && `Store ${storeId}.`,
    txHash && `Transaction ${txHash}.`,
  ];
  return ['Completed.', ...facts].filter(Boolean).join(' ');
}
