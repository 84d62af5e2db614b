import type { Context } from '../context.js';
import type { Subject } from '../input/subject.js';
import { creationOf } from './creation-of.js';
import type { Decision } from './decisions.js';
import { errorsOf } from './errors.js';
import { type Report, reportOf } from './finding.js';
import type { Validated } from './review.js';

export const DEPTHS = ['structural', 'review', 'full'] as const;
export type Depth = (typeof DEPTHS)[number];

export interface CheckOptions {
  /** `structural` gives errors alone, offline; `review` adds the review rules; `full`, the default, adds metadata. */
  readonly depth?: Depth | undefined;
  /** False leaves errors out of the findings and the verdict. `valid` still tells the truth. */
  readonly validate?: boolean | undefined;
  readonly review?: boolean | undefined;
  readonly metadata?: boolean | undefined;
  /** Adds each collection's design decisions. */
  readonly design?: boolean | undefined;
}

export interface CheckReport extends Report {
  readonly design?: Decision[];
}

export async function checkSubject(
  context: Context,
  subject: Subject,
  options: CheckOptions = {},
): Promise<CheckReport> {
  const { depth = 'full', validate = true, design = false } = options;
  const review = depth !== 'structural' && options.review !== false;
  const metadata = depth === 'full' && options.metadata !== false;
  const validated = validatedOf(subject);
  const { errors } = validated;
  const shown = validate ? errors : [];
  const valid = errors.length === 0;
  if (!review && !metadata && !design) return { ...reportOf([...shown]), valid };

  const { reviewInput } = await import('./review-input.js');
  const { findings, ...rest } = await reviewInput(context, validated, { review, metadata, design });
  return { ...reportOf([...shown, ...findings]), valid, ...rest };
}

function validatedOf(subject: Subject): Validated {
  if (subject.kind !== 'collection')
    return { subject, messages: subject.messages, errors: errorsOf(subject.messages, subject.problems) };
  // What a network holds was accepted, if by older rules.
  const messages = subject.live ? [] : [creationOf(subject.collection)];
  const errors = errorsOf(messages, subject.problems).map((error) => ({
    ...error,
    path: error.path.replace('PathsToAdd', 'Paths'),
  }));
  return { subject, messages, errors };
}
