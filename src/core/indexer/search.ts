import { z } from 'zod';
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { formatIds } from '../protocol/ranges.js';
import { isJsonObject } from '../text/json.js';
import { jsonIn } from '../text/quiet-json.js';
import { callApi } from './api.js';

export const KINDS = ['collections', 'accounts', 'tokens', 'claims'] as const;
export type Kind = (typeof KINDS)[number];

const LONGEST_TEXT = 200;

/** The API writes numbers as decimal strings or as JSON numbers. */
export const apiNumber = z.union([z.string().regex(/^\d+$/), z.int()]).transform(String);
const text = z.string().nullish();
const metadata = z.object({ name: text, description: text }).nullish();

const Collection = z.object({
  collectionId: apiNumber,
  createdBy: text,
  standards: z.array(z.string()).nullish(),
  collectionMetadata: z.object({ customData: text, metadata }).nullish(),
});
const Range = z.object({ start: apiNumber.transform(BigInt), end: apiNumber.transform(BigInt) });
const Reply = z.object({
  collections: z.array(Collection),
  accounts: z.array(z.object({ bitbadgesAddress: z.string(), username: text })),
  tokens: z.array(z.object({ collection: Collection, tokenIds: z.array(Range) })),
  claims: z.array(z.object({ claimId: z.string(), metadata })).nullish(),
});

const named = { name: z.string().optional(), description: z.string().optional() };

export const SearchResults = z.object({
  collections: z.array(
    z.object({ collectionId: z.string(), ...named, createdBy: z.string().optional(), standards: z.array(z.string()) }),
  ),
  accounts: z.array(z.object({ address: z.string(), username: z.string().optional() })),
  tokens: z.array(z.object({ collectionId: z.string(), tokenIds: z.string() })),
  claims: z.array(z.object({ claimId: z.string(), ...named })),
});

export interface Search {
  readonly query: string;
  readonly only?: readonly Kind[] | undefined;
  readonly collectionId?: bigint | undefined;
}

/** What the hosted index finds, cut down to what tells one result from another. */
export async function search(context: Context, request: Search): Promise<z.infer<typeof SearchResults>> {
  const { query, only = KINDS, collectionId } = request;
  // In a path, dots alone would lead to another route.
  if (!/[^.]/.test(query))
    throw invalidInput('query', 'it is empty, or only dots.', 'Give a name, an id or an address.');
  const body = {
    noCollections: !only.includes('collections'),
    noAccounts: !only.includes('accounts'),
    noTokens: !only.includes('tokens'),
    noClaims: !only.includes('claims'),
    specificCollectionId: collectionId?.toString(),
  };
  // Going through bytes mends a lone surrogate, on which encodeURIComponent throws.
  const path = `/search/${encodeURIComponent(Buffer.from(query).toString())}`;
  const found = await callApi(context, { path, body }, Reply);
  return {
    collections: found.collections.map(({ collectionId: id, collectionMetadata: about, createdBy, standards }) => ({
      collectionId: id,
      ...namesIn(about?.metadata ?? jsonIn(about?.customData ?? '')),
      createdBy: createdBy ?? undefined,
      standards: standards ?? [],
    })),
    accounts: found.accounts.map((account) => ({
      address: account.bitbadgesAddress,
      username: brief(account.username),
    })),
    tokens: found.tokens.map((hit) => ({
      collectionId: hit.collection.collectionId,
      tokenIds: formatIds(hit.tokenIds),
    })),
    claims: (found.claims ?? []).map((claim) => ({ claimId: claim.claimId, ...namesIn(claim.metadata) })),
  };
}

export function namesIn(about: unknown): { name?: string; description?: string } {
  return isJsonObject(about) ? { name: brief(about.name), description: brief(about.description) } : {};
}

function brief(value: unknown): string | undefined {
  if (typeof value !== 'string' || value === '') return undefined;
  return value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value;
}
