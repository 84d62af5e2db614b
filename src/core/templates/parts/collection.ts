import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { addressOrAccount } from '../../chain/account.js';
import type { Context } from '../../context.js';
import { invalidInput } from '../../errors.js';
import { balanceOf } from '../../protocol/balances.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import { FULL, type Ranges, span } from '../../protocol/ranges.js';
import type {
  AliasPath,
  CollectionMetadata,
  Init,
  InvariantsAddObject,
  MsgCreateCollection,
  UserBalanceStore,
} from '../../protocol/schema/index.js';
import { absolutePath } from '../../settings/general.js';
import { quote } from '../../text/quote.js';

/** The site ignores inline metadata that is longer. */
export const MAX_INLINE_METADATA = 32_768;

/** The parameters that every collection template takes. */
export const collectionParams = {
  name: z.string().optional().describe('Shown to everyone.'),
  description: z.string().optional().describe('Markdown.'),
  image: z.string().optional().describe('An https:, ipfs: or data: URI, or a local file, which deploy publishes.'),
  uri: z.string().optional().describe('Hosted metadata, in place of name, description and image.'),
  creator: field.address.optional().describe('Who signs the creation. Default: the configured account.'),
  manager: field.address.optional().describe('Who holds whatever powers are left unlocked. Default: the creator.'),
};

export type CollectionParams = z.output<z.ZodObject<typeof collectionParams>>;

/** An alias path's symbol. */
export const symbol = field.parsedText((typed, path) => {
  if (/^[a-z_-]{1,32}$/i.test(typed.trim())) return typed.trim();
  throw invalidInput(
    path,
    `${quote(typed)} is not a symbol that the chain takes.`,
    'Use up to 32 letters, _ or -; no digits or spaces.',
  );
});

/** Holders may send what they own and receive anything, without approvals of their own. */
export const OPEN_HOLDERS: Init<UserBalanceStore> = {
  autoApproveAllIncomingTransfers: true,
  autoApproveSelfInitiatedIncomingTransfers: true,
  autoApproveSelfInitiatedOutgoingTransfers: true,
  userPermissions: {},
};

/** Tokens are owned whole and for good, cannot be taken from a holder, and cannot be pooled. */
export const PLAIN_OWNERSHIP: Init<InvariantsAddObject> = {
  noCustomOwnershipTimes: true,
  noForcefulPostMintTransfers: true,
  disablePoolCreation: true,
};

/** With no key at all, as before a burner deploys it, the manager stands in. */
export async function creatorOf(
  params: Pick<CollectionParams, 'creator' | 'manager'>,
  context: Context,
): Promise<string> {
  const standIn = params.creator || (await context.account()) ? undefined : params.manager;
  return addressOrAccount(context, params.creator ?? standIn, 'params.creator');
}

/** A local file gets its absolute path, since deploying may read it from another working folder. */
export function imageLink(typed: string): string {
  const link = typed.trim();
  return link && !/^(?:[a-z][\w+.-]+:|IMAGE_\d+$)/i.test(link) ? absolutePath(link) : link;
}

/** Hosted metadata where a URI is given; else inline, with the template's own words for what was left out. */
export function metadataOf(
  params: CollectionParams,
  fallback: { name: string; description: string },
  path = 'params',
): CollectionMetadata {
  const { name, description, image, uri } = params;
  const inline = (): string =>
    JSON.stringify({
      name: name || fallback.name,
      description: description ?? fallback.description,
      image: imageLink(image ?? ''),
    });
  // The site prefers the URI, but what else was given is kept too.
  const customData = uri && !name && !description && !image ? '' : inline();
  if (customData.length > MAX_INLINE_METADATA) {
    throw invalidInput(
      `${path}.${(image?.length ?? 0) > (description?.length ?? 0) ? 'image' : 'description'}`,
      `the metadata comes to ${customData.length} characters, and the site reads at most ${MAX_INLINE_METADATA}.`,
      'Shorten it, or host it and give uri.',
    );
  }
  return { uri: uri?.trim() ?? '', customData };
}

/** Lets the site and pools show one token id as a coin with decimals. */
export function aliasPath(
  displaySymbol: string,
  decimals: number,
  metadata: CollectionMetadata,
  token: Ranges = span(1n),
): Init<AliasPath> {
  return {
    denom: `u${displaySymbol.toLowerCase()}`,
    conversion: { sideA: { amount: 1n }, sideB: balanceOf(1n, token) },
    denomUnits: [{ decimals: BigInt(decimals), symbol: displaySymbol, isDefaultDisplay: true, metadata }],
    metadata,
  };
}

/** A creation message for one token id, with the same metadata throughout, but for what `fields` says. */
export function createCollection(
  creator: string,
  metadata: CollectionMetadata,
  fields: Init<MsgCreateCollection>,
): Msg<'CreateCollection'> {
  return createMessage('CreateCollection', {
    creator,
    validTokenIds: span(1n),
    collectionMetadata: metadata,
    tokenMetadata: [{ ...metadata, tokenIds: FULL }],
    defaultBalances: OPEN_HOLDERS,
    ...fields,
    // The chain takes an empty manager for none at all.
    manager: fields.manager ?? creator,
  });
}
