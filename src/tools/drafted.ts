import { z } from 'zod';
import { checkSubject } from '../core/analysis/check.js';
import { Report } from '../core/analysis/finding.js';
import type { Context } from '../core/context.js';
import { saveDraft } from '../core/input/drafts.js';
import { subjectOf } from '../core/input/subject.js';
import type { Built } from '../core/templates/template.js';
import { jsonOutput } from './outputs.js';

/** The answer of every tool that makes a draft. */
export const draftedOutput = z.object({
  draft: z.string(),
  summary: z.string(),
  ...Report.shape,
  details: jsonOutput.optional(),
});

/** Keeps what was built as a draft, and checks it. */
export async function drafted(context: Context, built: Built): Promise<z.infer<typeof draftedOutput>> {
  const { messages, summary, details, attachments = {} } = built;
  const report = await checkSubject(context, subjectOf({ messages, attachments }));
  return { draft: await saveDraft(context, { messages, attachments }), summary, ...report, details };
}
