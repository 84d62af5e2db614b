/** The addresses and denoms through which a collection's tokens stand for coins. */
import type { CosmosCoinBackedPath, CosmosCoinWrapperPath, TokenCollection } from '../protocol/schema/index.js';

export const ALIAS_PREFIX = 'badgeslp:';
export const ID_PLACEHOLDER = '{id}';

const wrapperIndexes = new WeakMap<object, ReadonlyMap<string, CosmosCoinWrapperPath>>();

export function backingOf(collection: TokenCollection): CosmosCoinBackedPath | undefined {
  return collection.invariants?.cosmosCoinBackedPath;
}

export function wrapperAt(collection: TokenCollection, address: string): CosmosCoinWrapperPath | undefined {
  const paths = collection.cosmosCoinWrapperPaths;
  if (paths.length === 0) return undefined;
  const byAddress = wrapperIndexes.get(paths) ?? new Map(paths.map((path) => [path.address, path]));
  wrapperIndexes.set(paths, byAddress);
  return byAddress.get(address);
}

/** Whether it is the collection's backing address or one of its wrapper addresses. */
export function isPathAddress(collection: TokenCollection, address: string): boolean {
  return backingOf(collection)?.address === address || wrapperAt(collection, address) !== undefined;
}

/** The bank denom of wrapped tokens. */
export function wrappedDenom(collectionId: bigint, pathDenom: string, tokenId: bigint): string {
  return `badges:${collectionId}:${pathDenom.replaceAll(ID_PLACEHOLDER, `${tokenId}`)}`;
}

/** Takes `badgeslp:<collection id>:<path denom>` apart. */
export function parseAliasDenom(denom: string): { collectionId: bigint; pathDenom: string } | undefined {
  const [, id, pathDenom] = /^badgeslp:(\d{1,20}):(.*)$/s.exec(denom) ?? [];
  return id === undefined || pathDenom === undefined ? undefined : { collectionId: BigInt(id), pathDenom };
}
