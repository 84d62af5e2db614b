import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import type { Context } from '../core/context.js';
import { DeploymentView } from '../core/deploy/deployment.js';
import { DEFAULT_INDEXER_WAIT_MS, fundingOf, SignerOptions } from '../core/deploy/options.js';
import { BadgesmithError } from '../core/errors.js';
import { readInput } from '../core/input/read-input.js';
import { quote } from '../core/text/quote.js';
import { defineTool } from './tool.js';

const FAUCET_WAIT_MS = 15_000;
const RESERVE_MS = 2000;

/** The program, its backend and its home are the operator's to choose, so no tool takes them. */
const { shape } = SignerOptions.omit({
  binary: true,
  keyringBackend: true,
  keyringHome: true,
  feeDenom: true,
  new: true,
});

export const deploy = defineTool({
  name: 'deploy',
  title: 'Deploy a draft',
  description:
    'Validates, signs and sends a draft once; a repeat returns the same deployment, or retries a Failed one. If unfinished, do what `next` says. acknowledge: critical finding codes that the user accepts. A new idempotencyKey repeats an action. burner needs manager.',
  toolset: 'deploy',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({
    input: z
      .unknown()
      .optional()
      .meta({ anyOf: [{ type: 'string' }, { type: 'object' }] }),
    dryRun: z.boolean().optional(),
    acknowledge: z.array(z.string()).optional(),
    idempotencyKey: field.idempotencyKey.optional(),
    waitForIndexer: z.boolean().optional(),
    ...shape,
  }),
  output: DeploymentView,
  async run({ input, dryRun, acknowledge, idempotencyKey, waitForIndexer: waits, ...options }, context) {
    assertMayRunKeyring(context, options);
    const [{ deploy }, { keepResuming, waitForIndexer }] = await Promise.all([
      import('../core/deploy/deploy.js'),
      import('../core/deploy/wait.js'),
    ]);
    const within = (ms: number): number => Math.min(ms, context.deadline - context.now() - RESERVE_MS);
    const started = await deploy(context, {
      read: input === undefined ? undefined : (inputOptions) => readInput(context, input, inputOptions),
      options,
      dryRun,
      acknowledge,
      idempotencyKey,
    });
    const byFaucet = context.settings.network !== 'sandbox' && fundingOf(context.settings, options) === 'faucet';
    const view = await keepResuming(context, started, {
      ms: within(FAUCET_WAIT_MS),
      while: ({ paused }) => byFaucet && paused === true,
    });
    if (!waits || !view.txHash) return view;
    return { ...view, waited: await waitForIndexer(context, view, within(DEFAULT_INDEXER_WAIT_MS)) };
  },
});

/** The guard cannot see a keyring's signatures, so a model may ask for one only with the operator's leave. */
function assertMayRunKeyring({ settings }: Context, { exec, from = '' }: SignerOptions): void {
  if (!exec || settings.keyringKeys.includes(from)) return;
  throw new BadgesmithError('keyring_not_allowed', `exec: tools may not sign with the keyring's key ${quote(from)}.`, {
    path: 'exec',
    hint: 'Leave exec out and give the user the command, or have the operator add the key to BADGESMITH_KEYRING_KEYS.',
  });
}
