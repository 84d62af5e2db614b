/** An off-chain claim, from what a person asks for to what the API takes. */
import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { invalidInput } from '../errors.js';
import { sha256 } from '../protocol/hash.js';
import { MAX_UINT64 } from '../protocol/ranges.js';
import type { JsonObject } from '../text/json.js';

const MAX_CODES = 10_000;

export const claimId = z
  .string()
  .trim()
  .regex(/^[\w-]{1,100}$/, 'it must be 1 to 100 letters, digits, _ or -');

const jsonObject = z.record(z.string(), z.unknown());

export const ClaimTerms = z.strictObject({
  name: z.string().trim().min(1).max(200),
  description: z.string().max(10_000).optional(),
  image: z.string().max(2000).optional(),
  maxUses: z.int().min(1).optional().describe('In all. Default: the number of codes, or of listed addresses.'),
  codes: z.int().min(1).max(MAX_CODES).optional().describe('How many single-use codes to make.'),
  password: z.string().min(1).optional(),
  whitelist: field.addresses.optional(),
  maxUsesPerAddress: z.int().min(1).optional().describe('For the whitelist. Default 1.'),
  start: field.time.optional(),
  end: field.time.optional(),
  requireSignIn: z.boolean().optional(),
  plugins: z
    .array(
      z.strictObject({
        pluginId: z.string().trim().min(1),
        version: z.string().regex(/^\d+$/, 'it is not a version number'),
        publicParams: jsonObject.optional(),
        privateParams: jsonObject.optional(),
      }),
    )
    .max(20)
    .optional()
    .describe('Others, from search_plugins.'),
});
export type ClaimTerms = z.output<typeof ClaimTerms>;

const Plugin = z.object({
  pluginId: z.string(),
  instanceId: z.string(),
  version: z.string(),
  publicParams: jsonObject,
  privateParams: jsonObject,
});
type Plugin = z.infer<typeof Plugin>;

/** One entry of `POST /claims`. */
export const Claim = z.object({
  claimId: z.string(),
  metadata: z.object({ name: z.string(), description: z.string(), image: z.string() }),
  plugins: z.array(Plugin),
});
export type Claim = z.infer<typeof Claim>;

const BUILT_IN = ['numUses', 'codes', 'password', 'whitelist', 'transferTimes', 'initiatedBy'];

/** The API makes the same codes from the seed, so the seed is all that it is sent. */
export function codesOf(seedCode: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${sha256(`${seedCode}-${index}`).toString('hex')}-${index}`);
}

export function claimOf(id: string, terms: ClaimTerms, seedCode: string): Claim {
  const { name, description = '', image = '', codes, password, whitelist, maxUsesPerAddress = 1, start, end } = terms;
  assertConsistent(terms);
  const list = { listId: '', addresses: whitelist, whitelist: true, uri: '', customData: '' };
  const transferTimes = [{ start: String(start ?? 1n), end: String(end ?? MAX_UINT64) }];
  const plugins = [
    builtIn('numUses', { maxUses: maxUsesOf(terms) }),
    codes && builtIn('codes', { numCodes: codes }, { codes: [], seedCode }),
    password && builtIn('password', {}, { password }),
    whitelist && builtIn('whitelist', { list, maxUsesPerAddress }),
    (start ?? end) !== undefined && builtIn('transferTimes', { transferTimes }),
    // Without a sign-in, anyone could claim in the name of a listed address.
    (terms.requireSignIn ?? whitelist !== undefined) && builtIn('initiatedBy', {}),
    ...(terms.plugins ?? []).map(({ publicParams = {}, privateParams = {}, ...plugin }, index) => ({
      ...plugin,
      instanceId: `${plugin.pluginId}-${index}`,
      publicParams,
      privateParams,
    })),
  ];
  return { claimId: id, metadata: { name, description, image }, plugins: plugins.filter(Boolean) as Plugin[] };
}

function builtIn(pluginId: string, publicParams: JsonObject, privateParams: JsonObject = {}): Plugin {
  return { pluginId, instanceId: pluginId, version: '0', publicParams, privateParams };
}

function maxUsesOf({ maxUses, codes, whitelist, maxUsesPerAddress = 1 }: ClaimTerms): number {
  const possible = Math.min(codes ?? Infinity, whitelist ? whitelist.length * maxUsesPerAddress : Infinity);
  if (maxUses !== undefined && maxUses > possible) {
    throw invalidInput('maxUses', `the codes or the whitelist allow only ${possible} uses.`, 'Leave it out.');
  }
  if ((maxUses ?? possible) < Infinity) return maxUses ?? possible;
  throw invalidInput('maxUses', 'every claim needs a limit on its uses.', 'Give maxUses, codes or whitelist.');
}

function assertConsistent({ whitelist, maxUsesPerAddress, start, end, plugins = [] }: ClaimTerms): void {
  if (whitelist?.length === 0) throw invalidInput('whitelist', 'it is empty.', 'List addresses, or leave it out.');
  if (maxUsesPerAddress !== undefined && !whitelist) {
    throw invalidInput('maxUsesPerAddress', 'it applies only to a whitelist.', 'Give whitelist, or leave it out.');
  }
  if (start && end && start >= end) throw invalidInput('end', 'it is not after start.', 'Correct one of the two.');
  const at = plugins.findIndex(({ pluginId }) => BUILT_IN.includes(pluginId));
  if (at < 0) return;
  const hint = 'Use maxUses, codes, password, whitelist, start, end or requireSignIn in its place.';
  throw invalidInput(`plugins[${at}].pluginId`, 'this plugin is built in.', hint);
}
