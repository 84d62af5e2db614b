import { Command, CommanderError } from 'commander';
import { systemErrorCode } from '../core/errors.js';
import { VERSION } from '../version.js';
import { printFailure } from './output.js';
import { VERBS } from './verbs/index.js';

/** Runs one verb and sets the exit code. */
export async function runCli(args: readonly string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', ignoreClosedPipe);
  const program = new Command('badgesmith')
    .description('Build, check, rehearse and deploy BitBadges tokens. With no verb, it serves MCP on stdio.')
    .version(VERSION)
    .addHelpText('after', '\nExample:\n  badgesmith demo')
    .enablePositionalOptions()
    .configureOutput({ outputError: () => {} })
    .exitOverride();

  for (const [name, { summary, load }] of Object.entries(VERBS)) {
    const command = program.command(name).description(summary);
    // Only the verb in use is loaded, which keeps a cold start short.
    if (args.slice(0, 2).includes(name)) (await load()).configure(command);
  }

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    printFailure(error, args);
  }
}

/** A reader such as `head` may leave early. That must not stop a verb that is moving money. */
function ignoreClosedPipe(error: Error): void {
  if (systemErrorCode(error) !== 'EPIPE') throw error;
}
