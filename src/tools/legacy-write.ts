import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { writeLegacy } from '../core/legacy/client.js';
import { WRITES, type WriteName } from '../core/legacy/routes.js';
import { jsonOutput } from './outputs.js';
import { defineTool } from './tool.js';

export const legacyWrite = defineTool({
  name: 'legacy_write',
  title: 'Write to BitBadges 1.0',
  description:
    'Writes to the BitBadges 1.0 service as the configured BitClout user. A badge is permanent, and costs CLOUT past 25 recipients. ' +
    'Example: {"route": "createBadge", "params": {"title": "Speaker", "recipients": ["BC1YL…"]}}.',
  toolset: 'legacy',
  effect: 'destructive',
  input: z.strictObject({ route: z.enum(Object.keys(WRITES) as WriteName[]), params: field.anyObject }),
  output: z.object({ result: jsonOutput }),
  run: async ({ route, params }, context) => ({ result: await writeLegacy(context, route, params) }),
});
