/** What a 1.0 badge is as a token: its metadata, and the times for which it is owned. */
import { invalidInput } from '../errors.js';
import { FULL, larger, MAX_UINT64, type Ranges, span } from '../protocol/ranges.js';
import { parseTime } from '../protocol/time.js';
import { isJsonObject, parseJson } from '../text/json.js';
import { quote } from '../text/quote.js';
import { type Badge, NO_END } from './badge.js';

interface Attribute {
  readonly type: string;
  readonly name: string;
  readonly value: string | number | boolean;
}

/** Sets the service's own fields apart from the attributes that the issuer chose. */
const PREFIX = '1.0 ';

/** The site shows only the keys that it knows, so every other field becomes an attribute. Recipients become holders. */
export function metadataOfBadge(badge: Badge): string {
  const { title, description, imageUrl, externalUrl, attributes, ...rest } = badge;
  const { recipients: _keys, recipientsChains: _chains, recipientsUsernames: _names, ...record } = rest;
  const recorded = Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify({
    name: title,
    description: description ?? '',
    image: imageUrl ?? '',
    ...(externalUrl && { externalUrl }),
    attributes: [...chosenAttributes(attributes), ...recorded.map(([key, value]) => [PREFIX + key, value] as const)]
      .filter(([, value]) => value !== undefined && value !== null)
      .map(([name, value]) => attributeOf(name, value)),
  });
}

/** What tells a badge from any other, read from its token's metadata. */
export function identityOf(metadata: string): string {
  const json = parsedOrText(metadata);
  const attributes: unknown[] = isJsonObject(json) && Array.isArray(json.attributes) ? json.attributes : [];
  const id = attributes.filter(isJsonObject).findLast(({ name }) => name === `${PREFIX}id`)?.value;
  return id ? String(id) : metadata;
}

/** With `validDates` false the service stored the day of issue as the start, but meant no limit at all. */
export function ownershipTimesOf(badge: Badge): Ranges {
  if (badge.validDates === false) return FULL;
  const [start, end] = [timeOf(badge, 'validDateStart'), timeOf(badge, 'validDateEnd')];
  const [first, last] = [larger(start ?? 1n, 1n), end === undefined || end >= NO_END ? MAX_UINT64 : end];
  if (first <= last) return span(first, last);
  throw invalidInput(pathOf(badge, 'validDateEnd'), 'it is before the start, or before 1970.', 'Correct the dates.');
}

function timeOf(badge: Badge, key: 'validDateStart' | 'validDateEnd'): bigint | undefined {
  const text = String(badge[key] ?? '').trim();
  if (/^-?\d{1,20}$/.test(text)) return BigInt(text);
  if (text !== '') return parseTime(text, pathOf(badge, key));
  if (!badge.validDates) return undefined;
  throw invalidInput(
    pathOf(badge, key),
    'validDates is true, but it is missing.',
    'Give it, or set validDates to false.',
  );
}

function pathOf({ id, title }: Badge, key: string): string {
  return `badges[${quote(id || title)}].${key}`;
}

/** The service kept attributes as JSON text of any shape. */
function chosenAttributes(stored: unknown): (readonly [string, unknown])[] {
  const value = typeof stored === 'string' ? parsedOrText(stored) : stored;
  if (isJsonObject(value)) return Object.entries(value).map(([name, member]) => [name, member ?? 'null']);
  return stored ? [[`${PREFIX}attributes`, stored]] : [];
}

function parsedOrText(text: string): unknown {
  try {
    return parseJson(text, 'attributes');
  } catch {
    return text;
  }
}

function attributeOf(name: string, given: unknown): Attribute {
  const value = typeof given === 'object' ? JSON.stringify(given) : (given as Attribute['value']);
  return { type: typeof value, name, value };
}
