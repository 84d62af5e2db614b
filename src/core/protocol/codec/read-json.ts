import { BadgesmithError } from '../../errors.js';
import { isJsonObject } from '../../text/json.js';
import { describeValue, quote } from '../../text/quote.js';
import { suggest } from '../../text/suggest.js';
import { create, type NamedField, type Schema } from '../schema/define.js';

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
  return readObject(planOf(schema), json, { root: path, trail: [], problems, numbers: new Map() }) as Value;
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

export function pathOf(root: string, trail: readonly PropertyKey[]): string {
  return trail.reduce<string>(
    (path, key) => (typeof key === 'number' ? `${path}[${key}]` : memberPath(path, String(key))),
    root,
  );
}

/** A schema, laid out for reading. */
interface Plan {
  readonly schema: Schema;
  readonly spellings: ReadonlyMap<string, { readonly field: NamedField; readonly plan: Plan | undefined }>;
  readonly blank: Readonly<Record<string, unknown>>;
}

/** Where a reading is. Paths are spelled out only for faults, which is most of what makes a large input quick. */
interface Cursor {
  readonly root: string;
  readonly trail: (string | number)[];
  readonly problems: ReadProblem[];
  /** The same few numbers make up most of a message. */
  readonly numbers: Map<unknown, bigint>;
}

const plans = new Map<Schema, Plan>();

function planOf(schema: Schema): Plan {
  const known = plans.get(schema);
  if (known) return known;
  const snake = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const spellings = schema.fields.flatMap((field) => {
    const entry = { field, plan: field.schema && planOf(field.schema) };
    return [snake(field.name), camelCase(field.name)].map((spelling) => [spelling, entry] as const);
  });
  // Every value that is read shares the blank's empty lists.
  const blank = create<unknown>(schema, {}) as Record<string, unknown>;
  for (const member of Object.values(blank)) Object.freeze(member);
  const plan = { schema, spellings: new Map(spellings), blank };
  plans.set(schema, plan);
  return plan;
}

export function camelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

function readObject({ schema, spellings, blank }: Plan, json: unknown, cursor: Cursor): unknown {
  const value = { ...blank };
  if (!isJsonObject(json)) return mistyped(cursor, 'an object', json, value);
  for (const key in json) {
    const { field, plan } = spellings.get(key) ?? UNKNOWN;
    const member = json[key];
    if (!field) note(cursor, unknownField, schema, key);
    else if (key !== field.name && Object.hasOwn(json, field.name)) note(cursor, givenTwice, key, field);
    else if (!isDefault(field, member)) {
      cursor.trail.push(field.name);
      value[field.name] = field.repeated
        ? readList(field, plan, member, cursor)
        : readItem(field, plan, member, cursor);
      cursor.trail.pop();
    }
  }
  return value;
}

const UNKNOWN = { field: undefined, plan: undefined };

/** A node prints null for an absent sub-message or list. A null number is a fault: it would silently lift a limit. */
function isDefault({ kind, repeated }: NamedField, json: unknown): boolean {
  if (json === undefined) return true;
  if (kind === 'uint' || kind === 'int') return json === '0';
  if (json === null) return true;
  if (repeated) return Array.isArray(json) && json.length === 0;
  return kind === 'bool' ? json === false : kind === 'string' && json === '';
}

function readList(field: NamedField, plan: Plan | undefined, json: unknown, cursor: Cursor): unknown[] {
  if (!Array.isArray(json)) return mistyped(cursor, 'a list', json, []);
  const items = json.slice();
  for (let index = 0; index < items.length; index++) {
    cursor.trail.push(index);
    items[index] = readItem(field, plan, items[index], cursor);
    cursor.trail.pop();
  }
  return items;
}

function readItem({ kind }: NamedField, plan: Plan | undefined, json: unknown, cursor: Cursor): unknown {
  if (plan) return readObject(plan, json, cursor);
  if (kind === 'bool') return typeof json === 'boolean' ? json : mistyped(cursor, 'true or false', json, false);
  if (kind === 'string') return typeof json === 'string' ? json : mistyped(cursor, 'a string', json, '');
  const known = cursor.numbers.get(json);
  if (known !== undefined) return known;
  const number = wholeNumber(json, kind === 'int');
  if (number === undefined) note(cursor, invalidNumber, json);
  else if (number >= 0n) cursor.numbers.set(json, number);
  return number ?? 0n;
}

/** Notes a problem at the cursor. It takes no closure, since one would be paid for at every field, sound or not. */
function note<Facts extends unknown[]>(
  { root, trail, problems }: Cursor,
  problemAt: (path: string, ...facts: Facts) => ReadProblem,
  ...facts: Facts
): void {
  if (problems.length < MAX_PROBLEMS) problems.push(problemAt(pathOf(root, trail), ...facts));
}

/** Notes a wrong type, and gives the value to go on with. */
function mistyped<Value>(cursor: Cursor, expected: string, found: unknown, instead: Value): Value {
  note(cursor, wrongType, expected, found);
  return instead;
}

function wholeNumber(json: unknown, signed: boolean): bigint | undefined {
  const digits = Number.isSafeInteger(json) || typeof json === 'bigint' ? String(json) : json;
  if (typeof digits !== 'string' || !/^(?:0|-?[1-9]\d{0,77})$/.test(digits)) return undefined;
  const number = BigInt(digits);
  return number <= MAX_NUMBER && number >= (signed ? -MAX_NUMBER : 0n) ? number : undefined;
}

function invalidNumber(path: string, json: unknown): ReadProblem {
  return { code: 'invalid_number', path, ...numberFault(json) };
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

function unknownField(path: string, schema: Schema, key: string): ReadProblem {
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
