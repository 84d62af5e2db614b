import { isJsonObject, type JsonObject } from '../../text/json.js';

/** Models copy token ids from messages, as lists and `{start, end}` ranges. This writes those as a person would. */
export function withIdsAsText(params: JsonObject): JsonObject {
  const { tokenIds } = params;
  if (typeof tokenIds !== 'object' || tokenIds === null) return params;
  const parts = [tokenIds].flat().map(textOf);
  return parts.includes(undefined) ? params : { ...params, tokenIds: parts.join(',') };
}

function textOf(item: unknown): string | undefined {
  if (!isJsonObject(item)) return isExact(item) ? `${item}` : undefined;
  const { start, end, ...strays } = item;
  return isExact(start) && isExact(end) && Object.keys(strays).length === 0 ? `${start}-${end}` : undefined;
}

function isExact(value: unknown): boolean {
  return typeof value === 'string' || Number.isSafeInteger(value);
}
