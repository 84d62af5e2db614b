/** What the agent takes. */
import type { AgentHooks } from './hooks.js';
import type { ModelName } from './models.js';
import type { MessagesClient } from './provider.js';
import type { ToolChanges } from './registry.js';
import type { SimulationResult, Transaction } from './results.js';
import type { KVStore } from './stores.js';
import type { TraceEmitter } from './tracing.js';

export const MODES = ['create', 'update', 'refine'] as const;
export type BuildMode = (typeof MODES)[number];

export const STRICTNESSES = ['strict', 'lenient', 'off'] as const;
export type ValidationStrictness = (typeof STRICTNESSES)[number];

export interface CommunitySkill {
  readonly name: string;
  readonly promptText: string;
}

export type CommunitySkillsFetcher = (ids: string[], creatorAddress: string) => Promise<CommunitySkill[]>;

/** Gives a live collection as JSON, or null where there is none. */
export type OnChainSnapshotFetcher = (collectionId: string) => Promise<unknown>;

export type TransactionSimulator = (
  transaction: Transaction,
  options: { creatorAddress: string; abortSignal?: AbortSignal },
) => Promise<SimulationResult>;

export interface BitBadgesBuilderAgentOptions {
  /** Only `anthropic` is supported. */
  provider?: 'anthropic' | 'openai';
  anthropicKey?: string;
  anthropicAuthToken?: string;
  anthropicClient?: MessagesClient;
  anthropicBaseUrl?: string;
  /** Other names for `anthropicKey`, `anthropicBaseUrl` and `anthropicClient`. */
  apiKey?: string;
  baseURL?: string;
  providerClient?: MessagesClient;
  /** Only for search, plugins and live collections. Building and the gate need neither. */
  bitbadgesApiKey?: string;
  bitbadgesApiUrl?: string;
  model?: ModelName | (string & {});
  defaultMode?: BuildMode;
  defaultCreatorAddress?: string;
  validation?: ValidationStrictness;
  maxRounds?: number;
  fixLoopMaxRounds?: number;
  maxTokensPerBuild?: number;
  anthropicTimeoutMs?: number;
  /** The only skills that may be selected or inferred. */
  skills?: string[];
  autoInferTokenType?: boolean;
  systemPrompt?: string;
  systemPromptAppend?: string;
  tools?: ToolChanges;
  sessionStore?: KVStore;
  sessionTtlSeconds?: number;
  communitySkillsFetcher?: CommunitySkillsFetcher;
  onChainSnapshotFetcher?: OnChainSnapshotFetcher;
  /** Runs after the sandbox has accepted the transaction, not in its place. */
  simulate?: TransactionSimulator;
  hooks?: AgentHooks;
  tracer?: TraceEmitter;
  /** Writes each log entry to stderr. */
  debug?: boolean;
}

export interface ContextHelpers {
  referencedCollectionIds?: string[];
  referencedStoreIds?: string[];
  labeledAddressLists?: { label: string; addresses: string[] }[];
  labeledCollections?: { label: string; id?: string }[];
  labeledStores?: { label: string; id?: string }[];
  labeledClaims?: { label: string; mode: 'text' | 'builder'; description?: string; plugins?: unknown[] }[];
}

export interface ValidateOptions {
  creatorAddress?: string;
  existingCollectionId?: string;
  /** The codes of critical findings that you accept. They become warnings. */
  acknowledge?: string[];
  abortSignal?: AbortSignal;
}

export interface BuildOptions extends ValidateOptions {
  sessionId?: string;
  mode?: BuildMode;
  selectedSkills?: string[];
  promptSkillIds?: string[];
  autoInferTokenType?: boolean;
  contextHelpers?: ContextHelpers;
  metadata?: unknown;
  availableImagePlaceholders?: string[];
  originalPrompt?: string;
  priorRefinePrompts?: string[];
  diffLog?: string;
  /** Each replaces the agent's hook of the same name. */
  hooks?: AgentHooks;
}
