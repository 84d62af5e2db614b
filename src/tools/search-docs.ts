import { z } from 'zod';
import { pageAddress } from '../resources/addresses.js';
import { defineTool } from './tool.js';

export const searchDocs = defineTool({
  name: 'search_docs',
  title: 'Search the documentation',
  description:
    "Searches the documentation: concepts, approvals, permissions, coins, error codes, scenarios, edit_draft's operations and every template. A result's uri as the query gives that whole page.",
  toolset: 'query',
  effect: 'read',
  offline: true,
  input: z.strictObject({ query: z.string().trim().min(1).max(500) }),
  output: z.object({
    results: z.array(
      z.object({ uri: z.string(), title: z.string(), section: z.string().optional(), text: z.string() }),
    ),
  }),
  async run({ query }, context) {
    const [{ PAGES }, { findPassages }] = await Promise.all([
      import('../core/docs/index.js'),
      import('../core/docs/search.js'),
    ]);
    const whole = PAGES.find(({ id }) => pageAddress(id) === query);
    if (whole) return { results: [{ uri: query, title: whole.title, text: whole.text }] };
    const passages = findPassages(query);
    if (passages.length === 0) {
      context.warn({
        code: 'nothing_found',
        message: `Nothing matches. Try other words, or start at ${pageAddress('concepts')}.`,
      });
    }
    return {
      results: passages.map(({ page, heading, text }) => ({
        uri: pageAddress(page.id),
        title: page.title,
        section: heading,
        text,
      })),
    };
  },
});
