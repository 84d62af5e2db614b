/** The part of a check that goes beyond errors. It is loaded only when it is asked for. */
import type { Context } from '../context.js';
import { type Decision, decisionsOf } from './decisions.js';
import type { Finding } from './finding.js';
import { publish } from './publish.js';
import { openReview, type Validated } from './review.js';
import { METADATA_RULES, REVIEW_RULES } from './rules/index.js';

export async function reviewInput(
  context: Context,
  input: Validated,
  parts: Readonly<Record<'review' | 'metadata' | 'design', boolean>>,
): Promise<{ findings: Finding[]; design?: Decision[] }> {
  const { leads, look } = await openReview(context, input);
  const rules = [...(parts.review ? REVIEW_RULES : []), ...(parts.metadata ? METADATA_RULES : [])];
  const findings = await publish(context, await leads(rules));
  return { findings, ...(parts.design && { design: await look(decisionsOf) }) };
}
