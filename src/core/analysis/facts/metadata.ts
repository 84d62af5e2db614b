import { MAX_INLINE_METADATA } from '../../templates/parts/collection.js';
import type { JsonObject } from '../../text/json.js';
import { jsonObjectIn } from '../../text/quiet-json.js';

/** What the site reads from a `customData`: nothing, unless it is a JSON object that is short enough. */
export function inlineFields(customData: string): JsonObject {
  return customData.length > MAX_INLINE_METADATA ? {} : (jsonObjectIn(customData) ?? {});
}
