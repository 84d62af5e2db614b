import { writeFileSync } from 'node:fs';
import { CommanderError } from 'commander';
import { BadgesmithError, systemErrorCode } from '../core/errors.js';
import { settingText } from '../core/settings/index.js';
import type { Envelope } from '../tools/envelope.js';

export const EXIT = { ok: 0, failed: 1, usage: 2 } as const;

export interface OutputFlags {
  readonly condensed?: boolean;
  readonly outputFile?: string;
  readonly quiet?: boolean;
  readonly jsonOnly?: boolean;
}

export type CliEnvelope = Envelope & { readonly hint?: string; readonly meta?: object };

export function isQuiet({ quiet, jsonOnly }: OutputFlags): boolean {
  return Boolean(quiet || jsonOnly) || /^(?:1|true)$/i.test(process.env.BB_QUIET ?? '');
}

/** Text for people goes to stderr, so that stdout is the envelope alone. */
export function say(flags: OutputFlags, text: string): void {
  if (!isQuiet(flags) && text) process.stderr.write(`${text}\n`);
}

export function printEnvelope(flags: OutputFlags, envelope: CliEnvelope): void {
  const text = `${JSON.stringify(envelope, null, flags.condensed ? 0 : 2)}\n`;
  for (const { message } of envelope.warnings) say(flags, `Warning: ${message}`);
  if (!envelope.ok) say(flags, [`Error: ${envelope.error.message}`, envelope.error.hint].filter(Boolean).join('\n'));
  if (!flags.outputFile || !envelope.ok) {
    process.stdout.write(text);
    return;
  }
  try {
    writeFileSync(flags.outputFile, text);
    say(flags, `Written to ${flags.outputFile}`);
  } catch (error) {
    // The work is done and may have moved money, so its answer must not be lost.
    process.stdout.write(text);
    console.error(`--output-file cannot be written (${systemErrorCode(error)}), so the answer went to stdout.`);
    process.exitCode = EXIT.failed;
  }
}

/** For what goes wrong before a verb runs: its flags or the settings. */
export function printFailure(error: unknown, args: readonly string[]): void {
  if (!(error instanceof CommanderError || error instanceof BadgesmithError)) throw error;
  const { code, message, hint, path } = error instanceof BadgesmithError ? error : usageError(error);
  const flags = {
    condensed: args.includes('--condensed'),
    quiet: args.includes('--quiet') || args.includes('--json-only'),
  };
  const network = settingText(process.env.BADGESMITH_NETWORK) ?? 'sandbox';
  printEnvelope(flags, { ok: false, network, data: null, warnings: [], error: { code, message, hint, path }, hint });
  process.exitCode = EXIT.usage;
}

function usageError({ code, message }: CommanderError): BadgesmithError {
  const cause =
    code === 'commander.help' ? 'a subcommand is needed' : message.replace(/^error: /, '').replace('\n', ' ');
  return new BadgesmithError('invalid_input', cause, { hint: 'Add --help to see the flags and an example.' });
}
