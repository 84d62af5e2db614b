import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 100;

const fold = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

/** The known name that `typed` most likely meant, if any is close. */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  const wanted = fold(typed.slice(0, LONGEST_COMPARED));
  let best: { name: string; score: number } | undefined;
  for (const name of known) {
    const candidate = fold(name);
    const edits = distance(wanted, candidate);
    const longer = Math.max(wanted.length, candidate.length);
    const holdsTheOther = wanted.length >= 4 && (candidate.includes(wanted) || wanted.includes(candidate));
    const score = (edits / longer) * (holdsTheOther ? 0.55 : 1);
    if (score <= 0.5 && (!best || score < best.score)) best = { name, score };
  }
  return best?.name;
}

/** A hint that names the nearest known name, or else all of them. */
export function suggest(typed: string, known: readonly string[]): string {
  const match = nearest(typed, known);
  if (match) return `Did you mean "${match}"?`;
  return known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'Leave it out.';
}
