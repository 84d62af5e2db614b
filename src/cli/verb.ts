import { type Command, Option } from 'commander';
import type { Context, Services } from '../core/context.js';
import { invalidInput } from '../core/errors.js';
import { createServices } from '../core/services.js';
import { readSettings, type Variables } from '../core/settings/index.js';
import { answer } from '../tools/envelope.js';
import { EXIT, isQuiet, type OutputFlags, printEnvelope, say } from './output.js';

/** No client cuts a command short, so it can wait longer than a tool. */
const VERB_TIME_MS = 120_000;

const USAGE_CODES = /^(?:invalid_|unknown_|not_found$|read_only$)/;

export interface Outcome {
  readonly data: unknown;
  /** For people, on stderr. */
  readonly text?: string;
  /** The next step. */
  readonly hint?: string;
  readonly meta?: object;
  readonly exitCode?: number;
}

interface NetworkFlags {
  readonly network?: string;
  readonly mainnet?: boolean;
  readonly testnet?: boolean;
  readonly local?: boolean;
  readonly url?: string;
  readonly frontendUrl?: string;
}

export type CommonFlags = OutputFlags & NetworkFlags;

export interface VerbOptions<Flags> {
  /** Shown by `--help`, without the leading `badgesmith`. */
  readonly example: string;
  /** The exit code of any error. Default: 2 for bad input, else 1. */
  readonly errorExitCode?: number;
  /** Its text says it all, so at a terminal the envelope is printed only when an output flag asks for it. */
  readonly forPeople?: boolean;
  /** In place of those that the environment and the flags give. */
  services?(flags: CommonFlags): Services;
  run(context: Context, flags: Flags & CommonFlags, ...args: (string | undefined)[]): Promise<Outcome>;
}

/** Gives a command the flags that every verb has, and runs it inside the envelope. */
export function defineVerb<Flags = object>(command: Command, options: VerbOptions<Flags>): void {
  withOutputFlags(withNetworkFlags(withExample(command, options.example))).action(() =>
    runVerb(command.opts<Flags & CommonFlags>(), command.processedArgs, options),
  );
}

function withOutputFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--condensed', 'print the answer on one line')
    .option('--output-file <path>', 'write the answer to a file')
    .option('-q, --quiet', 'print nothing for people on stderr')
    .addOption(new Option('--json-only').hideHelp());
}

export function withExample(command: Command, example: string): Command {
  return command.addHelpText('after', `\nExample:\n  badgesmith ${example}`);
}

export function withNetworkFlags(command: Command): Command {
  return command
    .optionsGroup('Network:')
    .option('--network <name>', 'sandbox (default), local, testnet or mainnet')
    .option('--mainnet', 'the same as --network mainnet')
    .option('--testnet', 'the same as --network testnet')
    .option('--local', 'the same as --network local')
    .option('--url <indexer>', "the hosted API's address");
}

/** The environment with the flags laid over it. */
export function variablesFor(flags: NetworkFlags): Variables {
  const shorthands = (['mainnet', 'testnet', 'local'] as const).filter((name) => flags[name]);
  const [network, other] = new Set([...shorthands, ...(flags.network ? [flags.network] : [])]);
  if (other) throw invalidInput('--network', `both ${network} and ${other} were asked for.`, 'Name one network.');
  return {
    ...process.env,
    ...(network && { BADGESMITH_NETWORK: network }),
    ...(flags.url && { BITBADGES_API_URL: flags.url }),
    ...(flags.frontendUrl && { BITBADGES_FRONTEND_URL: flags.frontendUrl }),
  };
}

export function servicesFor(flags: NetworkFlags): Services {
  return createServices(readSettings(variablesFor(flags)));
}

async function runVerb<Flags>(
  flags: Flags & CommonFlags,
  args: (string | undefined)[],
  options: VerbOptions<Flags>,
): Promise<void> {
  const services = (options.services ?? servicesFor)(flags);
  const caller = {
    deadline: services.now() + VERB_TIME_MS,
    progress: (text: string) => say(flags, services.redact(text)),
  };
  const envelope = await answer(services, caller, (context) => options.run(context, flags, ...args));
  await services.store.close();
  if (envelope.ok) {
    const { data, text = '', hint, meta, exitCode = EXIT.ok } = envelope.data;
    say(flags, text);
    process.exitCode = exitCode;
    const isRead =
      options.forPeople && process.stdout.isTTY && !(isQuiet(flags) || flags.condensed || flags.outputFile);
    if (!isRead) printEnvelope(flags, { ...envelope, data, hint, meta });
  } else {
    process.exitCode = options.errorExitCode ?? (USAGE_CODES.test(envelope.error.code) ? EXIT.usage : EXIT.failed);
    printEnvelope(flags, { ...envelope, hint: envelope.error.hint });
  }
}
