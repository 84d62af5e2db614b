import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { readInput } from '../core/input/read-input.js';
import { PREVIEW_VIEW, previewAddress } from '../resources/addresses.js';
import { defineTool } from './tool.js';

export const preview = defineTool({
  name: 'preview',
  title: 'Preview as a page',
  description:
    'Makes a local page for the user, with a diagram of who can send what to whom, permissions, findings and balance changes. Give them its url.',
  toolset: 'analysis',
  effect: 'write',
  // Older hosts read the flat key.
  meta: { ui: { resourceUri: PREVIEW_VIEW }, 'ui/resourceUri': PREVIEW_VIEW },
  input: z.strictObject({
    input: field.input,
    share: z
      .boolean()
      .optional()
      .describe('Uploads it to BitBadges instead, for a link that lets anyone read and sign it. Ask the user first.'),
  }),
  output: z.object({
    url: z.string(),
    /** Null for a local page. */
    expiresIn: z.string().nullable(),
    resource: z.string().optional(),
    summary: z.string().optional(),
    verdict: z.enum(['pass', 'warn', 'fail']).optional(),
    code: z.string().optional(),
    expiresAt: z.string().optional(),
    allows: z.string().optional(),
  }),
  async run({ input, share }, context) {
    const subject = await readInput(context, input);
    if (share) return (await import('../core/analysis/preview/share.js')).shareSubject(context, subject);
    const { previewSubject } = await import('../core/analysis/preview/index.js');
    const { id, fileUrl, summary, verdict } = await previewSubject(context, subject);
    const resource = previewAddress(id);
    return { url: fileUrl ?? resource, expiresIn: null, resource, summary, verdict };
  },
});
