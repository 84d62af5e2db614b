import type {
  BuildResult,
  BuildTrace,
  Inference,
  ReviewFlag,
  Transaction,
  ValidationGateResult,
  Warning,
} from './results.js';
import { STAND_IN_CREATOR, standInPaths } from './transaction.js';
import type { Workspace } from './workspace.js';

interface Outcome {
  readonly verdict: ValidationGateResult;
  readonly inference: Inference;
  readonly sessionId: string;
  readonly warnings: readonly Warning[];
  readonly trace: BuildTrace;
}

export async function resultOf(workspace: Workspace, outcome: Outcome): Promise<BuildResult> {
  const { verdict, inference, sessionId, trace } = outcome;
  const { tokensUsed, costUsd, rounds, fixRounds, durationMs } = trace;
  const { summary, details, caveats = [] } = workspace.latest ?? {};
  const transaction = await workspace.transaction();
  const standIn = standInFlags(transaction);
  const warnings = [
    ...standIn.map(({ message }) => ({ category: 'creator', message })),
    ...outcome.warnings,
    ...caveats.map(({ code, message }) => ({ category: code, message })),
    ...verdict.warnings,
  ];
  const lines = [
    `${verdict.valid ? 'Valid' : 'Invalid'} transaction, after ${rounds} rounds and ${fixRounds} fix rounds: ${tokensUsed} tokens, about $${costUsd.toFixed(4)}.`,
    summary,
    ...verdict.hardErrors.map((error) => `Error ${error}`),
    ...warnings.map(({ message }) => `Warning: ${message}`),
    ...workspace.flags.map(({ message }) => `To review: ${message}`),
  ];
  return {
    ...verdict,
    ...inference,
    transaction,
    sessionId,
    details,
    warnings,
    advisoryNotes: warnings.map(({ message }) => message),
    reviewFlags: [...workspace.flags, ...standIn],
    tokensUsed,
    costUsd,
    rounds,
    fixRounds,
    durationMs,
    trace,
    toString: () => lines.filter(Boolean).join('\n'),
  };
}

function standInFlags(transaction: Transaction): ReviewFlag[] {
  const paths = standInPaths(transaction);
  if (paths.length === 0) return [];
  const places = `${paths.slice(0, 5).join(', ')}${paths.length > 5 ? ` and ${paths.length - 5} more` : ''}`;
  const message = `Do not sign this as it is. No creatorAddress was given, so the placeholder ${STAND_IN_CREATOR}, to which nobody has the key, stands for the creator in ${places}. Call substituteCreator(transaction, address), or build with a creatorAddress.`;
  return [{ kind: 'clarification_needed', severity: 'high', message, chosen: STAND_IN_CREATOR, fieldPath: paths[0] }];
}
