import type { Context } from '../../context.js';
import type { Subject } from '../../input/subject.js';
import { checkSubject } from '../check.js';
import { explainSubject } from '../explain/index.js';
import { plural } from '../explain/phrases.js';
import type { Report } from '../finding.js';
import { chainTime } from '../network.js';
import { renderPage } from './page.js';
import { savePage, writePage } from './saved-pages.js';
import { trialOf } from './trial.js';

export interface Preview {
  readonly id: string;
  /** Undefined for a caller on another machine. */
  readonly fileUrl: string | undefined;
  readonly summary: string;
  readonly verdict: Report['verdict'];
}

/** Explains, checks and simulates an input, and keeps the page that shows all three. */
export async function previewSubject(context: Context, subject: Subject): Promise<Preview> {
  const explanation = await explainSubject(context, subject);
  const report = await checkSubject(context, subject);
  const trial = await trialOf(context, subject);
  const time = await chainTime(context);
  const html = renderPage({ explanation, report, trial, network: context.settings.network, time });
  const id = await savePage(context, subject, html);
  const [first, ...others] = explanation.parts;
  return {
    id,
    // Only a remote caller is confined to some folders.
    fileUrl: context.readableFolders ? undefined : await writePage(context, id, html),
    summary:
      first && others.length === 0 ? first.summary : `A transaction of ${plural(explanation.parts.length, 'message')}.`,
    verdict: report.verdict,
  };
}
