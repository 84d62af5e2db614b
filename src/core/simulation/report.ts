import { z } from 'zod';
import type { Context } from '../context.js';
import type { LedgerEvent, TransactionResult } from '../ledger/outcome.js';
import type { StateReader } from '../ledger/tables.js';
import type { Msg } from '../protocol/messages.js';
import { isoTime } from '../protocol/time.js';
import { nodeVerdict } from '../signing/outbox.js';
import { displayApprovalsUsed, displayChanges, displayEvent } from './display.js';
import { type FinalHoldings, finalHoldings } from './final-holdings.js';
import { runScenario, type ScenarioRun, type StepRun } from './run-scenario.js';
import type { Scenario } from './scenario.js';

/** Past this many steps, a report has outcomes and refusals alone. */
const MAX_DETAILED_STEPS = 100;

const object = z.unknown().meta({ type: 'object' });
const StepError = z.object({
  codespace: z.string(),
  code: z.int(),
  message: z.string(),
  hint: z.string().optional(),
  path: z.string().optional(),
});
const Effects = z
  .object({ netChanges: object, approvalsUsed: z.array(object), eventCount: z.int(), events: z.array(object) })
  .partial();
const StepReport = z.object({
  outcome: z.enum(['success', 'failure', 'unknown']),
  time: z.string().optional(),
  error: StepError.optional(),
  reason: z.string().optional(),
  ...Effects.shape,
});
export type StepReport = z.infer<typeof StepReport>;

export const SimulationReport = z.object({
  success: z.boolean(),
  error: StepError.optional(),
  gasUsed: z.string().optional(),
  ...Effects.shape,
  steps: z.array(StepReport),
  final: z.object({ coins: object, tokens: object }),
});
export type SimulationReport = z.infer<typeof SimulationReport>;

export interface ReportOptions {
  /** Lists the events, where otherwise they are only counted. */
  readonly events: boolean;
}

export async function simulateScenario(
  context: Context,
  scenario: Scenario,
  options: ReportOptions,
): Promise<SimulationReport> {
  const run = await runScenario(context, scenario);
  const detailed = run.steps.length <= MAX_DETAILED_STEPS;
  if (!detailed) {
    const message = `With more than ${MAX_DETAILED_STEPS} steps, each step's changes, approvals and events are left out.`;
    context.warn({ code: 'details_left_out', message });
  }
  const detail = (state: StateReader, { time, result }: StepRun): StepReport => ({
    ...outcomeOf(result),
    time: isoTime(time),
    ...(result.outcome === 'success' && effectsOf(state, result.events, options)),
  });
  return {
    success: run.steps.every(({ result }) => result.outcome === 'success'),
    steps: await run.state.run((state) =>
      run.steps.map((step) => (detailed ? detail(state, step) : outcomeOf(step.result))),
    ),
    final: await finalOf(context, scenario, run),
  };
}

/** One transaction on the network's present state. Its effects stand at the top of the report. */
export async function simulateTransaction(
  context: Context,
  messages: readonly Msg[],
  options: ReportOptions,
): Promise<SimulationReport> {
  const { success, steps, final } = await simulateScenario(
    context,
    { from: 'network', steps: [{ messages }] },
    options,
  );
  const { outcome, time, error, reason, ...effects } = steps[0] as StepReport;
  const report = { success, error, netChanges: {}, ...effects, steps: [{ outcome, time, error, reason }], final };
  return outcome === 'failure' || context.settings.network === 'sandbox'
    ? report
    : withNodeVerdict(context, messages, report);
}

/** The node knows the gas, and can decide what the ledger cannot. Where they disagree, the node is right. */
async function withNodeVerdict(
  context: Context,
  messages: readonly Msg[],
  report: SimulationReport,
): Promise<SimulationReport> {
  const { gasUsed, error } = (await nodeVerdict(context, messages)) ?? {};
  const time = report.steps[0]?.time;
  if (error) {
    const refusal = { ...error, message: `The node refuses it: ${error.message}` };
    return {
      success: false,
      error: refusal,
      netChanges: {},
      steps: [{ outcome: 'failure', time, error: refusal }],
      final: { coins: {}, tokens: {} },
    };
  }
  if (gasUsed === undefined) {
    context.warn({
      code: 'signer_has_no_account',
      message: 'The signer has never received coins, so the node could not try this, and it cannot sign yet.',
    });
    return report;
  }
  if (!report.success) {
    context.warn({
      code: 'changes_unknown',
      message: 'The node accepts it, but its balance changes cannot be worked out offline.',
    });
  }
  return { ...report, success: true, gasUsed: gasUsed.toString(), steps: [{ outcome: 'success', time }] };
}

function outcomeOf(result: TransactionResult): StepReport {
  if (result.outcome === 'success') return { outcome: 'success' };
  if (result.outcome === 'unknown') return { outcome: 'unknown', reason: result.reason };
  const { codespace, code, message, fix, path } = result.refusal;
  const at = path?.startsWith('messages[') ? path : `messages[${result.messageIndex}].value${path ? `.${path}` : ''}`;
  return { outcome: 'failure', error: { codespace, code, message, hint: fix, path: at } };
}

function effectsOf(
  state: StateReader,
  events: readonly LedgerEvent[],
  options: ReportOptions,
): z.infer<typeof Effects> {
  return {
    netChanges: displayChanges(state, events),
    approvalsUsed: displayApprovalsUsed(events),
    eventCount: events.length,
    events: options.events ? events.map((event) => displayEvent(state, event)) : undefined,
  };
}

async function finalOf(context: Context, { from }: Scenario, run: ScenarioRun): Promise<FinalHoldings> {
  if (from !== 'network') return finalHoldings(run);
  const { rows, complete } = await (await context.chain()).holdings();
  if (complete) return finalHoldings(run, rows);
  context.warn({ code: 'final_is_partial', message: 'final lists only the holdings that the simulation touched.' });
  return finalHoldings(run);
}
