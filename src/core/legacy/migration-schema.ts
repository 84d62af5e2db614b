import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { id, publicKey } from './requests.js';

const fileOrJson = z
  .unknown()
  .meta({ anyOf: [{ type: 'string' }, { type: 'object' }, { type: 'array', items: { type: 'object' } }] });

export const MigrationRequest = z.strictObject({
  badges: fileOrJson.optional().describe('Saved badges: a file path, or the JSON.'),
  badgeIds: z.array(id).optional().describe('Or fetch these.'),
  issuer: publicKey.optional().describe('Or fetch all that this BitClout key issued.'),
  addresses: fileOrJson.optional().describe('{"BC1YL…": "bb1…"}, or a JSON or CSV file.'),
  fromKeys: z
    .boolean()
    .optional()
    .describe('Derive the other addresses from BitClout keys. Default: only with no table.'),
  name: z.string().optional(),
  description: z.string().optional(),
  image: z.string().optional(),
  creator: field.address.optional(),
  limit: z.int().min(0).optional().describe('Issue at most this many now. Default: all that fit in a block.'),
  collectionId: field.id.optional().describe('Issue what is still due in this migrated collection.'),
});
export type MigrationRequest = z.output<typeof MigrationRequest>;

/** What became of each badge and each recipient. */
export const Manifest = z.object({
  unmapped: z.array(z.object({ recipient: z.string(), tokenId: z.string(), reason: z.string() })),
  tokens: z.array(z.object({ tokenId: z.string(), badgeId: z.string().optional(), title: z.string() })),
  mapped: z.array(z.object({ recipient: z.string(), address: z.string(), from: z.enum(['table', 'key']) })),
});
export type Manifest = z.infer<typeof Manifest>;
