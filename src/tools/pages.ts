/** Long lists in answers, of which no row may be lost. */
import { z } from 'zod';
import type { Context } from '../core/context.js';
import { invalidInput } from '../core/errors.js';
import { sizeOf } from './shorten.js';

/** Leaves room under the cap on an answer for all that stands beside the lists. */
const PAGE_BYTES = 30_000;

export const pageInput = z.int().min(1).optional();
export const pageOutput = { page: z.int(), pages: z.int() };

type Lists = Readonly<Record<string, readonly unknown[]>>;

/** One page of several lists, which fill the pages one after another. */
export function pageOf<Whole extends Lists>(
  lists: Whole,
  page: number | undefined,
  { warn }: Pick<Context, 'warn'>,
): Whole & { page: number; pages: number } {
  const wanted = page ?? 1;
  let [pages, bytes] = [1, 0];
  const isOnPage = (row: unknown): boolean => {
    const size = sizeOf(row) + 1;
    if (bytes > 0 && bytes + size > PAGE_BYTES) [pages, bytes] = [pages + 1, 0];
    bytes += size;
    return pages === wanted;
  };
  const shown = Object.fromEntries(Object.entries(lists).map(([name, rows]) => [name, rows.filter(isOnPage)]));
  if (wanted > pages) throw invalidInput('page', `the last page is ${pages}.`, `Ask for 1 to ${pages}.`);
  if (pages > 1) {
    const message = `This is page ${wanted} of ${pages}. For the rest of the lists, repeat the call with another page.`;
    warn({ code: 'paged', message });
  }
  return { ...(shown as unknown as Whole), page: wanted, pages };
}
