/** The way in, for tools and verbs alike. */
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import type { InputOptions } from '../input/read-input.js';
import type { Subject } from '../input/subject.js';
import type { DeploymentView } from './deployment.js';
import { dryRun } from './dry-run.js';
import type { SignerOptions } from './options.js';
import { assertUsable, draftToDeploy } from './request.js';
import { startDeployment } from './start.js';

export interface DeployOrder {
  /** Reads the input. There is none where a wallet is to sign a `message`. */
  readonly read: ((options: InputOptions) => Promise<Subject>) | undefined;
  readonly options: SignerOptions;
  readonly dryRun?: boolean | undefined;
  /** Finding codes, each alone or several with commas between. */
  readonly acknowledge?: readonly string[] | undefined;
  readonly idempotencyKey?: string | undefined;
}

export async function deploy(context: Context, order: DeployOrder): Promise<DeploymentView> {
  const { read, options, idempotencyKey } = order;
  if (options.message !== undefined) return signMessage(context, order);
  if (!read) throw invalidInput('input', 'it is required.', 'Give a draft id, or messages.');
  const acknowledge = order.acknowledge?.flatMap((codes) => codes.split(/[\s,]+/)) ?? [];
  const request = { draft: await draftToDeploy(context, options, read), options, acknowledge, idempotencyKey };
  return order.dryRun ? dryRun(context, request) : startDeployment(context, request);
}

/** It runs as a deployment with no messages, so that a client can poll for the signature. Each request is a new one. */
function signMessage(context: Context, { read, options, dryRun }: DeployOrder): Promise<DeploymentView> {
  assertUsable(context, options);
  if (read || dryRun || options.signOnly) {
    throw invalidInput(
      'message',
      'it is signed as text, so it takes no input, dryRun or signOnly.',
      'Give one or the other.',
    );
  }
  const idempotencyKey = Buffer.from(context.randomBytes(16)).toString('hex');
  return startDeployment(context, {
    draft: { messages: [], attachments: {} },
    options,
    acknowledge: [],
    idempotencyKey,
  });
}
