/** The building blocks of the protocol's schema, from which the types, the JSON reader and the codec all follow. */

export type FieldKind = 'string' | 'bool' | 'uint' | 'int' | 'message';

export interface Field<Value = unknown> {
  readonly number: number;
  readonly kind: FieldKind;
  readonly repeated: boolean;
  readonly schema?: Schema;
  /** A sub-message that the chain writes even when it is empty. */
  readonly required?: boolean;
  /** Carries the type; never set. */
  readonly type?: [Value];
}

export type Fields = Readonly<Record<string, Field>>;

export interface NamedField extends Field {
  readonly name: string;
}

export interface Schema<Value = unknown> {
  readonly name: string;
  /** In the order of their numbers, which is the order on the wire. */
  readonly fields: readonly NamedField[];
  /** Carries the type; never set. */
  readonly type?: [Value];
}

type ValueOf<F> = F extends Field<infer Value> ? Value : never;
type OptionalNames<F> = { [Name in keyof F]: undefined extends ValueOf<F[Name]> ? Name : never }[keyof F];
type Flatten<T> = { [Name in keyof T]: T[Name] };
type Shape<F> = Flatten<
  { readonly [Name in Exclude<keyof F, OptionalNames<F>>]: ValueOf<F[Name]> } & {
    readonly [Name in OptionalNames<F>]?: ValueOf<F[Name]>;
  }
>;

/** The value that a schema describes. Every field is present but for sub-messages, where absent differs from empty. */
export type Infer<S> = S extends Schema<infer Value> ? Value : never;

/** A value with any field left out, at any depth. */
export type Init<T> = T extends readonly (infer Item)[]
  ? readonly Init<Item>[]
  : T extends object
    ? { readonly [Name in keyof T]?: Init<T[Name]> }
    : T;

export function message<F extends Fields>(name: string, fields: F): Schema<Shape<F>> {
  const named = Object.entries(fields).map(([fieldName, field]) => ({ name: fieldName, ...field }));
  return { name, fields: named.sort((a, b) => a.number - b.number) };
}

export const text = (number: number): Field<string> => ({ number, kind: 'string', repeated: false });
export const texts = (number: number): Field<readonly string[]> => ({ number, kind: 'string', repeated: true });
export const flag = (number: number): Field<boolean> => ({ number, kind: 'bool', repeated: false });
export const uint = (number: number): Field<bigint> => ({ number, kind: 'uint', repeated: false });
export const int = (number: number): Field<bigint> => ({ number, kind: 'int', repeated: false });

export function optional<Value>(number: number, schema: Schema<Value>): Field<Value | undefined> {
  return { number, kind: 'message', repeated: false, schema };
}

export function required<Value>(number: number, schema: Schema<Value>): Field<Value> {
  return { number, kind: 'message', repeated: false, schema, required: true };
}

export function list<Value>(number: number, schema: Schema<Value>): Field<readonly Value[]> {
  return { number, kind: 'message', repeated: true, schema };
}

/** What a field holds when it is left out. */
export function defaultOf(field: Field): unknown {
  if (field.repeated) return [];
  if (field.schema) return field.required ? create(field.schema, {}) : undefined;
  if (field.kind === 'string') return '';
  return field.kind === 'bool' ? false : 0n;
}

/** A whole value from a partial one. */
export function create<Value>(schema: Schema<Value>, init: Init<NoInfer<Value>>): Value {
  const given = init as Record<string, unknown>;
  const value: Record<string, unknown> = {};
  for (const field of schema.fields) {
    const { name, schema: inner } = field;
    const part = given[name] ?? defaultOf(field);
    if (part === undefined) continue;
    if (!inner) value[name] = part;
    else value[name] = Array.isArray(part) ? part.map((item) => create(inner, item)) : create(inner, part);
  }
  return value as Value;
}
