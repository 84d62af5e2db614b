import { messageToJson } from '../core/protocol/codec/write-json.js';
import { type Msg, signerOf } from '../core/protocol/messages.js';
import { simulateScenario } from '../core/simulation/report.js';
import { AbortedError, messageOf } from './errors.js';
import { unlessAborted } from './hooks.js';
import type { TransactionSimulator } from './options.js';
import type { SimulationResult, StructuredError, Warning } from './results.js';
import { PLAY_MONEY } from './stage.js';
import type { Workspace } from './workspace.js';

export interface RehearsalOptions {
  readonly simulate?: TransactionSimulator | undefined;
  readonly abortSignal?: AbortSignal | undefined;
}

export interface Rehearsal {
  readonly simulation: SimulationResult;
  readonly errors: StructuredError[];
  readonly warnings: Warning[];
}

/** Runs the messages in the sandbox, with signers who lack no coin, and then in the caller's own simulator. */
export async function rehearse(
  workspace: Workspace,
  messages: readonly Msg[],
  options: RehearsalOptions,
): Promise<Rehearsal> {
  const coins = [...new Set(denomsIn(messages))].map((denom) => ({ denom, amount: PLAY_MONEY }));
  const fund = Object.fromEntries(messages.map((msg) => [signerOf(msg), coins]));
  const scenario = { from: 'network', fund, steps: [{ messages }] } as const;
  const { error, reason } = (await simulateScenario(workspace.context(), scenario, { events: false })).steps[0] ?? {};
  if (error) return refused({ valid: false, error: error.message }, error.path, error.hint);

  const warnings = reason
    ? [warning(`The sandbox cannot decide this transaction; simulate it on a node. ${reason}`)]
    : [];
  const { simulate, abortSignal } = options;
  if (!simulate) return { simulation: { valid: true }, errors: [], warnings };
  try {
    const transaction = { messages: messages.map((msg) => messageToJson(msg)) };
    const run = (): Promise<SimulationResult> =>
      simulate(transaction, { creatorAddress: workspace.signer, abortSignal });
    const simulation = await unlessAborted(abortSignal, run);
    return simulation.valid ? { simulation, errors: [], warnings: [] } : refused(simulation);
  } catch (failure) {
    if (failure instanceof AbortedError) throw failure;
    const message = `Your simulator failed, so only the sandbox has tried this: ${messageOf(failure)}`;
    return { simulation: { valid: true }, errors: [], warnings: [...warnings, warning(message)] };
  }
}

function refused(
  simulation: SimulationResult,
  path = 'messages',
  fixHint = 'Change what the refusal names.',
): Rehearsal {
  const message = simulation.error ?? 'The simulation refused it.';
  return { simulation, errors: [{ code: 'simulation', message, path, fixHint }], warnings: [] };
}

function warning(message: string): Warning {
  return { category: 'simulation', message };
}

function denomsIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('denom' in value && 'amount' in value) return [String(value.denom)];
  return Object.values(value).flatMap(denomsIn);
}
