/** Runs a deployment to its end, for as long as a person at a command line will wait. */
import type { Context } from '../../core/context.js';
import { askFaucet, sweepCommand } from '../../core/deploy/burners/burner.js';
import { type DeployOrder, deploy } from '../../core/deploy/deploy.js';
import type { DeploymentView } from '../../core/deploy/deployment.js';
import { SignerOptions, signsOutside } from '../../core/deploy/options.js';
import { awaitingBlock } from '../../core/deploy/receipts.js';
import { assertKeyName, assertUsable } from '../../core/deploy/request.js';
import { keepResuming, waitForIndexer } from '../../core/deploy/wait.js';
import { BadgesmithError } from '../../core/errors.js';
import { assertWritable } from '../../tools/run-tool.js';
import { openBrowser } from '../open-browser.js';
import type { Outcome } from '../verb.js';
import { askAboutSlowFunding, hasTerminal, pickBurner } from './burner-prompts.js';
import type { DeployFlags } from './flags.js';
import { inVerbs, outcomeOf } from './outcome.js';

const LOOK_MS = 120_000;
const UPLOADS_MS = 30 * 60_000;
const DEFAULT_FUNDING_SECONDS = 60;
/** For the block of a transaction that a wallet or a keyring has sent. */
const OUTSIDE_BLOCK_MS = 30_000;

export async function runDeploy(context: Context, flags: DeployFlags, read: DeployOrder['read']): Promise<Outcome> {
  const { dryRun, acknowledge, idempotencyKey } = flags;
  if (!dryRun) assertWritable(context, 'deploy');
  const typed = SignerOptions.parse(flags);
  if (typed.signer === 'keyring') assertKeyName(typed.from);
  assertUsable(context, typed);
  const picks = typed.signer === 'burner' && !dryRun && !typed.new && !typed.reuse && isInteractive(flags);
  const options = picks ? { ...typed, ...(await pickBurner(context)) } : typed;
  const started = await deploy(renewed(context), { read, options, dryRun, acknowledge, idempotencyKey });
  return dryRun ? outcomeOf(context, started, options) : seeThrough(context, flags, started);
}

/** Waits for whatever an unfinished deployment waits for, as far as that comes without another command. */
export async function seeThrough(context: Context, flags: DeployFlags, started: DeploymentView): Promise<Outcome> {
  const resume = (
    view: DeploymentView,
    ms: number,
    waits: (view: DeploymentView) => boolean,
  ): Promise<DeploymentView> => keepResuming(context, view, { ms, while: waits, renew: () => renewed(context) });

  let view = await resume(started, UPLOADS_MS, ({ status }) => status === 'InProgress');
  if (view.paused) view = await awaitFunding(context, flags, view);
  if (typeof view.signUrl === 'string') {
    const invitation = `Open this link to sign:\n${view.signUrl}`;
    // With --no-open the command is useless without the link, so --quiet does not silence it.
    (flags.open === false ? console.error : context.progress)(invitation);
    if (flags.open !== false) openBrowser(view.signUrl);
    view = await resume(view, Number.POSITIVE_INFINITY, ({ signUrl }) => signUrl !== undefined);
  }
  if (signsOutside(flags) && context.settings.network !== 'sandbox')
    view = await resume(view, OUTSIDE_BLOCK_MS, awaitsBlock);
  if (flags.waitForIndexer === undefined || !view.txHash) return outcomeOf(context, view, flags);
  return outcomeOf(context, { ...view, waited: await waitForIndexer(context, view, flags.waitForIndexer) }, flags);
}

async function awaitFunding(context: Context, flags: DeployFlags, paused: DeploymentView): Promise<DeploymentView> {
  const ms = (flags.pollTimeout ?? DEFAULT_FUNDING_SECONDS) * 1000;
  const address = String(paused.ephemeralAddress);
  context.progress(
    `${inVerbs(paused.next ?? '', paused, context.settings.network)}\nIts key is in ${paused.recoveryPath}`,
  );
  for (let view = paused; ; ) {
    view = await keepResuming(context, view, {
      ms,
      while: (now) => now.paused === true,
      renew: () => renewed(context),
    });
    const choice = view.paused && isInteractive(flags) ? await askAboutSlowFunding() : 'pause';
    if (choice === 'pause') return view;
    if (choice === 'retry') await askFaucet(renewed(context), address);
    if (choice !== 'give up') continue;
    throw new BadgesmithError('cancelled', `Funding was given up. The burner's key stays in ${paused.recoveryPath}.`, {
      hint: `If coins arrive after all: ${sweepCommand(context, address)}`,
    });
  }
}

function awaitsBlock({ status, txHash, signedTx, next }: DeploymentView): boolean {
  return status === 'Pending' && txHash !== undefined && !signedTx && next === awaitingBlock(txHash).next;
}

function isInteractive({ nonInteractive }: DeployFlags): boolean {
  return !nonInteractive && hasTerminal();
}

/** A person may take any time to answer, so each look has time of its own, at the node too. */
function renewed(context: Context): Context {
  const deadline = context.now() + LOOK_MS;
  return { ...context, deadline, chain: async () => (await context.chain()).until(deadline) };
}
