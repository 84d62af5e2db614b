/** Finds the badges in whatever a person kept of the service's answers. */
import { z } from 'zod';
import { readArguments } from '../arguments/read-arguments.js';
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { readTextFile } from '../input/files.js';
import { memberPath } from '../protocol/codec/read-json.js';
import { fingerprint } from '../protocol/hash.js';
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from '../text/json.js';
import { describeValue, quote } from '../text/quote.js';
import { Badge } from './badge.js';

const SHAPES =
  'Give a badge, a list of badges, {"badges": […]} or badges by their ids. A badge has a title and recipients.';

/** The keys under which the service, our own answers and HTTP libraries put what was asked for. */
const WRAPPERS = ['badges', 'badge', 'data', 'body', 'result'];

/** The fields whose type is decoded as an argument's is: a title of digits, one recipient, "true" for true. */
const Decoded = z.looseObject({
  title: z.string(),
  recipients: z.array(z.string().trim()),
  validDates: z.boolean().optional(),
});

/** Takes a file path, JSON text or the parsed value. A badge that is there twice counts once. */
export async function readSavedBadges(context: Context, given: unknown, path: string): Promise<Badge[]> {
  const isFile = typeof given === 'string' && !looksLikeJson(given);
  const found = badgesIn(isFile ? parseSaved(await readTextFile(context, given, path), path) : given, path);
  const distinct = new Map<string, Badge>();
  for (const badge of found) {
    const key = badge.id || contentOf(badge);
    const earlier = distinct.get(key);
    if (earlier && contentOf(earlier) !== contentOf(badge)) {
      throw invalidInput(path, `two different badges have the id ${quote(key)}.`, 'Keep the one that you mean.');
    }
    distinct.set(key, earlier ?? badge);
  }
  return [...distinct.values()];
}

/** Two saves of one badge may differ in what its recipients did in between. */
function contentOf({ dateAccepted: _accepted, isVisible: _visible, ...content }: Badge): string {
  return fingerprint(content);
}

/** One JSON value, or several that were appended to one file, each starting its own line. */
function parseSaved(text: string, path: string): unknown {
  try {
    return parseJson(text, path);
  } catch (error) {
    const parts = text.trim().split(/(?<=[}\]])\s*\n(?=[{[])/);
    if (parts.length === 1 || !(error instanceof BadgesmithError)) throw error;
    return parts.map((part, index) => parseJson(part, `${path}[${index}]`));
  }
}

function badgesIn(value: unknown, path: string): Badge[] {
  if (typeof value === 'string' && looksLikeJson(value)) return badgesIn(parseSaved(value, path), path);
  if (Array.isArray(value)) return value.flatMap((item, index) => badgesIn(item, `${path}[${index}]`));
  if (!isJsonObject(value)) {
    const hint = typeof value === 'string' ? 'An id alone holds no badge: pass ids as badgeIds to fetch them.' : SHAPES;
    throw invalidInput(path, `expected a badge but found ${describeValue(value)}.`, hint);
  }
  const wrappers = 'title' in value ? [] : WRAPPERS.filter((key) => value[key]);
  if (wrappers.length > 0) return wrappers.flatMap((key) => badgesIn(value[key], memberPath(path, key)));
  if ('title' in value || 'recipients' in value) return [badgeOf(value, path)];
  if (value.error) throw invalidInput(path, 'it is an error that the service gave, not a badge.', SHAPES);
  return Object.entries(value).flatMap(([key, member]) => {
    // Notes beside the badges, such as the date of the export, hold none.
    if (typeof member === 'string' ? !looksLikeJson(member) : typeof member !== 'object' || !member) return [];
    const isKeyedById = isJsonObject(member) && 'title' in member && !member.id;
    return badgesIn(isKeyedById ? { ...member, id: key } : member, memberPath(path, key));
  });
}

function badgeOf(json: JsonObject, path: string): Badge {
  const decoded = readArguments(Decoded, { ...json, validDates: json.validDates ?? undefined }, path);
  return readArguments(Badge, decoded, path);
}
