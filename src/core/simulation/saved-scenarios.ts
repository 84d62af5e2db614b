import { z } from 'zod';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { readTextFile } from '../input/files.js';
import { fingerprint } from '../protocol/hash.js';
import { defineRecords } from '../store/records.js';
import { looksLikeJson, parseJson } from '../text/json.js';
import { quote } from '../text/quote.js';
import type { Scenario } from './scenario.js';
import { readScenario, scenarioToJson } from './scenario-json.js';

const scenarioRecords = defineRecords({ kind: 'scenarios', format: 1, schema: z.record(z.string(), z.unknown()) });

/** Keeps a scenario that is too long to put in an answer, and gives the id by which `simulate` takes it. */
export async function saveScenario(context: Context, scenario: Scenario): Promise<string> {
  const json = scenarioToJson(scenario);
  const id = `scenario_${fingerprint(json, 20)}`;
  await scenarioRecords(context.store, context.tenant).put(id, json);
  return id;
}

/** Reads a `scenario` argument: the scenario itself, its JSON text, its id or a file path. */
export async function openScenario(context: Context, given: unknown): Promise<Scenario> {
  return readScenario(context, typeof given === 'string' ? await jsonOf(context, given.trim()) : given);
}

async function jsonOf(context: Context, text: string): Promise<unknown> {
  if (!/^scenario_\w*$/.test(text)) {
    return parseJson(looksLikeJson(text) ? text : await readTextFile(context, text, 'scenario'), 'scenario');
  }
  const saved = await scenarioRecords(context.store, context.tenant).get(text);
  if (saved) return saved;
  throw new BadgesmithError('not_found', `scenario: there is no scenario ${quote(text)}.`, {
    path: 'scenario',
    hint: "Use a finding's witness exactly as check returned it.",
  });
}
