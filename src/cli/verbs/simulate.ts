import type { Command } from 'commander';
import { invalidInput } from '../../core/errors.js';
import { readInput } from '../../core/input/read-input.js';
import { runnableDraft } from '../../core/input/subject.js';
import { parseAddress } from '../../core/protocol/addresses.js';
import { type SimulationReport, simulateScenario, simulateTransaction } from '../../core/simulation/report.js';
import { openScenario } from '../../core/simulation/saved-scenarios.js';
import { isJsonObject } from '../../core/text/json.js';
import { EXIT } from '../output.js';
import { INPUT_HELP, readInputSource, readJsonArgument } from '../sources.js';
import { defineVerb, type Outcome } from '../verb.js';

interface SimulateFlags {
  readonly scenario?: string;
  readonly creator?: string;
  readonly events?: boolean;
}

export function configure(command: Command): void {
  command
    .argument('[input]', INPUT_HELP)
    .option('--scenario <scenario>', 'steps for a throwaway ledger: a file, inline JSON, a witness id, or - for stdin')
    .option('--creator <address>', 'who signs a message that names nobody')
    .option('--events', 'list the events, not only their count');
  defineVerb<SimulateFlags>(command, {
    example: 'simulate transaction.json --events',
    errorExitCode: EXIT.usage,
    async run(context, { scenario, creator, events = false }, argument) {
      if (scenario !== undefined && argument !== undefined) {
        throw invalidInput('--scenario', 'an input was given too.', 'Give one or the other.');
      }
      const source = scenario === undefined ? await readInputSource(context, argument) : undefined;
      const steps = source
        ? scenarioIn(source)
        : scenario === '-'
          ? await readJsonArgument(context, '-', '--scenario')
          : scenario;
      if (steps !== undefined)
        return outcomeOf(await simulateScenario(context, await openScenario(context, steps), { events }));

      const subject = await readInput(context, source, { signer: creator && parseAddress(creator, '--creator') });
      return outcomeOf(await simulateTransaction(context, runnableDraft(subject).messages, { events }));
    },
  });
}

/** A scenario may also stand where the input does. */
function scenarioIn(source: unknown): unknown {
  if (typeof source === 'string') return source.startsWith('scenario_') ? source : undefined;
  if (!isJsonObject(source)) return undefined;
  return 'steps' in source ? source : source.scenario;
}

function outcomeOf(report: SimulationReport): Outcome {
  const lines = report.steps.map(
    ({ outcome, error, reason }, index) =>
      `Step ${index + 1}: ${[outcome, error?.message, error?.hint, reason].filter(Boolean).join('. ').replaceAll('.. ', '. ')}`,
  );
  return { data: report, text: lines.slice(0, 50).join('\n'), exitCode: report.success ? EXIT.ok : EXIT.usage };
}
