/** What the agent gives back. */
import type { Finding } from '../core/analysis/finding.js';
import type { MessageJson } from '../core/protocol/codec/write-json.js';
import type { Message } from './conversation.js';

export interface Transaction {
  messages: MessageJson[];
}

export interface StructuredError {
  /** `validation`, `standards`, `simulation` or `review`. */
  readonly code: string;
  readonly message: string;
  readonly path?: string;
  readonly fixHint?: string;
  /** The code of the finding behind it, which `acknowledge` takes. */
  readonly finding?: string;
}

export interface Warning {
  readonly category: string;
  readonly message: string;
}

export interface SimulationResult {
  readonly valid: boolean;
  readonly gasUsed?: string;
  readonly error?: string;
}

export interface ValidationReport {
  readonly valid: boolean;
  readonly issues: readonly Finding[];
}

export interface Audit {
  readonly findings: readonly Finding[];
  readonly summary: Readonly<Record<'critical' | 'warning' | 'info', number>> & {
    readonly verdict: 'pass' | 'warn' | 'fail';
  };
}

export interface DesignDecisionsResult {
  readonly decisions: readonly {
    readonly code: string;
    readonly title: { readonly en: string };
    /** `pass` is the answer yes and `fail` is no; neither is a judgement. */
    readonly status: 'pass' | 'fail';
  }[];
  readonly summary: Readonly<Record<'pass' | 'fail' | 'na', number>>;
}

/** What the gate says of a transaction. With validation off, the reports are null. */
export interface ValidationGateResult {
  readonly valid: boolean;
  readonly errors: StructuredError[];
  readonly warnings: Warning[];
  /** The errors, each as one line. */
  readonly hardErrors: string[];
  readonly advisoryNotes: string[];
  readonly counts: Readonly<Record<'validation' | 'standards' | 'simulation' | 'review', number>>;
  readonly validation: ValidationReport | null;
  readonly simulation: SimulationResult | null;
  readonly audit: Audit | null;
  readonly designDecisions: DesignDecisionsResult | null;
}

export const FLAG_KINDS = [
  'assumption',
  'substitution',
  'unsupported_request',
  'clarification_needed',
  'design_choice',
  'other',
] as const;

/** A choice that was made for the user, who should look at it. */
export interface ReviewFlag {
  readonly kind: (typeof FLAG_KINDS)[number];
  readonly severity: 'low' | 'medium' | 'high';
  readonly message: string;
  readonly chosen: string;
  readonly alternative?: string;
  readonly fieldPath?: string;
}

export interface ToolCallEvent {
  readonly name: string;
  readonly input: unknown;
  readonly output: unknown;
  readonly durationMs: number;
  readonly round: number;
}

export interface BuildTrace {
  readonly systemPrompt: string;
  readonly systemPromptHash: string;
  readonly userMessage: string;
  readonly messages: Message[];
  readonly toolCalls: ToolCallEvent[];
  readonly rounds: number;
  readonly fixRounds: number;
  readonly tokensUsed: number;
  readonly cacheCreationTokens: number;
  readonly cacheReadTokens: number;
  readonly costUsd: number;
  readonly durationMs: number;
  readonly model: string;
}

export interface Inference {
  /** Null where nothing fitted, and undefined where inference was skipped. */
  readonly inferredTokenType?: string | null;
  readonly inferredTokenTypeSource?: 'standards' | 'llm';
  readonly inferredTokenTypeReasoning?: string;
}

export interface BuildResult
  extends ValidationGateResult,
    Inference,
    Pick<BuildTrace, 'tokensUsed' | 'costUsd' | 'rounds' | 'fixRounds' | 'durationMs'> {
  readonly transaction: Transaction;
  /** Pass it to another build to go on with this conversation. */
  readonly sessionId: string;
  /** What you must keep and the chain does not hold, such as a quest's codes. */
  readonly details?: Readonly<Record<string, unknown>>;
  readonly reviewFlags: ReviewFlag[];
  readonly trace: BuildTrace;
  toString(): string;
}

export interface HealthReport {
  readonly anthropic: { readonly ok: boolean; readonly model: string; readonly error?: string };
  readonly bitbadgesApi: { readonly ok: boolean; readonly configured: boolean; readonly error?: string };
}
