import { CodeBook } from '../core/templates/collections/quest/codes.js';
import type { JsonObject } from '../core/text/json.js';
import type { BuildResult, BuildTrace, Inference, ValidationGateResult, Warning } from './results.js';
import { creatorWarnings, standInFlags } from './transaction.js';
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
  const warnings = [
    ...creatorWarnings(transaction, workspace.creator),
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
    details: await inFull(details, workspace),
    warnings,
    advisoryNotes: warnings.map(({ message }) => message),
    reviewFlags: [...workspace.flags, ...standInFlags(transaction)],
    tokensUsed,
    costUsd,
    rounds,
    fixRounds,
    durationMs,
    trace,
    toString: () => lines.filter(Boolean).join('\n'),
  };
}

/** A tool's answer has only the first page of a quest's codes, and the rest would die with the workspace. */
async function inFull(details: JsonObject | undefined, workspace: Workspace): Promise<JsonObject | undefined> {
  const book = typeof details?.root === 'string' ? await CodeBook.find(workspace.context(), details.root) : undefined;
  if (!book) return details;
  const codes = book.codes.map((code, index) => ({ code, proof: book.proofOf(index) }));
  return { root: book.root, total: codes.length, codes };
}
