import type { z } from 'zod';
import { BadgesmithError, invalidInput } from '../errors.js';
import { exactDecimal } from '../protocol/amounts.js';
import { memberPath, pathOf } from '../protocol/codec/read-json.js';
import { assertShallow, isJsonObject, type JsonObject, looksLikeJson, parseJson } from '../text/json.js';
import { describeValue } from '../text/quote.js';
import { suggest } from '../text/suggest.js';
import { type JsonSchema, jsonSchemaOf, typesOf } from './json-schema.js';

/**
 * Validates what a model, a script or a person passed. Clients send objects as JSON text and numbers as strings, and
 * the reverse, so each value is first decoded to the type that the schema expects. The first fault is thrown.
 */
export function readArguments<Value>(schema: z.ZodType<Value>, given: unknown, path: string): Value {
  assertShallow(given, path || 'arguments');
  const parsed = schema.safeParse(conform(jsonSchemaOf(schema), given, path));
  if (parsed.success) return parsed.data;
  throw errorOf(parsed.error.issues[0] as z.core.$ZodIssue, path);
}

function conform(schema: JsonSchema, given: unknown, path: string): unknown {
  const types = typesOf(schema);
  const value = types.length === 1 ? decodeAs(types[0] as string, given, path) : given;
  if (schema.enum) return choiceOf(schema.enum, value, path);
  if (types.length === 1 && !hasType(value, types[0] as string)) {
    const expected = TYPE_NAMES[types[0] as string];
    throw invalidInput(
      path || 'arguments',
      `expected ${expected} but found ${describeValue(value)}.`,
      `Give ${expected}, or leave it out if it is optional.`,
    );
  }
  const { items } = schema;
  if (items && Array.isArray(value)) return value.map((item, index) => conform(items, item, `${path}[${index}]`));
  return schema.properties && isJsonObject(value) ? conformMembers(schema, value, path) : value;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  array: 'a list',
  object: 'an object',
};

function hasType(value: unknown, type: string): boolean {
  if (type === 'array') return Array.isArray(value);
  if (type === 'object') return isJsonObject(value);
  return type === 'integer' ? Number.isInteger(value) : typeof value === type;
}

function decodeAs(type: string, value: unknown, path: string): unknown {
  if (type === 'string') return typeof value === 'number' ? exactDecimal(value, path) : value;
  const decoded = typeof value === 'string' ? decodeText(type, value, path) : value;
  // One item stands for the list of it.
  return type === 'array' && decoded !== null && !Array.isArray(decoded) ? [decoded] : decoded;
}

function decodeText(type: string, text: string, path: string): unknown {
  const trimmed = text.trim();
  if (type === 'boolean') return /^(?:true|false)$/i.test(trimmed) ? trimmed.toLowerCase() === 'true' : text;
  if (type === 'integer' || type === 'number')
    return /^-?\d{1,15}(?:\.\d{1,6})?$/.test(trimmed) ? Number(trimmed) : text;
  return looksLikeJson(text) ? parseJson(text, path) : text;
}

function choiceOf(choices: readonly unknown[], value: unknown, path: string): unknown {
  const typed = String(value).trim();
  const choice = choices.find((candidate) => String(candidate).toLowerCase() === typed.toLowerCase());
  if (choice !== undefined) return choice;
  throw invalidInput(
    path,
    `${describeValue(value)} is not one of ${choices.join(', ')}.`,
    suggest(typed, choices.map(String)),
  );
}

function conformMembers(schema: JsonSchema, given: JsonObject, path: string): JsonObject {
  const properties = new Map(Object.entries(schema.properties ?? {}));
  const stray = Object.keys(given).find((key) => !properties.has(key));
  if (stray !== undefined && schema.additionalProperties === false) {
    const hint = suggest(stray, [...properties.keys()]);
    throw invalidInput(memberPath(path, stray), `there is no such parameter. ${hint}`, hint);
  }
  const missing = schema.required?.find((key) => given[key] === undefined);
  if (missing) {
    const hint = `Give ${missing}. ${properties.get(missing)?.description ?? ''}`.trim();
    throw invalidInput(memberPath(path, missing), 'it is required.', hint);
  }
  const members = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    members.map(([key, value]) => [key, conform(properties.get(key) ?? {}, value, memberPath(path, key))]),
  );
}

function errorOf(issue: z.core.$ZodIssue, root: string): BadgesmithError {
  const path = pathOf(root, issue.path);
  const errorAt: unknown = issue.code === 'custom' ? issue.params?.errorAt : undefined;
  const own: unknown = typeof errorAt === 'function' ? errorAt(path) : undefined;
  if (own instanceof BadgesmithError) return own;
  return invalidInput(path || 'arguments', `${issue.message.replace(/\.$/, '')}.`, 'Correct it and call again.');
}
