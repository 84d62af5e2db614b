/** `badgesmith/internals`: the agent's parts, for a loop of your own. They may change in any release. */
export { compressOldToolResults } from './conversation.js';
export { runValidationGate, type ValidationGateParams } from './gate.js';
export { containsInjection } from './injection.js';
export { type AgentLoopParams, runAgentLoop } from './loop.js';
export { assemblePromptParts } from './prompt.js';
export {
  AnthropicProvider,
  getAnthropicClient,
  getProvider,
  type LLMProvider,
  type LLMProviderConfig,
  SUPPORTED_PROVIDERS,
} from './provider.js';
export {
  type AgentToolRegistry,
  type AnthropicTool,
  type CreateRegistryOptions,
  createAgentToolRegistry,
} from './registry.js';
export type { SimulationResult, ValidationGateResult } from './results.js';
export { SKILL_INSTRUCTIONS } from './skills.js';
export { buildFixPrompt, buildSystemPrompt, DOMAIN_KNOWLEDGE, getSystemPromptHash } from './system-prompt.js';
