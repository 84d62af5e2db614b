import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { displayCoin } from '../protocol/amounts.js';
import type { Msg } from '../protocol/messages.js';
import { nodeVerdict, rehearse } from '../signing/outbox.js';
import { nodeRefusal } from '../signing/refusals.js';
import type { JsonObject } from '../text/json.js';
import { type DeploymentView, failureFrom } from './deployment.js';
import { type SignerOptions, signerName } from './options.js';
import { isNodeSilent } from './registry.js';
import { assertOwnMessages } from './signers/key.js';
import { termsOf } from './signers/outbox.js';
import type { DeployRequest } from './start.js';
import { tryOnLedger, withoutEscrow } from './trial.js';
import { examine } from './validate.js';

/** Tells what a deployment would meet. It records, publishes and signs nothing, and calls no wallet or faucet. */
export async function dryRun(
  context: Context,
  { draft, options, acknowledge }: DeployRequest,
): Promise<DeploymentView> {
  const answer = { dryRun: true, currentStep: 'Validate' } as const;
  try {
    const { messages, unacknowledged } = await examine(context, draft, acknowledge, true);
    if (unacknowledged)
      context.warn({ code: unacknowledged.code, message: `${unacknowledged.message} ${unacknowledged.hint}` });
    const costs = await tryAs(context, options, messages);
    return {
      ...answer,
      success: true,
      status: 'Pending',
      ...costs,
      next: 'Nothing was sent. Deploy it without dryRun.',
    };
  } catch (error) {
    if (!(error instanceof BadgesmithError) || isNodeSilent(error)) throw error;
    return { ...answer, success: false, status: 'Failed', error: failureFrom(error) };
  }
}

async function tryAs(context: Context, options: SignerOptions, messages: readonly Msg[]): Promise<JsonObject> {
  if (signerName(options) === 'key' && (await context.account())) {
    await assertOwnMessages(context, messages);
    const { gas, fee, needsApproval } = await rehearse(context, messages, await termsOf(context, options));
    return { gas: gas?.toString(), fee: fee && displayCoin(fee), ...(needsApproval && { needsApproval }) };
  }
  const tried = options.signer === 'burner' ? withoutEscrow(messages) : messages;
  await tryOnLedger(context, tried);
  const { gasUsed, error } = (await nodeVerdict(context, tried)) ?? {};
  if (error) throw await nodeRefusal(context, error);
  return { gasUsed: gasUsed?.toString() };
}
