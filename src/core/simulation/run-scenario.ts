import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { executeTransaction } from '../ledger/execute.js';
import type { TransactionResult } from '../ledger/outcome.js';
import { type Row, rowId, type StateReader } from '../ledger/tables.js';
import { SANDBOX_CHAIN_ID } from '../protocol/networks.js';
import type { Coin } from '../protocol/schema/index.js';
import type { Scenario, ScenarioStep } from './scenario.js';

export interface StepRun {
  readonly time: bigint;
  readonly result: TransactionResult;
}

export interface ScenarioRun {
  readonly steps: readonly StepRun[];
  /** The throwaway ledger after the last step. */
  readonly state: StateCopy;
}

/** Runs a scenario on a throwaway ledger. A step that fails changes nothing and does not stop the rest. */
export async function runScenario(context: Context, scenario: Scenario): Promise<ScenarioRun> {
  const chain = scenario.from === 'network' ? await context.chain() : undefined;
  const chainId = chain ? (await chain.identity()).chainId : SANDBOX_CHAIN_ID;
  const state = new StateCopy(chain);
  for (const [address, coins] of Object.entries(scenario.fund ?? {})) await fund(state, address, coins);

  let time = scenario.steps[0]?.at ?? (await startTime(context, scenario));
  const steps: StepRun[] = [];
  const doubtful = new Set<string>();
  for (const step of scenario.steps) {
    if (step.at && step.at < time) {
      context.warn({
        code: 'time_runs_backwards',
        message: 'A step is earlier than the one before it, which no chain allows.',
      });
    }
    time = step.at ?? time + (step.after ?? 0n);
    const result = await runStep(state, { time, chainId }, step, doubtful);
    if (result.outcome === 'success') state.apply(result.writes);
    steps.push({ time, result });
  }
  return { steps, state };
}

/** Drafts take their deadlines from the sandbox's clock, so a scenario starts there too. */
async function startTime(context: Context, { from }: Scenario): Promise<bigint> {
  const followsChain = from === 'network' || context.settings.network === 'sandbox';
  return followsChain ? (await context.chain()).now() : BigInt(context.now());
}

/** `doubtful` holds the rows that an undecided step may have changed. A step that reads one is undecided too. */
async function runStep(
  state: StateCopy,
  block: { time: bigint; chainId: string },
  { messages, unreadable }: ScenarioStep,
  doubtful: Set<string>,
): Promise<TransactionResult> {
  if (unreadable) return { outcome: 'failure', messageIndex: 0, refusal: unreadable };
  if (messages.length === 0) return { outcome: 'success', writes: [], events: [] };
  const result = await state.run((reader): TransactionResult => {
    let inDoubt = false;
    const get: StateReader['get'] = (table, key) => {
      inDoubt ||= doubtful.has(rowId(table, key));
      return reader.get(table, key);
    };
    const own = executeTransaction(doubtful.size > 0 ? { get } : reader, block, messages);
    if (!inDoubt || own.outcome === 'unknown') return own;
    const reason = 'It depends on an earlier step whose outcome is unknown.';
    return {
      outcome: 'unknown',
      messageIndex: 0,
      reason,
      writesIfAccepted: own.outcome === 'success' ? own.writes : [],
    };
  });
  if (result.outcome === 'unknown')
    for (const row of result.writesIfAccepted ?? []) doubtful.add(rowId(row.table, row.key));
  return result;
}

async function fund(state: StateCopy, address: string, added: readonly Coin[]): Promise<void> {
  const held = await state.run((reader) => reader.get('coins', [address])?.coins ?? []);
  const sums = new Map<string, bigint>();
  for (const { denom, amount } of [...held, ...added]) sums.set(denom, (sums.get(denom) ?? 0n) + amount);
  const coins = [...sums].filter(([, amount]) => amount > 0n).map(([denom, amount]) => ({ denom, amount }));
  state.apply([{ table: 'coins', key: [address], value: { coins } } satisfies Row]);
}
