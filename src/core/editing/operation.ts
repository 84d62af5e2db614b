import type { z } from 'zod';
import { readArguments } from '../arguments/read-arguments.js';
import { invalidInput } from '../errors.js';
import { camelCase, fromJson } from '../protocol/codec/read-json.js';
import { toJson } from '../protocol/codec/write-json.js';
import type { MsgCreateCollection, Schema } from '../protocol/schema/index.js';
import { withIdsAsText } from '../templates/parts/token-ids.js';
import { isJsonObject, type JsonObject } from '../text/json.js';
import type { Design } from './design.js';

/** One kind of change to a design. */
export interface Operation {
  readonly op: string;
  readonly summary: string;
  readonly params: z.ZodObject;
  /** Its parameters, without `op`. The examples work in the order of the list, starting from nothing. */
  readonly example: JsonObject;
  apply(design: Design, params: JsonObject, path: string): Design;
}

interface OperationDefinition<Params extends z.ZodObject> extends Omit<Operation, 'apply'> {
  readonly params: Params;
  apply(design: Design, params: z.output<Params>, path: string): Design;
}

export function defineOperation<Params extends z.ZodObject>(definition: OperationDefinition<Params>): Operation {
  return {
    ...definition,
    apply: (design, params, path) =>
      definition.apply(design, readArguments(definition.params, withIdsAsText(params), path) as z.output<Params>, path),
  };
}

export function withFields(design: Design, fields: Partial<MsgCreateCollection>): Design {
  return { ...design, fields: { ...design.fields, ...fields } };
}

export function assertNew({ base }: Design, path: string, what: string): void {
  if (base)
    throw invalidInput(
      path,
      `${what} are fixed when a collection is created.`,
      'Make a new collection to have others.',
    );
}

/** Lays proto JSON over a value: objects merge at every depth, lists are replaced, and null removes a sub-message. */
export function patched<Value>(schema: Schema<Value>, value: Value, patch: unknown, path: string): Value {
  return fromJson(schema, merged(toJson(schema, value, { sparse: true }), patch), path);
}

function merged(value: unknown, patch: unknown): unknown {
  if (!isJsonObject(value) || !isJsonObject(patch)) return patch;
  const named = new Set(Object.keys(patch).map(camelCase));
  const kept = Object.entries(value).filter(([key]) => !named.has(key));
  return Object.fromEntries([
    ...kept,
    ...Object.entries(patch).map(([key, part]) => [key, merged(value[camelCase(key)], part)]),
  ]);
}
