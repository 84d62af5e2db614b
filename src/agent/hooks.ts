import { AbortedError } from './errors.js';
import type { BuildTrace, ToolCallEvent } from './results.js';

export interface TokenUsage {
  readonly inputTokens: number;
  readonly outputTokens: number;
  readonly cacheCreationTokens: number;
  readonly cacheReadTokens: number;
  /** From 0. */
  readonly round: number;
  readonly cumulativeTokens: number;
  readonly cumulativeCacheCreationTokens: number;
  readonly cumulativeCacheReadTokens: number;
  readonly cumulativeCostUsd: number;
  readonly model: string;
}

export interface AgentLogEntry {
  readonly type: 'info' | 'ai_text' | 'validation' | 'error';
  readonly label: string;
  readonly data?: unknown;
}

export interface AgentHooks {
  /** Awaited after each reply of a model. What it throws ends the build. */
  onTokenUsage?(usage: TokenUsage): unknown;
  /** Called once, however the build ends. Like the hooks below, it is not awaited and cannot fail a build. */
  onCompletion?(trace: BuildTrace): unknown;
  onToolCall?(event: ToolCallEvent): unknown;
  onStatusUpdate?(status: string): unknown;
  onLog?(entry: AgentLogEntry): unknown;
}

/** Calls an observer, which may hang or throw without harm. */
export function notify(observe: () => unknown): void {
  (async () => observe())().catch(() => {});
}

export function log(hooks: AgentHooks | undefined, entry: AgentLogEntry): void {
  notify(() => hooks?.onLog?.(entry));
}

/** Stops waiting for the work once the signal fires, whether or not the work heeds it. */
export async function unlessAborted<Result>(
  signal: AbortSignal | undefined,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  if (signal?.aborted) throw new AbortedError();
  let onAbort = (): void => {};
  const aborted = new Promise<never>((_resolve, reject) => {
    onAbort = () => reject(new AbortedError());
  });
  signal?.addEventListener('abort', onAbort);
  try {
    return await Promise.race([aborted, (async () => work())()]);
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}
