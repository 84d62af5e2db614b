/** Metadata that is missing, unreadable, or still a stand-in. Hosted metadata is never fetched. */
import { formatTokenIds } from '../../ledger/units.js';
import { subtractRanges } from '../../protocol/ranges.js';
import type { CollectionMetadata } from '../../protocol/schema/index.js';
import { MAX_INLINE_METADATA } from '../../templates/parts/collection.js';
import { quote } from '../../text/quote.js';
import type { Design } from '../design.js';
import { inlineFields } from '../facts/metadata.js';
import { collectionRule } from './rule.js';

const PLACEHOLDER = /^ipfs:\/\/METADATA_/;
const GIVE = 'Give a uri, or customData such as {"name": "…", "description": "…", "image": "…"}.';

interface Spot {
  readonly metadata: CollectionMetadata;
  /** Whether people are shown its `customData`, so that it must be metadata. */
  readonly shown: boolean;
  path(): string;
}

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
      fix: GIVE,
    };
  }
  const bare = subtractRanges(
    validTokenIds,
    tokenMetadata.flatMap((entry) => (isEmpty(entry) ? [] : entry.tokenIds)),
  );
  if (bare.length > 0 && !design.isFaulty('tokenMetadata') && !design.isFaulty('validTokenIds')) {
    const fix = `Add an entry for those ids. ${GIVE}`;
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
      fix: GIVE,
    };
  }
});

export const metadataPlaceholders = collectionRule(['metadata_placeholder'], function* (design, { attachments }) {
  const code = 'metadata_placeholder';
  const waiting = new Set<string>();
  for (const { metadata, shown, path } of spotsOf(design)) {
    const { uri, customData } = metadata;
    const content = PLACEHOLDER.test(uri)
      ? (attachments.placeholders?.[uri] ?? attachments.placeholders?.[uri.replace(/\/\{id\}$/, '')])
      : undefined;
    const { image } = content ?? (shown && customData.includes('IMAGE_') ? inlineFields(customData) : {});
    if (typeof image === 'string' && /^IMAGE_\d+$/.test(image)) {
      yield {
        code,
        severity: 'warning',
        path: path(),
        message: `Its image is the stand-in ${quote(image)}.`,
        fix: 'Put an https:, ipfs: or data: URI in its place.',
      };
    }
    if (content) waiting.add(uri);
    else if (PLACEHOLDER.test(uri)) {
      const message = `${quote(uri)} is a stand-in with no content in _meta. Sent as it is, it stays on the chain as a dead link.`;
      yield { code, severity: 'warning', path: path(), message, fix: GIVE };
    }
  }
  if (waiting.size === 0) return;
  const message = `${waiting.size} of its URIs are stand-ins whose content is in _meta. Sent as they are, they stay on the chain as dead links.`;
  const path = design.sources[0]?.path ?? '';
  yield { code, severity: 'info', path, message, fix: 'Send it with deploy, which puts the content in their place.' };
});

function* spotsOf(design: Design): Generator<Spot> {
  const { collection, before, pathOf } = design;
  if (collection.collectionMetadata)
    yield { metadata: collection.collectionMetadata, shown: true, path: () => pathOf('collectionMetadata') };
  for (const [index, metadata] of collection.tokenMetadata.entries())
    yield { metadata, shown: true, path: () => pathOf('tokenMetadata', `[${index}]`) };
  for (const [index, metadata] of collection.collectionApprovals.entries()) {
    if (metadata.uri) yield { metadata, shown: false, path: () => pathOf('collectionApprovals', `[${index}].uri`) };
  }
  for (const field of ['aliasPaths', 'cosmosCoinWrapperPaths'] as const) {
    for (const [index, { metadata, denomUnits }] of collection[field].slice(before?.[field].length ?? 0).entries()) {
      if (metadata) yield { metadata, shown: true, path: () => pathOf(field, `[${index}].metadata`) };
      for (const [at, unit] of denomUnits.entries()) {
        if (unit.metadata)
          yield {
            metadata: unit.metadata,
            shown: true,
            path: () => pathOf(field, `[${index}].denomUnits[${at}].metadata`),
          };
      }
    }
  }
}
