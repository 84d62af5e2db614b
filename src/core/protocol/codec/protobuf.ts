import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { BadgesmithError } from '../../errors.js';
import { quote } from '../../text/quote.js';
import { MESSAGE_TYPES, type Msg, messageTypeOf, schemaOf } from '../messages.js';
import { defaultOf, type NamedField, type Schema } from '../schema/define.js';

/** A protobuf `Any`. */
export interface EncodedMessage {
  readonly typeUrl: string;
  readonly value: Uint8Array;
}

export interface DecodeOptions {
  /** For a node's answers, which later releases extend. A transaction with an unknown field is refused. */
  readonly skipUnknown?: boolean;
}

type Members = Record<string, unknown>;

/** Gives the bytes that the chain itself writes: every number, zero too, and no empty string or false flag. */
export function encode<Value>(schema: Schema<Value>, value: Value): Uint8Array {
  const writer = new BinaryWriter();
  writeFields(writer, schema, value as Members);
  return writer.finish();
}

export function decode<Value>(schema: Schema<Value>, bytes: Uint8Array, options: DecodeOptions = {}): Value {
  try {
    return readFields(bytes, schema, options) as Value;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : 'unreadable bytes';
    throw undecodable(`The bytes are not a valid ${schema.name}: ${reason}.`, cause);
  }
}

export function encodeMessage(msg: Msg): EncodedMessage {
  return { typeUrl: MESSAGE_TYPES[msg.type].typeUrl, value: encode(schemaOf(msg.type), msg.value) };
}

export function decodeMessage({ typeUrl, value }: EncodedMessage): Msg {
  const type = messageTypeOf(typeUrl);
  if (!type) throw undecodable(`${quote(typeUrl)} is not a BitBadges token message or a bank send.`);
  return { type, value: decode(schemaOf(type), value) } as Msg;
}

function undecodable(message: string, cause?: unknown): BadgesmithError {
  return new BadgesmithError('undecodable', message, { cause, hint: 'Check that they are whole and of this type.' });
}

function writeFields(writer: BinaryWriter, schema: Schema, members: Members): void {
  for (const field of schema.fields) {
    const value = members[field.name];
    if (Array.isArray(value)) for (const item of value) writeValue(writer, field, item);
    else if (value !== undefined && value !== '' && value !== false) writeValue(writer, field, value);
  }
}

function writeValue(writer: BinaryWriter, field: NamedField, value: unknown): void {
  writer.tag(field.number, wireTypeOf(field));
  if (field.schema) {
    writeFields(writer.fork(), field.schema, value as Members);
    writer.join();
  } else if (field.kind === 'bool') writer.bool(true);
  else writer.string(String(value));
}

function wireTypeOf(field: NamedField): WireType {
  return field.kind === 'bool' ? WireType.Varint : WireType.LengthDelimited;
}

function readFields(bytes: Uint8Array, schema: Schema, options: DecodeOptions): Members {
  const reader = new BinaryReader(bytes);
  const members: Members = {};
  for (const field of schema.fields) {
    const value = defaultOf(field);
    if (value !== undefined) members[field.name] = value;
  }
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const field = schema.fields.find((candidate) => candidate.number === number);
    if (!field) {
      if (!options.skipUnknown) throw new Error(`${schema.name} has no field ${number}`);
      reader.skip(wireType, number);
      continue;
    }
    if (wireType !== wireTypeOf(field)) throw new Error(`${schema.name}.${field.name} has the wrong wire type`);
    const value = readValue(reader, field, options);
    if (field.repeated) (members[field.name] as unknown[]).push(value);
    else members[field.name] = value;
  }
  return members;
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

function readValue(reader: BinaryReader, field: NamedField, options: DecodeOptions): unknown {
  if (field.schema) return readFields(reader.bytes(), field.schema, options);
  if (field.kind === 'bool') return reader.bool();
  const text = utf8.decode(reader.bytes());
  if (field.kind === 'string') return text;
  const whole = field.kind === 'int' ? /^(?:0|-?[1-9]\d{0,77})?$/ : /^(?:0|[1-9]\d{0,77})?$/;
  if (!whole.test(text)) throw new Error(`${field.name} is not a whole number`);
  return BigInt(text);
}
