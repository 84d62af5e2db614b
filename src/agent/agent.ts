import { Build } from './build.js';
import { type Config, configOf } from './config.js';
import { type ExportedPrompt, exportPrompt } from './export-prompt.js';
import { validateTransaction } from './gate.js';
import { checkHealth } from './health.js';
import { unlessAborted } from './hooks.js';
import { collectImageReferences, type ImageMap, substituteImages } from './images.js';
import type { ModelInfo } from './models.js';
import type { BitBadgesBuilderAgentOptions, BuildMode, BuildOptions, ValidateOptions } from './options.js';
import { systemPromptOf } from './prompt.js';
import { type SessionRegistry, sessionRegistry } from './registry.js';
import type { BuildResult, HealthReport, ValidationGateResult } from './results.js';
import { findSkill, SKILL_INSTRUCTIONS, type SkillInstruction, selectSkills } from './skills.js';
import { openWorkspace, targetOf, taskOf } from './task.js';

/** Builds an unsigned BitBadges transaction from a sentence. It has no key, and no tool that signs, spends or reads a file. */
export class BitBadgesBuilderAgent {
  readonly tools: SessionRegistry;
  readonly #config: Config;
  readonly #running = new Set<AbortController>();
  /** By session, what settles when its last build has. */
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(options: BitBadgesBuilderAgentOptions = {}) {
    this.#config = configOf(options);
    this.tools = sessionRegistry(this.#config.hosted, options.tools ?? {});
  }

  get modelInfo(): ModelInfo {
    return this.#config.model;
  }

  /** Builds may run side by side. Those of one session take turns, so that none loses another's work. */
  async build(prompt: string, options: BuildOptions = {}): Promise<BuildResult> {
    const { sessionId = '', abortSignal } = options;
    const controller = new AbortController();
    const signal = AbortSignal.any(abortSignal ? [controller.signal, abortSignal] : [controller.signal]);
    const earlier = this.#turns.get(sessionId);
    this.#running.add(controller);
    const result = new Build(this.#config, { ...this.#config.hooks, ...options.hooks }, signal).run(
      prompt,
      options,
      earlier,
    );
    const turn: Promise<unknown> = Promise.allSettled([earlier, result]).then(
      () => this.#turns.get(sessionId) === turn && this.#turns.delete(sessionId),
    );
    if (sessionId) this.#turns.set(sessionId, turn);
    return result.finally(() => this.#running.delete(controller));
  }

  /** Ends every build that is under way with an `AbortedError`. Later ones are not affected. */
  abort(): void {
    for (const controller of this.#running) controller.abort();
  }

  /** The gate alone, on any transaction. It calls no model. */
  validate(transaction: unknown, options: ValidateOptions = {}): Promise<ValidationGateResult> {
    return unlessAborted(options.abortSignal, async () => {
      const target = targetOf(this.#config, options);
      const workspace = await openWorkspace(this.#config, target);
      return validateTransaction(workspace, transaction, { ...options, ...target, simulate: this.#config.simulate });
    });
  }

  healthCheck(): Promise<HealthReport> {
    return checkHealth(this.#config);
  }

  listSkills(): SkillInstruction[] {
    return [...(this.#config.skills ?? SKILL_INSTRUCTIONS)];
  }

  describeSkill(id: string): SkillInstruction | null {
    return (findSkill(id) && selectSkills([id], this.#config.skills)[0]) ?? null;
  }

  getSystemPrompt(mode: BuildMode = 'create'): string {
    return systemPromptOf(mode, this.#config);
  }

  /** One prompt for a model without tools. It calls no model; pass that model's answer to `validate`. */
  async exportPrompt(prompt: string, options: BuildOptions = {}): Promise<ExportedPrompt> {
    return exportPrompt(this.#config, taskOf(this.#config, prompt, options));
  }

  substituteImages<Value>(transaction: Value, images: ImageMap): Value {
    return substituteImages(transaction, images);
  }

  collectImageReferences(transaction: unknown): string[] {
    return collectImageReferences(transaction);
  }
}
