import type { StructuredError, Transaction } from './results.js';

/** Every failure of the agent's own. `statusCode` is what an HTTP service around the agent would answer. */
export class BitBadgesBuilderAgentError extends Error {
  override readonly name: string = 'BitBadgesBuilderAgentError';

  constructor(
    message: string,
    readonly code = 'BITBADGES_AGENT_ERROR',
    readonly statusCode = 500,
  ) {
    super(message);
  }
}

export class ValidationFailedError extends BitBadgesBuilderAgentError {
  override readonly name = 'ValidationFailedError';

  constructor(
    readonly errors: readonly StructuredError[],
    readonly transaction: Transaction,
    readonly advisoryNotes: readonly string[] = [],
  ) {
    super(
      `The transaction did not pass validation. ${errors.map(({ message }) => message).join(' ')}`,
      'VALIDATION_FAILED',
      400,
    );
  }
}

export class QuotaExceededError extends BitBadgesBuilderAgentError {
  override readonly name = 'QuotaExceededError';

  constructor(
    readonly tokensUsed: number,
    readonly tokenCap: number,
  ) {
    super(`The build stopped at ${tokensUsed} tokens, over its budget of ${tokenCap}.`, 'QUOTA_EXCEEDED', 402);
  }
}

export class AnthropicAuthError extends BitBadgesBuilderAgentError {
  override readonly name = 'AnthropicAuthError';

  constructor(detail?: string) {
    const advice = 'Check anthropicKey or ANTHROPIC_API_KEY, or the auth token if you use one.';
    super(`Anthropic refused the credentials${detail ? ` (${detail})` : ''}. ${advice}`, 'ANTHROPIC_AUTH_ERROR', 503);
  }
}

export class AbortedError extends BitBadgesBuilderAgentError {
  override readonly name = 'AbortedError';

  constructor(readonly partialTokens = 0) {
    super('The build was aborted.', 'ABORTED', 499);
  }
}

export class PeerDependencyError extends BitBadgesBuilderAgentError {
  override readonly name = 'PeerDependencyError';

  constructor(detail: string) {
    super(detail, 'PEER_DEPENDENCY_ERROR', 500);
  }
}

/** For a caller's own simulator. The agent reports a failed simulation among a result's `errors`. */
export class SimulationError extends BitBadgesBuilderAgentError {
  override readonly name = 'SimulationError';

  constructor(readonly detail?: string) {
    super(`The simulation failed${detail ? `: ${detail}` : '.'}`, 'SIMULATION_ERROR', 400);
  }
}

/** A fault in what the caller passed. */
export function refusal(code: string, message: string): BitBadgesBuilderAgentError {
  return new BitBadgesBuilderAgentError(message, code, 400);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
