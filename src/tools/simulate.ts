import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import type { Context } from '../core/context.js';
import { invalidInput } from '../core/errors.js';
import { readInput } from '../core/input/read-input.js';
import { runnableDraft } from '../core/input/subject.js';
import { SimulationReport, type StepReport, simulateScenario, simulateTransaction } from '../core/simulation/report.js';
import { openScenario } from '../core/simulation/saved-scenarios.js';
import { MAX_ANSWER_BYTES, shorten, sizeOf } from './shorten.js';
import { defineTool } from './tool.js';

const EXPLAINED_REFUSALS = 30;

export const simulate = defineTool({
  name: 'simulate',
  title: 'Simulate',
  description:
    "Runs a transaction (input) on the network's state, or a scenario on a throwaway ledger, and changes nothing. Gives balance changes and approvals used, or why the chain would refuse. " +
    'A scenario is a finding\'s witness, or {"from"?: "network", "fund"?: {address: [{denom, amount}]}, "steps": [{"after"?: "1d", "messages": [message or draft id]}]}.',
  toolset: 'analysis',
  effect: 'read',
  sizesItself: true,
  input: z.strictObject({
    input: field.input.optional(),
    scenario: field.textOrObject.optional(),
    creator: field.address.optional().describe('Signs whatever in input names no signer.'),
    events: z.boolean().optional().describe('false gives only their count.'),
  }),
  output: SimulationReport,
  async run({ input, scenario, creator, events = true }, context) {
    if ((input === undefined) === (scenario === undefined)) {
      throw invalidInput(
        'input',
        'exactly one of input and scenario is needed.',
        'Give input for one transaction, or scenario for several steps.',
      );
    }
    if (scenario !== undefined)
      return fitted(await simulateScenario(context, await openScenario(context, scenario), { events }), context);
    const { messages } = runnableDraft(await readInput(context, input, { signer: creator }));
    return shorten(await simulateTransaction(context, messages, { events }), context.warn);
  },
});

/** Every step's outcome and code and every final holding stay, since programs compare them. The rest gives way. */
function fitted(report: SimulationReport, context: Context): SimulationReport {
  if (sizeOf(report) <= MAX_ANSWER_BYTES) return report;
  let refusals = 0;
  const brief = ({ outcome, error, reason }: StepReport): StepReport => {
    const explained = !error || ++refusals <= EXPLAINED_REFUSALS;
    return {
      outcome,
      reason,
      error: explained ? error : { codespace: error.codespace, code: error.code, message: 'left out' },
    };
  };
  context.warn({
    code: 'answer_shortened',
    message: `The answer was too long: changes, events and the reasons after the first ${EXPLAINED_REFUSALS} refusals were left out. Simulate fewer steps to see them.`,
  });
  return { ...report, steps: report.steps.map(brief) };
}
