/** `badgesmith/agent`: the builder agent, under the official agent's names. */

export { STAND_IN_CREATOR } from '../core/protocol/addresses.js';
export { BitBadgesBuilderAgent } from './agent.js';
export {
  type BitBadgesCommunitySkillsFetcherOptions,
  createBitBadgesCommunitySkillsFetcher,
} from './community-skills.js';
export {
  AbortedError,
  AnthropicAuthError,
  BitBadgesBuilderAgentError,
  PeerDependencyError,
  QuotaExceededError,
  SimulationError,
  ValidationFailedError,
} from './errors.js';
export type { AgentHooks, AgentLogEntry, TokenUsage } from './hooks.js';
export { collectImageReferences, type ImageMap, substituteImages } from './images.js';
export {
  buildInferenceSystemPrompt,
  buildInferenceUserPrompt,
  extractStandards,
  getTokenTypeSkillIds,
  getTokenTypeSkills,
  inferFromStandards,
  inferTokenTypeFromPrompt,
  STANDARD_TO_TOKEN_TYPE,
  type TokenTypeInferenceInput,
  type TokenTypeInferenceResult,
  validateInferenceObject,
} from './inference.js';
export { computeCostUsd, MODELS, type ModelInfo, type ModelName, resolveModel } from './models.js';
export type {
  BitBadgesBuilderAgentOptions,
  BuildMode,
  BuildOptions,
  CommunitySkillsFetcher,
  ContextHelpers,
  OnChainSnapshotFetcher,
  TransactionSimulator,
  ValidationStrictness,
} from './options.js';
export type { PromptContext, PromptParts } from './prompt.js';
export {
  AnthropicProvider,
  getProvider,
  type LLMProvider,
  OpenAIProvider,
  type ProviderName,
  SUPPORTED_PROVIDERS,
} from './provider.js';
export type {
  AgentToolRegistry,
  AnthropicTool,
  CustomTool,
  CustomTool as AgentTool,
  ToolExecutionContext,
} from './registry.js';
export type {
  BuildResult,
  BuildTrace,
  ReviewFlag,
  StructuredError,
  ToolCallEvent,
  Transaction,
  Warning,
} from './results.js';
export { getAllSkillInstructions, type SkillInstruction } from './skills.js';
export { FileStore, type FileStoreOptions, type KVStore, type KVStoreSetOptions, MemoryStore } from './stores.js';
export {
  InMemoryEmitter,
  NoopEmitter,
  type Span,
  type SpanAttributes,
  type SpanRecord,
  type SpanStatus,
  type TraceEmitter,
} from './tracing.js';
export { substituteCreator } from './transaction.js';
