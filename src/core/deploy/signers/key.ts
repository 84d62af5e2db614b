/** The configured key, under the guard. */
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { type Msg, signerOf } from '../../protocol/messages.js';
import { configuredKey, derivationHint } from '../../signing/configured-key.js';
import { quote } from '../../text/quote.js';
import { type Step, waitFor } from '../job.js';
import { configuredPublisher } from '../publishers/index.js';
import { tryOnLedger } from '../trial.js';
import { followSend, hasSigned, send } from './outbox.js';
import type { Signer } from './signer.js';

export const signer: Signer = {
  async preflight({ context }, messages) {
    await assertOwnMessages(context, messages);
    // The outbox tries the transaction itself. This spares the uploads of one that it would refuse.
    if (configuredPublisher(context.settings)) await tryOnLedger(context, messages);
  },
  generate: withSameKey(send),
  follow: withSameKey(followSend),
  letsGo: async (job, sameOptions) => !sameOptions && !(await hasSigned(job)),
};

/** Only the outbox of the key that began a deployment knows whether it was sent, so no other may fail it. */
function withSameKey(step: Step): Step {
  return async (job) => {
    const [address] = job.messages.map(signerOf);
    if ((await job.context.account())?.address === address) return step(job);
    return waitFor(`It was begun with the key of ${address}. Call deploy_status where that key is in use.`);
  };
}

export async function assertOwnMessages(context: Context, messages: readonly Msg[]): Promise<void> {
  const { address } = await configuredKey(context);
  const named = messages.map(signerOf).find((other) => other !== address);
  if (named === undefined) return;
  const message = `The messages must be signed by ${quote(named)}, but the key in use is that of ${address}.`;
  const hint = `Build it with ${address} as the creator, or choose another signer.${await derivationHint(context)}`;
  throw new BadgesmithError('wrong_signer', message, { hint });
}
