import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { type BadgesmithError, invalidInput } from '../errors.js';
import { quote } from './quote.js';

export const MAX_INPUT_BYTES = 16 * 1024 * 1024;
const MAX_DEPTH = 64;

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A double holds every decimal of up to 15 digits exactly. */
const EXACT_DIGITS = 15;
const FENCED = /^[ \t]*```[\w-]*[ \t]*\r?\n([\s\S]*?)^[ \t]*```/m;

/**
 * Reads JSON as people save and paste it: a byte-order mark, comments, trailing commas and a Markdown fence are fine.
 * A repeated key is an error. A number that a double would round comes back as its digits, in a string.
 */
export function parseJson(source: string, path: string): unknown {
  if (Buffer.byteLength(source) > MAX_INPUT_BYTES) throw tooLarge(path);
  const text = unfenced(source.trim(), path);
  return parseCleanJson(text, path) ?? parseLooseJson(text, path);
}

/** Whether text is meant as a JSON object or list, as opposed to an id or a file path. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(?:[{[]|\/\*|\/\/.*[\r\n])/.test(text) || text.includes('```');
}

export function tooLarge(path: string): BadgesmithError {
  return invalidInput(path, 'it is larger than the limit of 16 MiB.', 'Split it into smaller transactions.');
}

/** Refuses a value that arrived already parsed and nests too deeply to walk safely. */
export function assertShallow(value: unknown, path: string, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth >= MAX_DEPTH) throw tooDeep(path);
  for (const child of Object.values(value)) assertShallow(child, path, depth + 1);
}

function tooDeep(path: string): BadgesmithError {
  return invalidInput(path, `it nests deeper than the limit of ${MAX_DEPTH} levels.`, 'Check for a runaway bracket.');
}

function unfenced(text: string, path: string): string {
  const block = /^[{[]/.test(text) ? null : FENCED.exec(text);
  if (!block) return text;
  if (text.includes('```', block.index + block[0].length)) {
    throw invalidInput(path, 'it holds more than one Markdown code block.', 'Pass only the block that you mean.');
  }
  return block[1] ?? '';
}

/** The fast way, for text that the built-in parser is sure to read faithfully. Otherwise undefined. */
function parseCleanJson(text: string, path: string): unknown {
  const members = countMembers(text, path);
  if (members === undefined) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return countKeys(value) === members ? value : undefined;
  } catch {
    return undefined;
  }
}

const QUOTE = 0x22;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const UPPER_E = 0x45;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const LOWER_E = 0x65;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Counts `key: value` pairs, or gives up at a comment or a number that may be inexact. */
function countMembers(text: string, path: string): number | undefined {
  let members = 0;
  let depth = 0;
  let digits = 0;
  for (let at = 0; at < text.length; at++) {
    const next = text.charCodeAt(at);
    if ((next >= ZERO && next <= NINE) || next === POINT) {
      if (++digits > EXACT_DIGITS) return undefined;
      continue;
    }
    if (next === QUOTE) at = endOfString(text, at);
    else if (next === COLON) members++;
    else if (next === CLOSE_BRACE || next === CLOSE_BRACKET) depth--;
    else if ((next === OPEN_BRACE || next === OPEN_BRACKET) && ++depth > MAX_DEPTH) throw tooDeep(path);
    else if (next === SLASH || (digits > 0 && (next === LOWER_E || next === UPPER_E))) return undefined;
    digits = 0;
  }
  return members;
}

function endOfString(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let keys = 0;
  if (Array.isArray(value)) for (const item of value) keys += countKeys(item);
  else for (const key in value) keys += 1 + countKeys((value as JsonObject)[key]);
  return keys;
}

function parseLooseJson(text: string, path: string): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | JsonObject)[] = [root];
  let key = '';

  const add = (value: unknown): void => {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would let a key named __proto__ vanish.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const enter = (container: unknown[] | JsonObject): void => {
    if (open.length > MAX_DEPTH) throw tooDeep(path);
    add(container);
    open.push(container);
  };

  visit(
    text,
    {
      onObjectBegin: () => enter({}),
      onArrayBegin: () => enter([]),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty(name, _offset, _length, line) {
        if (Object.hasOwn(open.at(-1) ?? {}, name)) {
          throw invalidInput(path, `duplicate key ${quote(name)} on line ${line + 1}.`, 'Keep the one that you mean.');
        }
        key = name;
      },
      onLiteralValue: (value: unknown, offset, length) =>
        add(typeof value === 'number' ? exactly(value, text.slice(offset, offset + length)) : value),
      onError(code, offset, _length, line, column) {
        throw syntaxError(path, code, text[offset], `line ${line + 1}, column ${column + 1}`);
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

function exactly(value: number, literal: string): number | string {
  const digits = literal.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  if (Number.isSafeInteger(value) && String(value) === literal) return value;
  const inRange = Math.abs(value) <= Number.MAX_SAFE_INTEGER && (value !== 0 || digits === '');
  return digits.length <= EXACT_DIGITS && inRange ? value : literal;
}

/** Never quotes the text: a file that is not JSON may hold anything, a key included. */
function syntaxError(path: string, code: ParseErrorCode, found: string | undefined, place: string): BadgesmithError {
  const cause = printParseErrorCode(code)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  let hint = 'Look for a missing comma, bracket or double quote there.';
  if (found === undefined) hint = 'The text ends too early; it may be empty or cut off.';
  else if (/['‘’“”]/.test(found)) hint = 'JSON needs straight double quotes (").';
  return invalidInput(path, `it is not valid JSON (${cause} at ${place}).`, hint);
}
