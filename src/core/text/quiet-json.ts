/** For text that may or may not be JSON. What a person wrote as JSON goes through `parseJson`, which names its faults. */
import { isJsonObject, type JsonObject } from './json.js';

/** Never throws: the parser's own message would quote the text, which may hold a secret. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function jsonObjectIn(text: string): JsonObject | undefined {
  // Most `customData` is empty or plain text, and a parse that fails is slow.
  const value = text.trimStart().startsWith('{') ? jsonIn(text) : undefined;
  return isJsonObject(value) ? value : undefined;
}
