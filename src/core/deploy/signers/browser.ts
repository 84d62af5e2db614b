/** A wallet in the user's browser, reached through the site's signing page. */
import { BadgesmithError, invalidInput, systemErrorCode } from '../../errors.js';
import { siteRoot } from '../../indexer/api.js';
import { quote } from '../../text/quote.js';
import { type Job, type Step, waitFor } from '../job.js';
import { tryOnLedger } from '../trial.js';
import { type Bridge, isListening, listen, stopListening, type WalletReply, walletReplies } from './bridge.js';
import { followReported, hashIfOwn, newHandoff, noteReported, seemsUnused } from './outside.js';
import { isRefusal, screenFor, signPage } from './sign-link.js';
import type { Signer } from './signer.js';

const DEFAULT_TIMEOUT_SECONDS = 300;

const UNKNOWN =
  'The wallet named no transaction, but may have sent one. If it shows one, call deploy_confirm with its hash; if not, deploy again for a new link.';

export const signer: Signer = {
  async preflight({ context, online }, messages) {
    siteRoot(context.settings);
    if (context.settings.network === 'sandbox') {
      const message =
        "A browser wallet signs for the site's own chain, never for the sandbox, which cannot confirm it.";
      context.warn({ code: 'wallet_outside_sandbox', message });
    } else if (online) await tryOnLedger(context, messages);
  },
  generate,
  follow,
  async letsGo(job, sameOptions) {
    const bridge = job.deployment.handoff?.bridge;
    if (bridge && (await walletReplies(job.context).get(bridge.state))) return false;
    if ((sameOptions && bridge && bridge.expiresAt > job.context.now()) || !(await seemsUnused(job))) return false;
    if (bridge) stopListening(bridge);
    return true;
  },
};

async function generate(job: Job): ReturnType<Step> {
  const { context } = job;
  const { port: wanted = 0, timeout = DEFAULT_TIMEOUT_SECONDS } = job.deployment.options;
  const [page, handoff] = [await signPage(job), await newHandoff(job, {})];
  const state = Buffer.from(context.randomBytes(16)).toString('base64url');
  const expiresAt = context.now() + timeout * 1000;
  const port = await listen(context, { state, port: wanted, expiresAt }, screenFor(job)).catch((error: unknown) => {
    if (error instanceof BadgesmithError) throw error;
    throw invalidInput(
      'port',
      `${wanted} cannot be listened on (${systemErrorCode(error)}).`,
      'Leave it out to use any free one.',
    );
  });
  page.searchParams.set('return', `http://127.0.0.1:${port}/callback`);
  page.searchParams.set('state', state);
  return { handoff: { ...handoff, output: { signUrl: page.href }, bridge: { state, port, expiresAt } } };
}

async function follow(job: Job): ReturnType<Step> {
  const { context } = job;
  const { handoff, options } = job.deployment;
  if (handoff?.bridge) {
    const { bridge, ...rest } = handoff;
    const reply = await walletReplies(context).get(bridge.state);
    if (!reply && bridge.expiresAt > context.now() && !job.deployment.txHash) return keepListening(job, bridge);
    if (reply && isRefusal(reply)) await failIfUnsent(job, reply);
    const signed = reply && !isRefusal(reply) ? reply : {};
    const txHash = hashOf(job, signed);
    const closed = { ...rest, bridge: undefined, output: { signedTx: signed.signedTx }, result: resultOf(signed) };
    await (txHash ? noteReported(job, txHash, closed) : job.save({ handoff: closed }));
    await walletReplies(context).remove(bridge.state);
  }
  const { output, result } = job.deployment.handoff ?? {};
  if (options.message !== undefined) return result?.signature ? {} : timedOut();
  if (!output?.signedTx) return followReported(job, UNKNOWN);
  const ending = await followReported(job, '');
  return 'status' in ending
    ? waitFor('It is signed and not sent. To send it, give signedTx to deploy_confirm, or to deploy with --signed-tx.')
    : ending;
}

/** If the process that made the link has died, this one takes its port. While that one lives, the port is in use. */
async function keepListening(job: Job, bridge: Bridge): ReturnType<Step> {
  if (!isListening(bridge)) await listen(job.context, bridge, screenFor(job)).catch(() => {});
  return waitFor('Have the user open signUrl in a browser on this machine and sign there. Then call deploy_status.');
}

async function failIfUnsent(job: Job, { error, outcome }: WalletReply): Promise<void> {
  if (outcome === 'unknown' || !(await seemsUnused(job))) return;
  const said = error ? `: ${quote(error, 500)}` : '';
  throw new BadgesmithError('signing_cancelled', `The wallet did not sign${said}.`, {
    hint: 'Deploy again for a new link.',
  });
}

function hashOf(job: Job, { hash, signedTx }: WalletReply): string | undefined {
  if (hash) return /^(?:0x)?[\da-f]{64}$/i.test(hash) ? hash.slice(-64).toUpperCase() : undefined;
  const own = signedTx && hashIfOwn(job, signedTx);
  if (signedTx && !own) {
    job.context.warn({
      code: 'wrong_transaction',
      message: "signedTx does not hold this deployment's messages. Do not send it.",
    });
  }
  return own;
}

function resultOf({ signature, address, publicKey, chain }: WalletReply): Record<string, string | undefined> {
  return { signature, address, publicKey, chain: chain?.toLowerCase() };
}

function timedOut(): never {
  throw new BadgesmithError('timed_out', 'The wallet gave no signature in time.', {
    hint: 'Ask again for a new link.',
  });
}
