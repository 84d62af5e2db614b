import type { Command } from 'commander';
import type { Context } from '../../core/context.js';
import { allBurners, forgetBurner, resumeBurner, showBurner, sweepBurner } from '../../core/deploy/burners/manage.js';
import { type Burner, findBurner } from '../../core/deploy/burners/shelf.js';
import { parseAddress } from '../../core/protocol/addresses.js';
import { listOf } from '../../core/text/quote.js';
import { assertWritable } from '../../tools/run-tool.js';
import { addDeployFlags } from '../deploy/flags.js';
import { runDeploy, seeThrough } from '../deploy/run.js';
import { addSourceFlags, readerFor, type SourceFlags, sourceIn } from '../deploy/source.js';
import { EXIT } from '../output.js';
import { defineVerb, type Outcome, withExample } from '../verb.js';

export function configure(command: Command): void {
  withExample(command, 'burner list');
  defineVerb(command.command('list').description('list the saved burners'), { example: 'burner list', run: list });
  defineOnBurner(command.command('show').description('show one, with its coins'), '', async (context, burner) => ({
    data: await showBurner(context, burner),
    text: `Its recovery words are in ${burner.path}`,
  }));
  configureResume(command.command('resume').description('carry its deployment on, or deploy other messages with it'));
  const sweeping = command.command('sweep').description('send all its coins away');
  defineOnBurner(sweeping.requiredOption('--to <address>', 'who gets them'), ' --to bb1…', sweep);
  const forgetting = command.command('forget').description('erase its key for good');
  defineOnBurner(forgetting.option('-y, --yes', 'also if it holds coins, or may'), '', forget);
}

function defineOnBurner<Flags>(
  command: Command,
  exampleFlags: string,
  run: (context: Context, burner: Burner, flags: Flags & object) => Promise<Outcome>,
): void {
  defineVerb<Flags>(command.argument('<burner>', 'its address or its recovery file'), {
    example: `burner ${command.name()} bb1…${exampleFlags}`,
    async run(context, flags, selector = '') {
      if (command.name() !== 'show') assertWritable(context, `burner ${command.name()}`);
      return run(context, await findBurner(context, selector, 'burner'), flags);
    },
  });
}

async function list(context: Context): Promise<Outcome> {
  const data = await allBurners(context);
  const lines = data.burners.map(({ address, status, createdAt }) => `${address}  ${status}  ${createdAt}`);
  return { data, text: lines.join('\n') || 'There are no burners.' };
}

function configureResume(command: Command): void {
  const deployFlagsOf = addDeployFlags(addSourceFlags(command), ['Deployment:', 'With --burner:']);
  defineOnBurner<SourceFlags>(command, '', async (context, burner, flags) => {
    const source = sourceIn(flags);
    const deployFlags = { ...deployFlagsOf(flags, { manager: burner.file.manager }), signer: 'burner' as const };
    if (source === undefined && !deployFlags.dryRun)
      return seeThrough(context, deployFlags, await resumeBurner(context, burner));
    return runDeploy(context, { ...deployFlags, reuse: burner.path }, readerFor(context, source));
  });
}

async function sweep(context: Context, burner: Burner, { to }: { to: string }): Promise<Outcome> {
  const data = await sweepBurner(context, burner, parseAddress(to, '--to'));
  const coins = listOf(data.swept.map(({ amount, symbol }) => `${amount} ${symbol}`));
  if (data.status === 'confirmed') return { data, text: `Sent ${coins} to ${data.to}.` };
  return { data, hint: 'It is not in a block yet. Run the same command again.', exitCode: EXIT.usage };
}

async function forget(context: Context, burner: Burner, { yes = false }: { yes?: boolean }): Promise<Outcome> {
  return { data: await forgetBurner(context, burner, yes), text: `Erased ${burner.path}` };
}
