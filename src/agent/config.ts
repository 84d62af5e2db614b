/** Reads the constructor's options once, so that a fault in them shows before any token is spent. */
import { BadgesmithError } from '../core/errors.js';
import { isAddress, parseAddress } from '../core/protocol/addresses.js';
import { isJsonObject } from '../core/text/json.js';
import { describeValue, quote } from '../core/text/quote.js';
import { refusal } from './errors.js';
import { containsInjection } from './injection.js';
import { type ModelInfo, resolveModel } from './models.js';
import { type BitBadgesBuilderAgentOptions, MODES, STRICTNESSES } from './options.js';
import { type AnthropicProvider, getProvider } from './provider.js';
import type { Warning } from './results.js';
import { allowedSkills, type SkillInstruction } from './skills.js';
import { MemoryStore } from './stores.js';
import { strayRemovals } from './tools.js';
import { type Hosted, hostedSettings } from './workspace.js';

export const DEFAULT_LIMITS = {
  maxRounds: 8,
  fixLoopMaxRounds: 3,
  maxTokensPerBuild: 1_500_000,
  anthropicTimeoutMs: 120_000,
  sessionTtlSeconds: 7200,
};
type Limit = keyof typeof DEFAULT_LIMITS;

type Options = BitBadgesBuilderAgentOptions;

export interface Config
  extends Omit<Options, 'model' | 'provider' | 'skills' | Limit | 'validation' | 'sessionStore'>,
    Required<Pick<Options, Limit | 'validation' | 'sessionStore'>> {
  readonly model: ModelInfo;
  readonly provider: AnthropicProvider;
  /** Undefined allows all. */
  readonly skills: readonly SkillInstruction[] | undefined;
  readonly hosted: Hosted;
  /** About the options, for every result. */
  readonly warnings: readonly Warning[];
}

export function configOf(options: Options): Config {
  if (!isJsonObject(options as unknown)) throw refusal('INVALID_OPTIONS', 'The options must be an object.');
  assertPlain(options.systemPrompt, 'systemPrompt', 'INVALID_SYSTEM_PROMPT');
  assertPlain(options.systemPromptAppend, 'systemPromptAppend', 'INVALID_SYSTEM_PROMPT_APPEND');
  const limits = Object.keys(DEFAULT_LIMITS).map((name) => [name, limitOf(options, name as Limit)]);
  return {
    ...options,
    ...(Object.fromEntries(limits) as typeof DEFAULT_LIMITS),
    model: resolveModel(options.model),
    skills: allowedSkills(options.skills),
    validation: choiceOf(options.validation, 'validation', STRICTNESSES) ?? 'strict',
    defaultMode: choiceOf(options.defaultMode, 'defaultMode', MODES),
    defaultCreatorAddress: addressOf(options.defaultCreatorAddress, 'defaultCreatorAddress'),
    sessionStore: options.sessionStore ?? new MemoryStore(),
    warnings: [
      ...strayRemovals(options.tools?.remove ?? []),
      ...dummyWarnings(options.defaultCreatorAddress, 'defaultCreatorAddress'),
    ],
    hosted: {
      settings: asOption(() => hostedSettings(options.bitbadgesApiKey, options.bitbadgesApiUrl)),
      fetchCollection: options.onChainSnapshotFetcher,
    },
    provider: getProvider(options.provider, {
      client: options.anthropicClient ?? options.providerClient,
      apiKey: options.anthropicKey ?? options.apiKey,
      authToken: options.anthropicAuthToken,
      baseURL: options.anthropicBaseUrl ?? options.baseURL,
    }),
  };
}

export function choiceOf<Choice>(
  given: Choice | undefined,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  if (given === undefined || choices.includes(given)) return given;
  throw refusal('INVALID_OPTIONS', `${name}: ${describeValue(given)} is not one of ${choices.join(', ')}.`);
}

/** A mistyped address is refused. A dummy, as the official examples have, counts as none. */
export function addressOf(given: string | undefined, name: string): string | undefined {
  return given && !isDummy(given) ? asOption(() => parseAddress(String(given), name)) : undefined;
}

export function dummyWarnings(given: string | undefined, name: string): Warning[] {
  if (!given || !isDummy(given)) return [];
  return [{ category: 'options', message: `${name}: ${quote(given)} is not a real address, so it was not used.` }];
}

function isDummy(text: string): boolean {
  return /^bb1.{0,40}(?:example|creator|test|dummy|your|\.\.\.|…)/i.test(text) && !isAddress(text.trim().toLowerCase());
}

/** Turns the core's refusal of a value into the agent's. */
export function asOption<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadgesmithError ? refusal('INVALID_OPTIONS', `${error.message} ${error.hint}`) : error;
  }
}

function limitOf(options: Options, name: Limit): number {
  const value = options[name] ?? DEFAULT_LIMITS[name];
  const least = name === 'fixLoopMaxRounds' ? 0 : 1;
  if (Number.isInteger(value) && value >= least) return value;
  if (value === Number.POSITIVE_INFINITY && name === 'maxTokensPerBuild') return value;
  throw refusal('INVALID_OPTIONS', `${name}: expected a whole number from ${least}, not ${describeValue(value)}.`);
}

function assertPlain(text: string | undefined, name: string, code: string): void {
  if (text === undefined || (typeof text === 'string' && !containsInjection(text))) return;
  throw refusal(code, `${name} must be text that does not try to override or reveal the agent's instructions.`);
}
