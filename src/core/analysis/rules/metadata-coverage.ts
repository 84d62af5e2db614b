/** Metadata that is missing or unreadable. Hosted metadata is never fetched. */
import { formatTokenIds } from '../../ledger/units.js';
import { subtractRanges } from '../../protocol/ranges.js';
import type { CollectionMetadata } from '../../protocol/schema/index.js';
import { MAX_INLINE_METADATA } from '../../templates/parts/collection.js';
import { inlineFields } from '../facts/metadata.js';
import { GIVE_METADATA, spotsOf } from './metadata-spots.js';
import { collectionRule } from './rule.js';

export const metadataCoverage = collectionRule(['metadata_missing', 'metadata_unreadable'], function* (design) {
  const { collectionMetadata, tokenMetadata, validTokenIds } = design.collection;
  const severity = 'warning';
  const isEmpty = (metadata: CollectionMetadata | undefined): boolean => !metadata?.uri && !metadata?.customData;
  if (isEmpty(collectionMetadata) && !design.isFaulty('collectionMetadata')) {
    yield {
      code: 'metadata_missing',
      severity,
      path: design.pathOf('collectionMetadata'),
      message: 'The collection has no name, description or image.',
      fix: GIVE_METADATA,
    };
  }
  const bare = subtractRanges(
    validTokenIds,
    tokenMetadata.flatMap((entry) => (isEmpty(entry) ? [] : entry.tokenIds)),
  );
  if (bare.length > 0 && !design.isFaulty('tokenMetadata') && !design.isFaulty('validTokenIds')) {
    const fix = `Add an entry for those ids. ${GIVE_METADATA}`;
    yield {
      code: 'metadata_missing',
      severity,
      path: design.pathOf('tokenMetadata'),
      message: `There is no metadata for ${formatTokenIds(bare)}.`,
      fix,
    };
  }
  for (const { metadata, shown, path } of spotsOf(design)) {
    if (!shown || metadata.uri || !metadata.customData) continue;
    const { name, description, image } = inlineFields(metadata.customData);
    if ([name, description, image].some((text) => typeof text === 'string' && text !== '')) continue;
    const cause =
      metadata.customData.length > MAX_INLINE_METADATA
        ? `is longer than ${MAX_INLINE_METADATA} characters`
        : 'is not a JSON object with a name, description or image';
    yield {
      code: 'metadata_unreadable',
      severity,
      path: path(),
      message: `Its customData ${cause}, so the site will show nothing.`,
      fix: GIVE_METADATA,
    };
  }
});
