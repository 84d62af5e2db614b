/** Judges a transaction with the server's own check, and rehearses it in the sandbox. */
import { type CheckReport, checkSubject } from '../core/analysis/check.js';
import type { Finding } from '../core/analysis/finding.js';
import { BadgesmithError } from '../core/errors.js';
import { readInput } from '../core/input/read-input.js';
import { runnableDraft } from '../core/input/subject.js';
import { createsCollection } from '../core/protocol/messages.js';
import { isJsonObject } from '../core/text/json.js';
import { addressOf } from './config.js';
import { type AgentLogEntry, log } from './hooks.js';
import { type Rehearsal, type RehearsalOptions, rehearse } from './rehearsal.js';
import type { DesignDecisionsResult, StructuredError, ValidationGateResult, Warning } from './results.js';
import { creatorWarnings } from './transaction.js';
import { hostedSettings, Workspace } from './workspace.js';

export interface GateOptions extends RehearsalOptions {
  readonly acknowledge?: readonly string[] | undefined;
  /** The live collection that the transaction is meant to change. */
  readonly existingCollectionId?: string | undefined;
}

export interface ValidationGateParams extends GateOptions {
  readonly transaction: unknown;
  readonly creatorAddress?: string;
  /** The live collection that the transaction updates, as JSON. */
  readonly onChainSnapshot?: unknown;
  onLog?(entry: AgentLogEntry): unknown;
}

/** The gate on its own. It needs no key and reaches no network. */
export async function runValidationGate(params: ValidationGateParams): Promise<ValidationGateResult> {
  const { transaction, onChainSnapshot: snapshot } = params;
  const ownId = isJsonObject(snapshot) ? snapshot.collectionId : undefined;
  const fetchCollection = async (id: string): Promise<unknown> => (String(ownId ?? id) === id ? snapshot : null);
  const hosted = { settings: hostedSettings('', ''), fetchCollection: snapshot ? fetchCollection : undefined };
  const result = await validateTransaction(
    new Workspace(hosted, addressOf(params.creatorAddress, 'creatorAddress')),
    transaction,
    params,
  );
  log(params, gateLogEntry(result));
  return result;
}

/** The gate for a caller's own transaction, which may name the stand-in creator or another signer. */
export async function validateTransaction(
  workspace: Workspace,
  transaction: unknown,
  options: GateOptions,
): Promise<ValidationGateResult> {
  const verdict = await judge(workspace, transaction, options);
  const warnings = [...(verdict.valid ? creatorWarnings(transaction, workspace.creator) : []), ...verdict.warnings];
  return { ...verdict, warnings, advisoryNotes: warnings.map(({ message }) => message) };
}

export function gateLogEntry({ valid, errors }: ValidationGateResult): AgentLogEntry {
  return { type: 'validation', label: valid ? 'The gate passed it' : 'The gate refused it', data: { valid, errors } };
}

export async function judge(
  workspace: Workspace,
  transaction: unknown,
  options: GateOptions,
): Promise<ValidationGateResult> {
  try {
    return await examine(workspace, transaction, options);
  } catch (error) {
    if (!(error instanceof BadgesmithError)) throw error;
    const { message, path = 'transaction', hint: fixHint } = error;
    return verdictOf([{ code: 'validation', message, path, fixHint }], []);
  }
}

/** A verdict with no reports, for what was never examined. */
export function verdictOf(errors: StructuredError[], warnings: Warning[]): ValidationGateResult {
  const count = (kind: string): number => errors.filter(({ code }) => code === kind).length;
  return {
    valid: errors.length === 0,
    errors,
    warnings,
    hardErrors: errors.map(({ code, path, message, fixHint }) =>
      `[${code}] ${path}: ${message} ${fixHint ?? ''}`.trim(),
    ),
    advisoryNotes: warnings.map(({ message }) => message),
    counts: {
      validation: count('validation'),
      standards: count('standards'),
      simulation: count('simulation'),
      review: count('review'),
    },
    validation: null,
    simulation: null,
    audit: null,
    designDecisions: null,
  };
}

async function examine(
  workspace: Workspace,
  transaction: unknown,
  options: GateOptions,
): Promise<ValidationGateResult> {
  const context = workspace.context();
  const subject = await readInput(context, transaction);
  const report = await checkSubject(context, subject, { design: true });
  const messages = subject.problems.length === 0 ? runnableDraft(subject).messages : undefined;
  const rehearsal: Rehearsal = messages
    ? await rehearse(workspace, messages, options)
    : { simulation: { valid: false, error: 'The transaction cannot be read.' }, errors: [], warnings: [] };

  const blocks = (finding: Finding): boolean =>
    finding.severity === 'error' || (kindOf(finding) !== undefined && !options.acknowledge?.includes(finding.code));
  const errors = report.findings.filter(blocks).map(errorOf);
  // The simulation of an invalid transaction only repeats the first of its errors.
  if (report.valid) errors.push(...rehearsal.errors);
  const created = messages?.findIndex(createsCollection) ?? -1;
  if (options.existingCollectionId && created >= 0) errors.push(rebuilt(options.existingCollectionId, created));
  const warnings = report.findings
    .filter((finding) => !blocks(finding) && finding.severity !== 'info')
    .map(({ code, message, fix }) => ({ category: code, message: `${message} ${fix}` }));
  return {
    ...verdictOf(errors, [...warnings, ...rehearsal.warnings]),
    ...reportsOf(report),
    simulation: rehearsal.simulation,
  };
}

/** Undefined for a finding that only advises. */
function kindOf({ severity, code }: Finding): string | undefined {
  if (severity === 'error') return 'validation';
  if (code === 'standard_not_met') return 'standards';
  return severity === 'critical' ? 'review' : undefined;
}

function errorOf(finding: Finding): StructuredError {
  const { code, message, path, fix } = finding;
  return { code: kindOf(finding) ?? 'review', message, path, fixHint: fix, finding: code };
}

function rebuilt(collectionId: string, index: number): StructuredError {
  return {
    code: 'validation',
    message: `It creates a new collection, where collection ${collectionId} was to be changed.`,
    path: `messages[${index}]`,
    fixHint: `Call edit_draft with the input "${collectionId}".`,
  };
}

function reportsOf(report: CheckReport): Pick<ValidationGateResult, 'validation' | 'audit' | 'designDecisions'> {
  const of = (wanted: Finding['severity']): Finding[] => report.findings.filter(({ severity }) => severity === wanted);
  const [critical, warning, info] = [of('critical'), of('warning'), of('info')];
  const summary = { critical: critical.length, warning: warning.length, info: info.length, verdict: report.verdict };
  return {
    validation: { valid: report.valid, issues: of('error') },
    audit: { findings: [...critical, ...warning, ...info], summary },
    designDecisions: decisionsOf(report),
  };
}

function decisionsOf({ design = [] }: CheckReport): DesignDecisionsResult {
  const yes = design.filter(({ answer }) => answer).length;
  return {
    decisions: design.map(({ code, question, answer }) => ({
      code,
      title: { en: question },
      status: answer ? 'pass' : 'fail',
    })),
    summary: { pass: yes, fail: design.length - yes, na: 0 },
  };
}
