import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { readArguments } from '../arguments/read-arguments.js';
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { isDraftId, loadDraft } from '../input/drafts.js';
import type { Refusal } from '../ledger/outcome.js';
import { parseAddress } from '../protocol/addresses.js';
import { fromJson, memberPath, type ReadProblem } from '../protocol/codec/read-json.js';
import { readMessage } from '../protocol/codec/read-message.js';
import { messageToJson, toJson } from '../protocol/codec/write-json.js';
import { coinBySymbol } from '../protocol/coins.js';
import type { Msg } from '../protocol/messages.js';
import { Coin } from '../protocol/schema/index.js';
import { parseTime } from '../protocol/time.js';
import type { JsonObject } from '../text/json.js';
import { quote } from '../text/quote.js';
import type { Scenario, ScenarioStep } from './scenario.js';

const MAX_STEPS = 200_000;

/** A block time as the chain writes it, however small, or as people do. */
const blockTime = field.parsedText((typed, path) =>
  /^[1-9]\d{0,18}$/.test(typed) ? BigInt(typed) : parseTime(typed, path),
);

const StepJson = z.strictObject({
  at: blockTime.optional(),
  after: field.duration.optional(),
  messages: z.array(z.unknown()).optional(),
  note: z.string().optional(),
});

const ScenarioJson = z.strictObject({
  from: z.enum(['network', 'empty']).optional(),
  fund: field.anyObject.optional(),
  steps: z.array(StepJson).max(MAX_STEPS).describe('A list of {at or after, messages}.'),
  note: z.string().optional(),
});

/** Reads a scenario. A message that does not decode fails its own step, as on the chain, and nothing is filled in. */
export async function readScenario(context: Context, json: unknown): Promise<Scenario> {
  const { from, fund = {}, steps } = readArguments(ScenarioJson, json, 'scenario');
  const read: ScenarioStep[] = [];
  for (const [index, step] of steps.entries()) read.push(await readStep(context, step, `scenario.steps[${index}]`));
  return { ...(from === 'network' && { from }), fund: readFund(fund as JsonObject), steps: read };
}

export function scenarioToJson({ from, fund = {}, steps }: Scenario): JsonObject {
  const funded = Object.entries(fund).map(([address, coins]) => [address, coins.map((coin) => toJson(Coin, coin))]);
  return {
    ...(from && { from }),
    ...(funded.length > 0 && { fund: Object.fromEntries(funded) }),
    steps: steps.map(({ at, after, messages }) => ({
      ...(at && { at: at.toString() }),
      ...(after && { after: `${after}ms` }),
      messages: messages.map((msg) => messageToJson(msg, { sparse: true })),
    })),
  };
}

async function readStep(
  context: Context,
  { at, after, messages = [] }: z.output<typeof StepJson>,
  path: string,
): Promise<ScenarioStep> {
  if (at && after) throw invalidInput(path, 'it has both at and after.', 'Keep the one that you mean.');
  const read: Msg[] = [];
  for (const [index, json] of messages.entries()) {
    if (typeof json === 'string' && isDraftId(json)) {
      read.push(...(await loadDraft(context, json, `${path}.messages[${index}]`)).messages);
      continue;
    }
    const { msg, problems, notices } = readMessage(json, `messages[${index}]`);
    for (const notice of notices) context.warn(notice);
    if (problems[0]) return { at, after, messages: [], unreadable: undecodable(problems[0]) };
    read.push(msg as Msg);
  }
  return { at, after, messages: read };
}

function undecodable({ path, message, fix }: ReadProblem): Refusal {
  return { codespace: 'sdk', code: 2, message: `${path}: ${message}`, fix, path };
}

function readFund(fund: JsonObject): Record<string, Coin[]> {
  const funded: Record<string, Coin[]> = {};
  for (const [typed, coins] of Object.entries(fund)) {
    const path = memberPath('scenario.fund', typed);
    const address = parseAddress(typed, path);
    funded[address] = [
      ...(funded[address] ?? []),
      ...[coins].flat().map((coin, at) => readCoin(coin, `${path}[${at}]`)),
    ];
  }
  return funded;
}

function readCoin(json: unknown, path: string): Coin {
  const coin = fromJson(Coin, json, path);
  const meant = coinBySymbol(coin.denom);
  if (meant || coin.denom === '') {
    const hint = `Funds are base units of a denom${meant ? `: write "${meant.denom}", where 1 ${meant.symbol} is 10^${meant.decimals}` : ', such as ubadge'}.`;
    throw invalidInput(`${path}.denom`, `${quote(coin.denom)} is not a denom.`, hint);
  }
  if (coin.amount < 0n) throw invalidInput(`${path}.amount`, 'it is negative.', 'Use 0 or more.');
  return coin;
}
