import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { placeholderAt } from '../../input/placeholders.js';
import { intersectRanges, subtractRanges } from '../../protocol/ranges.js';
import type { CollectionMetadata } from '../../protocol/schema/index.js';
import { imageLink } from '../../templates/parts/collection.js';
import type { JsonObject } from '../../text/json.js';
import { jsonObjectIn } from '../../text/quiet-json.js';
import type { Design } from '../design.js';
import { defineOperation, withFields } from '../operation.js';
import { changeApproval } from './approvals.js';

const metadataParams = {
  name: z.string().optional(),
  description: z.string().optional(),
  image: z.string().transform(imageLink).optional().describe('A URI, or a local file, which deploy publishes.'),
  more: field.anyObject.optional().describe('Other inline fields, such as tags, externalUrl or attributes.'),
  uri: z.string().optional().describe('Hosted metadata, which the site prefers to inline; "" removes it.'),
};

type MetadataParams = z.output<z.ZodObject<typeof metadataParams>>;

export const setCollectionMetadata = defineOperation({
  op: 'set_collection_metadata',
  summary: "Changes the named parts of the collection's metadata, and keeps the rest.",
  params: z.strictObject(metadataParams),
  example: { name: 'Members', description: 'One pass for each member.', image: 'https://example.com/pass.png' },
  apply: (design, params, path) =>
    withFields(design, { collectionMetadata: revised(design, design.fields.collectionMetadata, params, path) }),
});

export const setTokenMetadata = defineOperation({
  op: 'set_token_metadata',
  summary: "Changes the named parts of some tokens' metadata, and keeps the rest. A uri may hold {id}.",
  params: z.strictObject({ tokenIds: field.tokenIds, ...metadataParams }),
  example: { tokenIds: '1-100', name: 'Pass', description: 'A member’s pass.', image: 'https://example.com/pass.png' },
  apply(design, { tokenIds, ...params }, path) {
    const entries = design.fields.tokenMetadata;
    const uncovered = subtractRanges(
      tokenIds,
      entries.flatMap((entry) => entry.tokenIds),
    );
    const split = [...entries, { uri: '', customData: '', tokenIds: uncovered }].flatMap((entry) => {
      const named = intersectRanges(entry.tokenIds, tokenIds);
      if (named.length === 0) return [entry];
      return [
        { ...revised(design, entry, params, path), tokenIds: named },
        { ...entry, tokenIds: subtractRanges(entry.tokenIds, tokenIds) },
      ];
    });
    return withFields(design, { tokenMetadata: split.filter((entry) => entry.tokenIds.length > 0) });
  },
});

export const setApprovalMetadata = defineOperation({
  op: 'set_approval_metadata',
  summary: "Changes an approval's name or description.",
  params: z.strictObject({ approvalId: z.string(), ...metadataParams }).omit({ image: true }),
  example: { approvalId: 'trade', name: 'Trading', description: 'Holders may pass their tokens on.' },
  apply: (design, { approvalId, ...params }, path) =>
    changeApproval(design, approvalId, path, (approval) => [
      { ...approval, ...revised(design, approval, params, path) },
    ]),
});

function revised(
  design: Design,
  present: CollectionMetadata | undefined,
  params: MetadataParams,
  path: string,
): CollectionMetadata {
  const { uri = '', customData = '' } = present ?? {};
  const { uri: newUri, more, ...named } = params;
  const changes = { ...(more as JsonObject | undefined), ...named };
  if (Object.keys(changes).length === 0) {
    if (newUri === undefined)
      throw invalidInput(path, 'it changes nothing.', 'Give name, description, image, more or uri.');
    return { uri: newUri, customData };
  }
  const placeholder = placeholderAt(design.attachments.placeholders, uri);
  if (uri && !placeholder && newUri === undefined) {
    throw invalidInput(
      path,
      'this metadata is hosted at a URI, and the site would go on showing that.',
      'Give a new uri, or uri "" with all of name, description and image to go inline.',
    );
  }
  return {
    uri: newUri ?? '',
    customData: JSON.stringify({ ...inlineOf(customData, path), ...placeholder, ...changes }),
  };
}

function inlineOf(customData: string, path: string): JsonObject {
  const inline = jsonObjectIn(customData || '{}');
  if (inline) return inline;
  throw invalidInput(
    path,
    'its customData holds something other than metadata, which would be lost.',
    'Host the metadata, and give only uri.',
  );
}
