import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';

/** One length-delimited field of a message for which we keep no schema; empty where it is absent. */
export function fieldBytes(message: Uint8Array, wanted: number): Uint8Array {
  const reader = new BinaryReader(message);
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    if (number === wanted && wireType === WireType.LengthDelimited) return reader.bytes();
    reader.skip(wireType, number);
  }
  return new Uint8Array();
}

/** The text at a path of field numbers. */
export function textAt(...path: readonly number[]): (message: Uint8Array) => string {
  return (message) => Buffer.from(path.reduce(fieldBytes, message)).toString();
}
