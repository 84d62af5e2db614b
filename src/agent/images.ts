/** `IMAGE_1`, `IMAGE_2` and so on stand for images that the caller uploads after the build. */
import { isImagePlaceholder } from '../core/input/placeholders.js';
import { isJsonObject } from '../core/text/json.js';
import { jsonOrText } from './conversation.js';

export type ImageMap = Readonly<Record<string, string>>;

/** A copy with each placeholder that the map has replaced. A sentence that only mentions one is left alone. */
export function substituteImages<Value>(transaction: Value, images: ImageMap): Value {
  return mapPlaceholders(transaction, (name) => images[name] || name) as Value;
}

/** The distinct placeholders, in the order of their numbers. */
export function collectImageReferences(transaction: unknown): string[] {
  const found = new Set<string>();
  mapPlaceholders(transaction, (name) => {
    found.add(name);
    return name;
  });
  return [...found].sort(new Intl.Collator('en', { numeric: true }).compare);
}

function mapPlaceholders(value: unknown, replace: (name: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => mapPlaceholders(item, replace));
  if (isJsonObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapPlaceholders(member, replace)]));
  }
  if (typeof value !== 'string' || !value.includes('IMAGE_')) return value;
  if (isImagePlaceholder(value)) return replace(value);
  if (!isJsonObject(jsonOrText(value))) return value;
  // Inline metadata is JSON text. Only its strings are touched, so that long numbers and spacing stay as they are.
  return value.replace(/"(?:[^"\\]|\\.)*"/g, (literal) =>
    isImagePlaceholder(literal.slice(1, -1)) ? JSON.stringify(replace(literal.slice(1, -1))) : literal,
  );
}
