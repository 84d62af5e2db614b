import { z } from 'zod';
import { invalidInput } from '../core/errors.js';
import { loadDraft } from '../core/input/drafts.js';
import { messageToJson } from '../core/protocol/codec/write-json.js';
import { messageOutput } from './outputs.js';
import { MAX_ANSWER_BYTES, sizeOf } from './shorten.js';
import { defineTool } from './tool.js';

/** Quotes inside a page are escaped, which makes it longer. */
const PAGE_LENGTH = MAX_ANSWER_BYTES / 2;

export const getDraft = defineTool({
  name: 'get_draft',
  title: 'Get a draft',
  description:
    "Gives a draft's messages as JSON, a very large one as pages of text. Other tools take the draft id itself, so this is rarely needed.",
  toolset: 'build',
  effect: 'read',
  offline: true,
  sizesItself: true,
  input: z.strictObject({ draft: z.string(), page: z.int().min(1).optional() }),
  output: z.object({
    messages: z.array(messageOutput).optional(),
    text: z.string().optional(),
    page: z.int().optional(),
    pages: z.int().optional(),
  }),
  async run({ draft, page }, context) {
    const { messages, attachments } = await loadDraft(context, draft, 'draft');
    const written = (sparse: boolean): z.infer<typeof messageOutput>[] =>
      messages.map((msg, index) => {
        const { typeUrl, value } = messageToJson(msg, { sparse });
        const metadataPlaceholders = index === 0 ? attachments.placeholders : undefined;
        return { typeUrl, value: metadataPlaceholders ? { ...value, _meta: { metadataPlaceholders } } : value };
      });
    const whole = [written(false), written(true)].find((form) => sizeOf(form) <= MAX_ANSWER_BYTES);
    if (whole) return { messages: whole };

    // Half a message must never look like a whole one, so a large draft comes as text.
    const text = JSON.stringify({ messages: written(true) });
    const [shown, pages] = [page ?? 1, Math.ceil(text.length / PAGE_LENGTH)];
    if (shown > pages) throw invalidInput('page', `the draft has only ${pages} pages.`, `Ask for 1 to ${pages}.`);
    context.warn({
      code: 'paged',
      message: `This is page ${shown} of ${pages}; the rest was left out. Join the pages' text to get the JSON.`,
    });
    return { text: text.slice((shown - 1) * PAGE_LENGTH, shown * PAGE_LENGTH), page: shown, pages };
  },
});
