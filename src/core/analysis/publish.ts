/** Turns what the rules found into a short list of findings, gravest first. */
import type { Context } from '../context.js';
import { saveScenario } from '../simulation/saved-scenarios.js';
import type { Scenario } from '../simulation/scenario.js';
import { scenarioToJson } from '../simulation/scenario-json.js';
import type { Finding } from './finding.js';
import type { Lead } from './rules/rule.js';
import { isShown } from './witness/prover.js';

const SEVERITIES = ['critical', 'warning', 'info'] as const;
const SHOWN_PER_CODE = 3;
const PATHS_NAMED = 3;
const INLINE_BYTES = 2500;

export async function publish(context: Context, leads: readonly Lead[]): Promise<Finding[]> {
  const groups = new Map<string, Lead[]>();
  for (const severity of SEVERITIES) {
    for (const lead of leads.filter((candidate) => candidate.severity === severity)) {
      const key = `${severity} ${lead.code}`;
      if (!groups.get(key)?.push(lead)) groups.set(key, [lead]);
    }
  }
  const findings = [...groups.values()].flatMap((group) => {
    const ranked = group.toSorted((a, b) => Number(hasWitness(b)) - Number(hasWitness(a)));
    return ranked
      .slice(0, SHOWN_PER_CODE)
      .map((lead, index) => findingOf(context, lead, index === SHOWN_PER_CODE - 1 ? ranked.slice(SHOWN_PER_CODE) : []));
  });
  return Promise.all(findings);
}

const hasWitness = ({ proof }: Lead): boolean => proof !== undefined && isShown(proof);

async function findingOf(context: Context, lead: Lead, leftOut: readonly Lead[]): Promise<Finding> {
  const { code, severity, path, fix, proof } = lead;
  const witness = proof && isShown(proof) ? proof : undefined;
  const untried =
    proof === 'untried' && severity === 'critical' ? 'It could not be played out, so there is no witness.' : '';
  const message = [lead.message, witness?.note, untried, leftOutNote(leftOut)].filter(Boolean).join(' ');
  return { code, severity, path, message, fix, ...(witness && { witness: await written(context, witness.scenario) }) };
}

function leftOutNote(leads: readonly Lead[]): string {
  if (leads.length === 0) return '';
  const places = leads.slice(0, PATHS_NAMED).map(({ path }) => path.replace(/^value\./, ''));
  return `Left out: ${leads.length} more with this code, at ${places.join(', ')}${leads.length > PATHS_NAMED ? ', …' : '.'}`;
}

async function written(context: Context, scenario: Scenario): Promise<Finding['witness']> {
  const json = scenarioToJson(scenario);
  return JSON.stringify(json).length <= INLINE_BYTES ? json : saveScenario(context, scenario);
}
