/** Lets a model call tools until it has no more to call. */
import { isJsonObject } from '../core/text/json.js';
import { DEFAULT_LIMITS } from './config.js';
import {
  addUserTurn,
  type Block,
  CACHE_MARK,
  compressOldToolResults,
  jsonOrText,
  type Message,
  textBlock,
  textOf,
  withoutCacheMarks,
} from './conversation.js';
import { AbortedError, QuotaExceededError } from './errors.js';
import { type AgentHooks, log, notify, unlessAborted } from './hooks.js';
import { type ModelInfo, resolveModel } from './models.js';
import { Progress } from './progress.js';
import { AnthropicProvider, type LLMProvider, type MessagesClient, type Reply } from './provider.js';
import type { AgentToolRegistry } from './registry.js';

const MAX_OUTPUT_TOKENS = 8192;
const CUT_OFF = 'Your reply reached the output limit and was cut off. Go on, in smaller steps.';

export interface Loop {
  readonly provider: LLMProvider;
  readonly model: ModelInfo;
  readonly systemPrompt: string;
  readonly registry: AgentToolRegistry;
  readonly sessionId: string;
  /** Empty where it is not known. */
  readonly creatorAddress: string;
  readonly maxRounds: number;
  readonly maxTokensPerBuild: number;
  readonly anthropicTimeoutMs: number;
  readonly abortSignal?: AbortSignal | undefined;
  readonly hooks?: AgentHooks | undefined;
}

export interface AgentLoopParams extends Partial<Loop> {
  readonly systemPrompt: string;
  readonly registry: AgentToolRegistry;
  readonly sessionId: string;
  readonly userMessage: string;
  /** In place of `userMessage`, where it has cache marks. */
  readonly userContent?: readonly Block[];
  /** In place of `provider`. */
  readonly client?: MessagesClient;
  readonly existingMessages?: readonly Message[];
  readonly startingTokens?: number;
  readonly startingCostUsd?: number;
  readonly startingCacheCreationTokens?: number;
  readonly startingCacheReadTokens?: number;
}

/** One pass of the loop on its own, for a caller who brings the prompts and runs the gate. */
export async function runAgentLoop(params: AgentLoopParams): Promise<Progress> {
  const progress = Object.assign(new Progress(), {
    messages: withoutCacheMarks(params.existingMessages ?? []),
    totalTokens: params.startingTokens ?? 0,
    totalCostUsd: params.startingCostUsd ?? 0,
    cacheCreationTokens: params.startingCacheCreationTokens ?? 0,
    cacheReadTokens: params.startingCacheReadTokens ?? 0,
  });
  const provider = params.provider ?? new AnthropicProvider({ client: params.client });
  const loop = { ...DEFAULT_LIMITS, model: resolveModel(), creatorAddress: '', ...params, provider };
  await converse(loop, progress, params.userContent ?? [textBlock(params.userMessage)]).catch((error: unknown) => {
    throw withTokensSpent(error, progress);
  });
  return progress;
}

export function withTokensSpent(error: unknown, { totalTokens }: Progress): unknown {
  return error instanceof AbortedError ? new AbortedError(totalTokens) : error;
}

/** Adds a user's turn and runs rounds. True if the model finished, false if the rounds ran out. */
export async function converse(loop: Loop, progress: Progress, turn: readonly Block[]): Promise<boolean> {
  addUserTurn(progress.messages, turn);
  for (let round = 0; round < loop.maxRounds; round++) {
    const { content, stopReason } = await ask(loop, progress);
    const calls = content.filter(({ type }) => type === 'tool_use');
    const isCutOff = stopReason === 'max_tokens';
    const answers: Block[] = [];
    for (const call of calls) {
      // The arguments of a call that was cut off parse well enough, but may lack a limit or a lock.
      const isPartial = isCutOff && call === content.at(-1);
      const answer = isPartial ? JSON.stringify({ error: `Not run. ${CUT_OFF}` }) : await run(loop, progress, call);
      answers.push({
        type: 'tool_result',
        tool_use_id: call.id,
        content: answer,
        ...(failed(answer) && { is_error: true }),
      });
    }
    if (isCutOff && calls.length === 0) answers.push(textBlock(CUT_OFF));
    if (content.length > 0) progress.messages.push({ role: 'assistant', content });
    if (answers.length === 0) return true;
    addUserTurn(progress.messages, answers);
  }
  return false;
}

async function ask(loop: Loop, progress: Progress): Promise<Reply> {
  const { model, hooks, abortSignal: signal, maxTokensPerBuild } = loop;
  const { definitions } = loop.registry;
  const body = {
    model: model.id,
    max_tokens: MAX_OUTPUT_TOKENS,
    system: [{ ...textBlock(loop.systemPrompt), ...CACHE_MARK }],
    tools: definitions.map((tool) => (tool === definitions.at(-1) ? { ...tool, ...CACHE_MARK } : tool)),
    messages: compressOldToolResults(progress.messages),
  };
  notify(() => hooks?.onStatusUpdate?.(`Asking the model (round ${progress.rounds + 1})`));
  const reply = await loop.provider.chat(body, {
    signal,
    timeoutMs: loop.anthropicTimeoutMs,
    onRetry: (reason, delayMs) => log(hooks, { type: 'info', label: 'Trying again', data: { reason, delayMs } }),
  });

  const usage = progress.count(reply.usage, model);
  await unlessAborted(signal, () => hooks?.onTokenUsage?.(usage));
  if (progress.totalTokens > maxTokensPerBuild) throw new QuotaExceededError(progress.totalTokens, maxTokensPerBuild);
  progress.finalText = textOf(reply.content);
  if (progress.finalText) log(hooks, { type: 'ai_text', label: 'The model says', data: progress.finalText });
  return reply;
}

async function run(loop: Loop, progress: Progress, { name: called, input }: Block): Promise<string> {
  const { registry, hooks, sessionId, creatorAddress: callerAddress } = loop;
  const [name, started] = [String(called), Date.now()];
  notify(() => hooks?.onStatusUpdate?.(`Running ${name}`));
  // Tools and hooks get copies, so that neither can rewrite the history.
  const execute = (): Promise<string> => registry.execute(name, structuredClone(input), { sessionId, callerAddress });
  const answer = await unlessAborted(loop.abortSignal, execute);
  const event = {
    name,
    input: structuredClone(input),
    output: jsonOrText(answer),
    durationMs: Date.now() - started,
    round: progress.rounds - 1,
  };
  progress.toolCalls.push(event);
  notify(() => hooks?.onToolCall?.(event));
  return answer;
}

function failed(answer: string): boolean {
  const json = jsonOrText(answer);
  return isJsonObject(json) && Boolean(json.error);
}
