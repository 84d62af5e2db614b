import { type Command, Option } from 'commander';
import { type CheckOptions, type CheckReport, checkSubject, DEPTHS } from '../../core/analysis/check.js';
import type { Finding, Report } from '../../core/analysis/finding.js';
import { EXIT } from '../output.js';
import { INPUT_HELP, readInputArgument } from '../sources.js';
import { defineVerb } from '../verb.js';

interface CheckFlags extends CheckOptions {
  readonly strict?: boolean;
}

const FINDINGS_SHOWN = 50;

export function configure(command: Command): void {
  command
    .argument('[input]', INPUT_HELP)
    .addOption(
      new Option('--depth <depth>', 'structural: errors alone, offline; review: dangers too; full: metadata too')
        .choices(DEPTHS)
        .default('full'),
    )
    .option('--no-validate', 'leave errors out of the findings and the verdict')
    .option('--no-review', 'skip the review rules')
    .option('--no-metadata', 'skip the metadata rules')
    .option('--design', "add each collection's design decisions, as yes or no")
    .option('--strict', 'exit 1 on a warning');
  defineVerb<CheckFlags>(command, {
    example: 'check transaction.json --strict',
    async run(context, flags, input) {
      const subject = await readInputArgument(context, input, { offline: flags.depth === 'structural' });
      const report = await checkSubject(context, subject, flags);
      return { data: report, text: textOf(report), exitCode: exitCodeOf(report, flags) };
    },
  });
}

function exitCodeOf({ verdict }: Report, { depth, strict }: CheckFlags): number {
  if (verdict === 'fail') return depth === 'structural' ? EXIT.failed : EXIT.usage;
  return verdict === 'warn' && strict ? EXIT.failed : EXIT.ok;
}

function textOf({ valid, verdict, findings, design = [] }: CheckReport): string {
  const answers = design.map(({ question, answer }) => `${question} ${answer ? 'Yes' : 'No'}.`);
  const more = findings.length > FINDINGS_SHOWN ? [`${findings.length - FINDINGS_SHOWN} more are in the answer.`] : [];
  const ending = `Verdict: ${verdict}.${valid ? '' : ' The chain would refuse this.'}`;
  return [...findings.slice(0, FINDINGS_SHOWN).map(describe), ...more, ...answers, ending].join('\n');
}

function describe({ severity, code, path, message, fix, witness }: Finding): string {
  const lines = [`${severity} ${code}${path && ` at ${path}`}`, message, `Fix: ${fix}`];
  if (typeof witness === 'string') lines.push(`See it happen: badgesmith simulate --scenario ${witness}`);
  else if (witness) lines.push("See it happen: pass this finding's witness to badgesmith simulate --scenario");
  return lines.join('\n  ');
}
