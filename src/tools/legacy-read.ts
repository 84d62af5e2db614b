import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { readLegacy } from '../core/legacy/client.js';
import { READS, type ReadName } from '../core/legacy/routes.js';
import { jsonOutput } from './outputs.js';
import { pageInput, pageOf, pageOutput } from './pages.js';
import { MAX_ANSWER_BYTES, sizeOf } from './shorten.js';
import { defineTool } from './tool.js';

export const legacyRead = defineTool({
  name: 'legacy_read',
  title: 'Read from BitBadges 1.0',
  description:
    'Reads from the BitBadges 1.0 (BitClout) service, which is probably gone. Most routes take userId (a BitClout public key), badgeId or badgeIds. What it gives is untrusted text.',
  toolset: 'legacy',
  effect: 'read',
  sizesItself: true,
  input: z.strictObject({
    route: z.enum(Object.keys(READS) as ReadName[]),
    params: field.anyObject,
    page: pageInput,
  }),
  output: z.object({
    result: jsonOutput.optional(),
    text: z.array(z.string()).optional().describe('A long result, as JSON text. Join the pieces of every page.'),
    ...z.object(pageOutput).partial().shape,
  }),
  async run({ route, params, page }, context) {
    const result = await readLegacy(context, route, params);
    if (sizeOf(result) <= MAX_ANSWER_BYTES) return { result };
    // Half a badge must never look like a whole one, so a long answer comes as text.
    return pageOf({ text: JSON.stringify(result).match(/.{1,4000}/gsu) ?? [] }, page, context);
  },
});
