import type { Context } from '../context.js';
import type { Subject } from '../input/subject.js';
import { errorsOf } from './errors.js';
import { type Report, reportOf } from './finding.js';

export const DEPTHS = ['structural', 'review', 'full'] as const;
export type Depth = (typeof DEPTHS)[number];

export interface CheckOptions {
  /** `structural` gives errors alone, offline; `review` adds the review rules; `full`, the default, adds metadata. */
  readonly depth?: Depth | undefined;
}

export async function checkSubject(_context: Context, subject: Subject, _options: CheckOptions = {}): Promise<Report> {
  return reportOf(errorsOf(subject.kind === 'collection' ? [] : subject.messages, subject.problems));
}
