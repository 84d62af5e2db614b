import type { CollectionMetadata } from '../../protocol/schema/index.js';
import type { Design } from '../design.js';

export const GIVE_METADATA = 'Give a uri, or customData such as {"name": "…", "description": "…", "image": "…"}.';

interface Spot {
  readonly metadata: CollectionMetadata;
  /** Whether people are shown its `customData`, so that it must be metadata. */
  readonly shown: boolean;
  path(): string;
}

export function* spotsOf(design: Design): Generator<Spot> {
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
