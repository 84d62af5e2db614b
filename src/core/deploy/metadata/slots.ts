/** Finds and replaces the `{uri, customData}` pairs of messages and collections, wherever they are. */

import { BadgesmithError, invalidInput } from '../../errors.js';
import type { Attachments } from '../../input/drafts.js';
import { isPlaceholder, placeholderAt } from '../../input/placeholders.js';
import type { Ranges } from '../../protocol/ranges.js';
import type { CollectionMetadata } from '../../protocol/schema/index.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';
import { jsonObjectIn } from '../../text/quiet-json.js';
import { quote } from '../../text/quote.js';

export interface Slot extends CollectionMetadata {
  readonly path: string;
  /** The name of the field that holds it, such as `collectionMetadata`. */
  readonly field: string;
  readonly tokenIds?: Ranges;
}

type Change = (slot: Slot) => CollectionMetadata | undefined;

/** A copy of `value`, with each slot for which `change` gives something replaced. */
export function mapSlots<Value>(value: Value, path: string, change: Change, field = ''): Value {
  if (Array.isArray(value)) return value.map((item, at) => mapSlots(item, `${path}[${at}]`, change, field)) as Value;
  if (!isJsonObject(value)) return value;
  const members = Object.entries(value).map(([name, member]) => {
    // An update ignores a field whose flag is off.
    const ignored = value[`update${name.charAt(0).toUpperCase()}${name.slice(1)}`] === false;
    return [name, ignored ? member : mapSlots(member, `${path}.${name}`, change, name)];
  });
  const isSlot = typeof value.uri === 'string' && typeof value.customData === 'string';
  return { ...Object.fromEntries(members), ...(isSlot && change({ ...(value as unknown as Slot), path, field })) };
}

export function slotsOf(value: unknown, path: string): Slot[] {
  const slots: Slot[] = [];
  mapSlots(value, path, (slot) => void slots.push(slot));
  return slots;
}

/** The metadata that a slot holds inline or stands in for. Undefined where it is hosted, or there is none. */
export function documentOf(slot: Slot, placeholders: Attachments['placeholders'] = {}): JsonObject | undefined {
  if (slot.uri === '') return inlineDocument(slot.customData);
  const content = placeholderAt(placeholders, slot.uri);
  if (content) return content;
  if (/^file:/i.test(slot.uri)) {
    const cause = 'it names a local file, which nobody else could read.';
    throw invalidInput(`${slot.path}.uri`, cause, 'Give the name, description and image themselves, or a hosted URI.');
  }
  if (!isPlaceholder(slot.uri)) return undefined;
  throw unresolved(`${slot.path}.uri`, slot.uri, 'Give its content in _meta.metadataPlaceholders, or a real URI.');
}

export function unresolved(path: string, placeholder: string, hint: string): BadgesmithError {
  const message = `${path}: ${quote(placeholder)} is a placeholder with no content, and would stay on the chain as a dead link.`;
  return new BadgesmithError('unresolved_placeholder', message, { path, hint });
}

export function inlineDocument(customData: string): JsonObject | undefined {
  const fields = jsonObjectIn(customData);
  const has = (name: string): boolean => typeof fields?.[name] === 'string' && fields[name] !== '';
  return ['name', 'image', 'description'].some(has) ? fields : undefined;
}
