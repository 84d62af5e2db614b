import type { JsonObject } from '../../text/json.js';
import { MESSAGE_TYPES, type Msg, schemaOf } from '../messages.js';
import type { Schema } from '../schema/define.js';

export interface MessageJson {
  readonly typeUrl: string;
  readonly value: JsonObject;
}

export interface WriteOptions {
  /** Leaves out what holds its default, for answers that a model reads. It reads back as the same value. */
  readonly sparse?: boolean;
}

/** Proto JSON, with numbers as decimal strings. */
export function toJson<Value>(schema: Schema<Value>, value: Value, options: WriteOptions = {}): JsonObject {
  const json: JsonObject = {};
  for (const { name, schema: inner } of schema.fields) {
    const member = (value as JsonObject)[name];
    if (member === undefined || (options.sparse && isDefault(member))) continue;
    const write = (item: unknown): unknown => {
      if (inner) return toJson(inner, item, options);
      return typeof item === 'bigint' ? item.toString() : item;
    };
    json[name] = Array.isArray(member) ? member.map(write) : write(member);
  }
  return json;
}

export function messageToJson(msg: Msg, options?: WriteOptions): MessageJson {
  return { typeUrl: MESSAGE_TYPES[msg.type].typeUrl, value: toJson(schemaOf(msg.type), msg.value, options) };
}

function isDefault(member: unknown): boolean {
  return Array.isArray(member) ? member.length === 0 : !member;
}
