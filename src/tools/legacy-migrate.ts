import { z } from 'zod';
import { Manifest, MigrationRequest } from '../core/legacy/migration-schema.js';
import { drafted, draftedOutput } from './drafted.js';
import { pageInput, pageOf, pageOutput } from './pages.js';
import { defineTool } from './tool.js';

export const legacyMigrate = defineTool({
  name: 'legacy_migrate',
  title: 'Migrate 1.0 badges',
  description:
    'Turns BitBadges 1.0 badges, saved or fetched, into a checked draft of a present-day collection: one token a badge, with its metadata and dates, issued to its recipients. Show the user the warnings and who is unmapped. Nothing is signed.',
  toolset: 'legacy',
  effect: 'read',
  sizesItself: true,
  input: MigrationRequest.extend({ page: pageInput }),
  output: z.object({
    ...draftedOutput.shape,
    totals: z.object({ unmapped: z.int(), tokens: z.int(), mapped: z.int() }),
    ...Manifest.shape,
    ...pageOutput,
  }),
  async run({ page, ...request }, context) {
    const { migrate } = await import('../core/legacy/migrate.js');
    const { manifest, ...built } = await migrate(context, request);
    const { unmapped, tokens, mapped } = manifest;
    const totals = { unmapped: unmapped.length, tokens: tokens.length, mapped: mapped.length };
    return { ...(await drafted(context, built)), totals, ...pageOf(manifest, page, context) };
  },
});
