import { checkSubject } from '../analysis/check.js';
import type { Finding } from '../analysis/finding.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import type { Draft } from '../input/drafts.js';
import { subjectOf } from '../input/subject.js';
import type { Step } from './job.js';
import { signerFor } from './signers/index.js';

const FINDINGS_SHOWN = 5;

class UnacknowledgedError extends BadgesmithError {
  readonly acknowledge: string[];

  constructor(findings: readonly Finding[], codes: string[]) {
    super('acknowledgement_required', `Critical findings are not acknowledged. ${describe(findings)}`, {
      path: 'acknowledge',
      hint: `Mend them, or show them to the user and, only if they accept the risk, deploy again with acknowledge ${JSON.stringify(codes)} (--acknowledge ${codes.join(',')}).`,
    });
    this.acknowledge = codes;
  }
}

export const validate: Step = async (job) => {
  const { context, deployment, messages } = job;
  const unacknowledged = await review(context, { ...deployment, messages }, deployment.acknowledged);
  if (unacknowledged) throw unacknowledged;
  await (await signerFor(deployment.options)).preflight(job);
  return {};
};

/** Throws at what the chain would refuse, and gives the refusal that critical findings call for, if any. */
async function review(
  context: Context,
  draft: Draft,
  acknowledged: readonly string[],
): Promise<UnacknowledgedError | undefined> {
  const { findings } = await checkSubject(context, subjectOf(draft));
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors[0]) {
    const { path, fix } = errors[0];
    throw new BadgesmithError('tx_validation_failed', `The chain would refuse it. ${describe(errors)}`, {
      path,
      hint: fix,
    });
  }
  const critical = findings.filter(({ severity }) => severity === 'critical');
  const open = critical.filter(({ code }) => !acknowledged.includes(code));
  return open[0] && new UnacknowledgedError(open, [...new Set(critical.map(({ code }) => code))]);
}

function describe(findings: readonly Finding[]): string {
  const shown = findings.slice(0, FINDINGS_SHOWN).map(({ code, path, message }) => `${code} at ${path}: ${message}`);
  const more = findings.length - shown.length;
  return [...shown, ...(more > 0 ? [`check lists ${more} more.`] : [])].join(' ');
}
