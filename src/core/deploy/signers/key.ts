/** The configured key, under the guard. */
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { signerOf } from '../../protocol/messages.js';
import { configuredKey, derivationHint } from '../../signing/configured-key.js';
import { quote } from '../../text/quote.js';
import { type Step, waitFor } from '../job.js';
import { followSend, send } from './outbox.js';
import type { Signer } from './signer.js';

export const keySigner: Signer = {
  async preflight({ context, messages }) {
    const { address } = await configuredKey(context);
    const stranger = messages.map(signerOf).find((signer) => signer !== address);
    if (stranger !== undefined) throw await wrongSigner(context, stranger, address);
  },
  generate: withSameKey(send),
  follow: withSameKey(followSend),
};

/** Only the outbox of the key that began a deployment knows whether it was sent, so no other may fail it. */
function withSameKey(step: Step): Step {
  return async (job) => {
    const [signer] = job.messages.map(signerOf);
    if ((await job.context.account())?.address === signer) return step(job);
    return waitFor(`It was begun with the key of ${signer}. Call deploy_status where that key is in use.`);
  };
}

async function wrongSigner({ settings }: Context, named: string, address: string): Promise<BadgesmithError> {
  const message = `The messages must be signed by ${quote(named)}, but the key in use is that of ${address}.`;
  const hint = `Build it with ${address} as the creator, or choose another signer.${await derivationHint(settings)}`;
  return new BadgesmithError('wrong_signer', message, { hint });
}
