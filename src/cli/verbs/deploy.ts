import type { Command } from 'commander';
import type { Context } from '../../core/context.js';
import { confirmDeployment } from '../../core/deploy/confirm.js';
import { registryOf } from '../../core/deploy/registry.js';
import { resumeDeployment } from '../../core/deploy/workflow.js';
import { invalidInput } from '../../core/errors.js';
import { readTextFile } from '../../core/input/files.js';
import { assertWritable } from '../../tools/run-tool.js';
import { addDeployFlags, type DeployFlags } from '../deploy/flags.js';
import { runDeploy, seeThrough } from '../deploy/run.js';
import { addSourceFlags, readerFor, type SourceFlags, sourceIn } from '../deploy/source.js';
import { readStdin } from '../sources.js';
import { defineVerb, type Outcome } from '../verb.js';

interface Flags extends SourceFlags {
  readonly message?: string;
  readonly messageFile?: string;
  readonly txHash?: string;
  readonly signedTx?: string;
}

export function configure(command: Command): void {
  command.argument(
    '[input]',
    'a file, @file, inline JSON, a draft id, - for stdin; or a deployment id, to carry it on',
  );
  addSourceFlags(command)
    .option('--message <text>', 'with --browser: have this text signed, in place of a transaction')
    .option('--message-file <path>', 'the same from a file, or - for stdin')
    .option('--tx-hash <hash>', 'with a deployment id: the transaction that was sent for it elsewhere')
    .option('--signed-tx <base64>', 'with a deployment id: its signed transaction, to be sent');
  const deployFlagsOf = addDeployFlags(command);
  defineVerb<Flags>(command, {
    example: 'deploy vault.json --dry-run',
    async run(context, flags, argument) {
      const source = sourceIn(flags, argument);
      const deployFlags = deployFlagsOf(flags, { message: await messageOf(context, flags) });
      if (source && /^deploy_\w+$/.test(source)) return carryOn(context, source, flags, deployFlags);
      if (flags.txHash ?? flags.signedTx) {
        throw invalidInput(
          'input',
          'a transaction is confirmed for a deployment.',
          'Give the deploymentId that deploy printed.',
        );
      }
      const hasInput = source !== undefined || deployFlags.message === undefined;
      return runDeploy(context, deployFlags, hasInput ? readerFor(context, source) : undefined);
    },
  });
}

async function messageOf(context: Context, { message, messageFile }: Flags): Promise<string | undefined> {
  if (messageFile === undefined) return message;
  if (message !== undefined) throw invalidInput('--message', '--message-file was given too.', 'Give one of the two.');
  return messageFile === '-' ? readStdin('--message-file') : readTextFile(context, messageFile, '--message-file');
}

async function carryOn(
  context: Context,
  deploymentId: string,
  { txHash, signedTx }: Flags,
  flags: DeployFlags,
): Promise<Outcome> {
  assertWritable(context, 'deploy');
  if (flags.dryRun || flags.signer || flags.acknowledge) {
    throw invalidInput(
      'input',
      'a deployment goes on as it was begun.',
      'To choose a signer, acknowledge or simulate, give its draft or file again.',
    );
  }
  const { options } = await (await registryOf(context, deploymentId)).require(deploymentId);
  const confirms = txHash !== undefined || signedTx !== undefined;
  const view = await (confirms
    ? confirmDeployment(context, { deploymentId, txHash, signedTx })
    : resumeDeployment(context, deploymentId));
  return seeThrough(context, { ...flags, ...options }, view);
}
