import { BadgesmithError } from '../../errors.js';
import { isJsonObject } from '../../text/json.js';
import { describeValue, quote } from '../../text/quote.js';
import { suggest } from '../../text/suggest.js';
import { create, defaultOf, type NamedField, type Schema } from '../schema/define.js';

/** A reason why JSON is not a value of the protocol, so that the chain could not even decode it. */
export interface ReadProblem {
  readonly code: 'unknown_field' | 'duplicate_field' | 'unknown_type_url' | 'wrong_type' | 'invalid_number';
  readonly path: string;
  readonly message: string;
  readonly fix: string;
}

const MAX_PROBLEMS = 1000;
const MAX_NUMBER = 2n ** 256n - 1n;

/**
 * Reads proto JSON strictly, in camel or snake case. It adds each fault to `problems` and goes on with the field's
 * default, so that one fault hides no other. The value is fit for use only if no problem was added.
 */
export function readJson<Value>(schema: Schema<Value>, json: unknown, path: string, problems: ReadProblem[]): Value {
  if (!isJsonObject(json)) {
    report(problems, wrongType(path, 'an object', json));
    return create<unknown>(schema, {}) as Value;
  }
  const { spellings, blank, lists } = readerOf(schema);
  const value = { ...blank };
  for (const name of lists) value[name] = [];
  for (const key in json) {
    const field = spellings.get(key);
    const member = json[key];
    if (!field) {
      if (problems.length < MAX_PROBLEMS) problems.push(unknownField(schema, path, key));
    } else if (key !== field.name && Object.hasOwn(json, field.name)) report(problems, givenTwice(path, key, field));
    else if (member !== undefined) value[field.name] = readField(field, member, path, problems);
  }
  return value as Value;
}

/** Reads proto JSON or throws at its faults. */
export function fromJson<Value>(schema: Schema<Value>, json: unknown, path: string): Value {
  const problems: ReadProblem[] = [];
  const value = readJson(schema, json, path, problems);
  assertReadable(problems);
  return value;
}

export function assertReadable(problems: readonly ReadProblem[]): void {
  const [first] = problems;
  if (!first) return;
  const others = problems.length > 1 ? ` There are ${problems.length - 1} more faults; check lists them.` : '';
  throw new BadgesmithError('invalid_input', `${first.path}: ${first.message}${others}`, {
    path: first.path,
    hint: first.fix,
  });
}

export function wrongType(path: string, expected: string, found: unknown): ReadProblem {
  const message = `Expected ${expected} but found ${describeValue(found)}.`;
  return { code: 'wrong_type', path, message, fix: `Write ${expected} here.` };
}

/** The path of a member. A key that is not a plain name is quoted, because it is someone else's text. */
export function memberPath(path: string, key: string): string {
  if (!/^[\w@]{1,80}$/.test(key)) return `${path}[${quote(key)}]`;
  return path ? `${path}.${key}` : key;
}

interface Reader {
  readonly spellings: ReadonlyMap<string, NamedField>;
  readonly blank: Readonly<Record<string, unknown>>;
  readonly lists: readonly string[];
}

const readers = new Map<Schema, Reader>();

function readerOf(schema: Schema): Reader {
  let reader = readers.get(schema);
  if (!reader) {
    const snake = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const camel = (name: string): string => name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
    const spellings = schema.fields.flatMap((field) =>
      [snake(field.name), camel(field.name)].map((spelling) => [spelling, field] as const),
    );
    reader = {
      spellings: new Map(spellings),
      blank: create<unknown>(schema, {}) as Record<string, unknown>,
      lists: schema.fields.filter((field) => field.repeated).map((field) => field.name),
    };
    readers.set(schema, reader);
  }
  return reader;
}

function readField(field: NamedField, json: unknown, parent: string, problems: ReadProblem[]): unknown {
  // A node prints null for an absent sub-message or list. A null number would silently lift a limit.
  if (json === null && field.kind !== 'uint' && field.kind !== 'int') return defaultOf(field);
  const path = parent ? `${parent}.${field.name}` : field.name;
  if (!field.repeated) return readItem(field, json, path, problems);
  if (Array.isArray(json)) return json.map((item, index) => readItem(field, item, `${path}[${index}]`, problems));
  report(problems, wrongType(path, 'a list', json));
  return [];
}

function readItem(field: NamedField, json: unknown, path: string, problems: ReadProblem[]): unknown {
  if (field.schema) return readJson(field.schema, json, path, problems);
  if (field.kind === 'bool') {
    if (typeof json !== 'boolean') report(problems, wrongType(path, 'true or false', json));
    return json === true;
  }
  if (field.kind === 'string') {
    if (typeof json === 'string') return json;
    report(problems, wrongType(path, 'a string', json));
    return '';
  }
  const number = wholeNumber(json, field.kind === 'int');
  if (number === undefined) report(problems, { code: 'invalid_number', path, ...numberFault(json) });
  return number ?? 0n;
}

function wholeNumber(json: unknown, signed: boolean): bigint | undefined {
  const digits = Number.isSafeInteger(json) || typeof json === 'bigint' ? String(json) : json;
  if (typeof digits !== 'string' || !/^(?:0|-?[1-9]\d{0,77})$/.test(digits)) return undefined;
  const number = BigInt(digits);
  return number <= MAX_NUMBER && number >= (signed ? -MAX_NUMBER : 0n) ? number : undefined;
}

function numberFault(json: unknown): Pick<ReadProblem, 'message' | 'fix'> {
  const shown = describeValue(json);
  const text = typeof json === 'string' || typeof json === 'number' ? String(json) : '';
  if (typeof json === 'number' && Math.abs(json) > Number.MAX_SAFE_INTEGER) {
    return { message: 'A JSON number above 2^53 has lost digits.', fix: 'Write it as a string, in quotes.' };
  }
  if (/^0\d+$/.test(text)) {
    return { message: `${shown} has a leading zero, which the chain reads as octal.`, fix: 'Remove the zero.' };
  }
  if (/^\d+$/.test(text)) return { message: `${shown} is above 2^256 - 1.`, fix: 'Use a smaller number.' };
  if (/^-\d/.test(text)) return { message: `${shown} is negative.`, fix: 'Use 0 or more.' };
  return {
    message: `${shown} is not a whole number.`,
    fix: 'Write digits only. Amounts in messages are base units: 1.5 USDC is "1500000".',
  };
}

function unknownField(schema: Schema, path: string, key: string): ReadProblem {
  return {
    code: 'unknown_field',
    path: memberPath(path, key),
    message: `${schema.name} has no field ${quote(key)}.`,
    fix: suggest(
      key,
      schema.fields.map((field) => field.name),
    ),
  };
}

function givenTwice(path: string, key: string, field: NamedField): ReadProblem {
  const message = `"${key}" and "${field.name}" are the same field.`;
  return { code: 'duplicate_field', path: memberPath(path, key), message, fix: 'Keep the one that you mean.' };
}

function report(problems: ReadProblem[], problem: ReadProblem): void {
  if (problems.length < MAX_PROBLEMS) problems.push(problem);
}
