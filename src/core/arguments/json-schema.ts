import { z } from 'zod';
import { isJsonObject, type JsonObject } from '../text/json.js';

/** The part of JSON Schema that our arguments use. */
export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly items?: JsonSchema;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: boolean | JsonSchema;
}

const converted = { input: new WeakMap<z.ZodType, JsonSchema>(), output: new WeakMap<z.ZodType, JsonSchema>() };

/** JSON Schema 2020-12 with everything inline, since some clients cannot follow a `$ref`. */
export function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output' = 'input'): JsonSchema {
  const known = converted[io].get(schema);
  if (known) return known;
  const { $schema: _dialect, ...json } = z.toJSONSchema(schema, { io, reused: 'inline', cycles: 'throw' });
  makePortable(json);
  converted[io].set(schema, json as JsonSchema);
  return json as JsonSchema;
}

export function typesOf(schema: JsonSchema): readonly string[] {
  return schema.anyOf?.flatMap(typesOf) ?? [schema.type ?? []].flat();
}

/** Drops what zod adds that tells a reader nothing, and rewrites what some clients refuse. */
function makePortable(schema: JsonObject): void {
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (JSON.stringify(schema.additionalProperties) === '{}') schema.additionalProperties = true;
  if (JSON.stringify(schema.propertyNames) === '{"type":"string"}') delete schema.propertyNames;
  if (Array.isArray(schema.type)) {
    schema.anyOf = schema.type.map((type) => ({ type }));
    delete schema.type;
  }
  const { properties, items, additionalProperties, anyOf, oneOf } = schema;
  const inner = [Object.values(properties ?? {}), items, additionalProperties, anyOf, oneOf].flat();
  for (const part of inner.filter(isJsonObject)) makePortable(part);
}
