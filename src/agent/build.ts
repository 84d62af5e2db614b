/** One build, from the request to the result. */
import { type Config, dummyWarnings } from './config.js';
import { textBlock } from './conversation.js';
import { messageOf, ValidationFailedError } from './errors.js';
import { gateLogEntry, judge, verdictOf } from './gate.js';
import { type AgentHooks, log, notify, unlessAborted } from './hooks.js';
import { inferTokenTypeFromPrompt } from './inference.js';
import { converse, type Loop, withTokensSpent } from './loop.js';
import type { BuildOptions } from './options.js';
import { Progress } from './progress.js';
import { assemblePromptParts, type PromptParts } from './prompt.js';
import { registryOver } from './registry.js';
import { resultOf } from './result.js';
import type { BuildResult, BuildTrace, Inference, ValidationGateResult, Warning } from './results.js';
import { resumeSession, sessionText } from './session.js';
import { buildFixPrompt, getSystemPromptHash } from './system-prompt.js';
import { openWorkspace, type Task, taskOf } from './task.js';
import type { Span } from './tracing.js';
import type { Workspace } from './workspace.js';

const NOTHING_BUILT = {
  code: 'validation',
  message: 'No tool has made a draft, so there is no transaction.',
  path: 'messages',
  fixHint: 'Call build or edit_draft.',
};

export class Build {
  readonly #config: Config;
  readonly #hooks: AgentHooks;
  readonly #signal: AbortSignal;
  readonly #progress = new Progress();
  readonly #started = Date.now();
  readonly #warnings: Warning[];
  #prompt: Pick<PromptParts, 'systemPrompt' | 'userMessage'> = { systemPrompt: '', userMessage: '' };
  #fixRounds = 0;

  constructor(config: Config, hooks: AgentHooks, signal: AbortSignal) {
    this.#config = config;
    this.#hooks = config.debug ? withDebugLog(hooks) : hooks;
    this.#signal = signal;
    this.#warnings = [...config.warnings];
  }

  /** Starts once `turn` has settled. The tracer and `onCompletion` hear of every ending. */
  async run(prompt: string, options: BuildOptions, turn: Promise<unknown> | undefined): Promise<BuildResult> {
    let span: Span | undefined;
    notify(() => {
      span = this.#config.tracer?.startSpan('build', { model: this.#config.model.id, sessionId: options.sessionId });
    });
    try {
      const task = taskOf(this.#config, prompt, options);
      this.#warnings.push(...dummyWarnings(options.creatorAddress, 'creatorAddress'));
      await unlessAborted(this.#signal, () => turn);
      return await this.#build(task);
    } catch (error) {
      log(this.#hooks, { type: 'error', label: 'The build failed', data: messageOf(error) });
      notify(() => span?.recordError(error as Error));
      throw withTokensSpent(error, this.#progress);
    } finally {
      const trace = this.#trace();
      const { rounds, fixRounds, tokensUsed, costUsd } = trace;
      notify(() => span?.end({ rounds, fixRounds, tokensUsed, costUsd }));
      notify(() => this.#hooks.onCompletion?.(trace));
    }
  }

  async #build(task: Task): Promise<BuildResult> {
    const config = this.#config;
    const { sessionId } = task;
    await config.provider.connect();
    log(this.#hooks, { type: 'info', label: 'The build starts', data: { sessionId, mode: task.mode } });
    const workspace = await unlessAborted(this.#signal, () => openWorkspace(config, task));
    const history = await unlessAborted(this.#signal, () => resumeSession(config.sessionStore, sessionId, workspace));
    this.#progress.messages.push(...history.messages);

    const inference = await this.#infer(task, workspace);
    const selectedSkills = [...(task.selectedSkills ?? []), inference.inferredTokenType ?? []].flat();
    const context = {
      ...task,
      selectedSkills,
      creatorAddress: workspace.creator,
      currentDraft: workspace.latest?.draft,
    };
    const parts = await unlessAborted(this.#signal, () => assemblePromptParts(context, config));
    this.#prompt = parts;
    const verdict = await this.#design(task, workspace, parts);

    await this.#keep(sessionId, workspace, history.tokensUsed);
    const outcome = { verdict, inference, sessionId, warnings: this.#warnings, trace: this.#trace() };
    const result = await resultOf(workspace, outcome);
    if (result.valid || config.validation !== 'strict') return result;
    throw new ValidationFailedError(result.errors, result.transaction, result.advisoryNotes);
  }

  async #infer(task: Task, workspace: Workspace): Promise<Inference> {
    const { provider, skills, autoInferTokenType = true } = this.#config;
    const isChosen = task.skills.some(({ category }) => category === 'token-type');
    if (isChosen || !(task.autoInferTokenType ?? autoInferTokenType)) return {};
    const chain = await workspace.context().chain();
    const live = task.existingCollectionId ? await chain.read('collection', [task.existingCollectionId]) : undefined;
    const { tokenType, source, reasoning } = await inferTokenTypeFromPrompt({
      ...task,
      provider,
      allowedTokenTypeIds: skills?.map(({ id }) => id),
      existingStandards: live?.standards,
      existingTransaction: await workspace.transaction(),
      abortSignal: this.#signal,
      hooks: this.#hooks,
    });
    return {
      inferredTokenType: tokenType,
      inferredTokenTypeSource: source ?? undefined,
      inferredTokenTypeReasoning: reasoning,
    };
  }

  /** The model's first pass, then a shorter one for each refusal by the gate. */
  async #design(task: Task, workspace: Workspace, parts: PromptParts): Promise<ValidationGateResult> {
    const config = this.#config;
    const loop: Loop = {
      ...config,
      systemPrompt: parts.systemPrompt,
      registry: registryOver(() => workspace, config.hosted.settings, config.tools ?? {}),
      sessionId: task.sessionId,
      creatorAddress: workspace.creator ?? '',
      abortSignal: this.#signal,
      hooks: this.#hooks,
    };
    const fixLoop = { ...loop, maxRounds: Math.max(2, Math.floor(config.maxRounds / 2)) };
    const attempts = config.validation === 'off' ? 0 : config.fixLoopMaxRounds;

    let finished = await converse(loop, this.#progress, parts.userContent);
    let verdict = await this.#judge(task, workspace);
    while (!verdict.valid && this.#fixRounds < attempts) {
      const prompt = buildFixPrompt(verdict.hardErrors, verdict.advisoryNotes, ++this.#fixRounds, attempts);
      finished = await converse(fixLoop, this.#progress, [textBlock(prompt)]);
      verdict = await this.#judge(task, workspace);
    }
    if (!finished) {
      const message = 'The model ran out of rounds, so the transaction may lack part of the request. Raise maxRounds.';
      this.#warnings.push({ category: 'unfinished', message });
    }
    return verdict;
  }

  async #judge({ acknowledge, existingCollectionId }: Task, workspace: Workspace): Promise<ValidationGateResult> {
    const { validation, simulate } = this.#config;
    if (validation === 'off') return verdictOf(workspace.latest ? [] : [NOTHING_BUILT], []);
    notify(() => this.#hooks.onStatusUpdate?.('Checking and simulating'));
    const options = { acknowledge, existingCollectionId, simulate, abortSignal: this.#signal };
    const verdict = workspace.latest
      ? await unlessAborted(this.#signal, async () => judge(workspace, await workspace.transaction(), options))
      : verdictOf([NOTHING_BUILT], []);
    log(this.#hooks, gateLogEntry(verdict));
    return verdict;
  }

  /** The tokens are spent by now, so a store that fails must not cost the result too. */
  async #keep(sessionId: string, workspace: Workspace, earlierTokens: number): Promise<void> {
    const { sessionStore, sessionTtlSeconds: ttlSeconds } = this.#config;
    const { messages, totalTokens } = this.#progress;
    const text = await sessionText({ messages, tokensUsed: earlierTokens + totalTokens }, workspace);
    try {
      await sessionStore.set(sessionId, text, { ttlSeconds });
    } catch (error) {
      this.#warnings.push({
        category: 'session',
        message: `The conversation could not be stored: ${messageOf(error)}`,
      });
    }
  }

  #trace(): BuildTrace {
    const { messages, toolCalls, rounds, totalTokens, totalCostUsd, cacheCreationTokens, cacheReadTokens } =
      this.#progress;
    const { systemPrompt, userMessage } = this.#prompt;
    return {
      systemPrompt,
      systemPromptHash: getSystemPromptHash(systemPrompt),
      userMessage,
      messages,
      toolCalls,
      rounds,
      fixRounds: this.#fixRounds,
      tokensUsed: totalTokens,
      cacheCreationTokens,
      cacheReadTokens,
      costUsd: totalCostUsd,
      durationMs: Date.now() - this.#started,
      model: this.#config.model.id,
    };
  }
}

function withDebugLog(hooks: AgentHooks): AgentHooks {
  return {
    ...hooks,
    onLog(entry) {
      process.stderr.write(`${JSON.stringify(entry)}\n`);
      return hooks.onLog?.(entry);
    },
  };
}
