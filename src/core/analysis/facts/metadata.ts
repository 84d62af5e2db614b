import { MAX_INLINE_METADATA } from '../../templates/parts/collection.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';

/** What the site reads from a `customData`: nothing, unless it is a JSON object that is short enough. */
export function inlineFields(customData: string): JsonObject {
  if (customData.length > MAX_INLINE_METADATA || !customData.trimStart().startsWith('{')) return {};
  try {
    const fields: unknown = JSON.parse(customData);
    return isJsonObject(fields) ? fields : {};
  } catch {
    return {};
  }
}
