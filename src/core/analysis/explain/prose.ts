/** An explanation as plain text. */
import type { Answer, Part, Point, Section } from './explanation.js';
import { UNTRUSTED_NOTICE } from './metadata.js';
import { plural, present, sentences } from './phrases.js';

/** A part in a paragraph: what it does, and the short answers if it has them. */
export function paragraphOf({ summary, overview = [] }: Part): string {
  return sentences(summary, ...overview.map(answerText));
}

export function answerText({ question, statements }: Answer): string {
  return `${question}: ${statements.join(' ')}`;
}

/** `longest` bounds the text of many messages: those past it get a count in their place. */
export function proseOf(parts: readonly Part[], longest: number, opening?: string): string {
  const blocks: string[] = [];
  let length = 0;
  for (const part of parts) {
    if (length > longest) break;
    const block = [`${part.title}\n${part.summary}`, ...sectionsOf(part).map(sectionText)].join('\n\n');
    blocks.push(block);
    length += block.length;
  }
  const rest = parts.length - blocks.length;
  const lines = [
    opening,
    parts.length > 1 && `A transaction of ${parts.length} messages, which succeed together or not at all.`,
    blocks.some((block) => block.includes('"')) && UNTRUSTED_NOTICE,
    ...blocks,
    rest > 0 && `Left out: ${plural(rest, 'more message')}. Explain them apart, or run badgesmith explain --all.`,
  ];
  return present(lines).join('\n\n');
}

function sectionsOf({ overview, sections }: Part): readonly Section[] {
  return overview
    ? [{ title: 'In short', points: overview.map((answer) => ({ text: answerText(answer) })) }, ...sections]
    : sections;
}

function sectionText({ title, points }: Section): string {
  const lines = points.flatMap((point) => [
    `- ${lineOf(point)}`,
    ...(point.details ?? []).map((detail) => `  - ${detail}`),
  ]);
  return [title, ...lines].join('\n');
}

function lineOf({ label, text }: Point): string {
  return label ? `${label}: ${text}` : text;
}
