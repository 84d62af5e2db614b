import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, decodeMessage, encode, encodeMessage } from '../../src/core/protocol/codec/protobuf.js';
import { fromJson } from '../../src/core/protocol/codec/read-json.js';
import { messageFromJson, readMessage } from '../../src/core/protocol/codec/read-message.js';
import { toJson } from '../../src/core/protocol/codec/write-json.js';
import { MESSAGE_TYPES } from '../../src/core/protocol/messages.js';
import { QUERIES } from '../../src/core/protocol/queries.js';
import { MsgCreateCollection, UintRange } from '../../src/core/protocol/schema/index.js';
import { hasShared, sharedFiles, sharedJson, sharedLines } from '../support/shared.js';

const roots: any[] = [
  ...Object.values(MESSAGE_TYPES).flatMap(({ schema, response }) => [schema, response]),
  ...Object.values(QUERIES).flatMap(({ request, response }) => [request, response]),
];

function arbitrary(schema) {
  const item = (field) => {
    if (field.schema) return arbitrary(field.schema);
    if (field.kind === 'string') return fc.string({ unit: 'binary', maxLength: 4 });
    return field.kind === 'bool' ? fc.boolean() : fc.bigInt(0n, 2n ** 256n - 1n);
  };
  const member = (field) => (field.repeated ? fc.array(item(field), { maxLength: 2 }) : item(field));
  const always = schema.fields.filter((field) => !field.schema || field.repeated || field.required);
  return fc.record(Object.fromEntries(schema.fields.map((field) => [field.name, member(field)])), {
    requiredKeys: always.map((field) => field.name),
    noNullPrototype: true,
  });
}

describe('the codec', () => {
  const anyValue = fc.oneof(...roots.map((schema) => arbitrary(schema).map((value) => ({ schema, value }))));

  it('gives back every value from its protobuf, its JSON and its sparse JSON', () => {
    fc.assert(
      fc.property(anyValue, ({ schema, value }) => {
        expect(decode(schema, encode(schema, value))).toEqual(value);
        expect(fromJson(schema, toJson(schema, value), '')).toEqual(value);
        expect(fromJson(schema, toJson(schema, value, { sparse: true }), '')).toEqual(value);
      }),
    );
  });

  it('keeps an empty sub-message apart from an absent one', () => {
    const bytes = (json) => encode(MsgCreateCollection, fromJson(MsgCreateCollection, json, ''));
    expect(decode(MsgCreateCollection, bytes({ invariants: {} })).invariants).toBeDefined();
    expect(decode(MsgCreateCollection, bytes({})).invariants).toBeUndefined();
  });

  it('skips a later release’s field in an answer, and refuses it in a transaction', () => {
    const bytes = Uint8Array.of(...encode(UintRange, { start: 1n, end: 2n }), 0x88, 0x01, 0x96, 0x01);
    expect(decode(UintRange, bytes, { skipUnknown: true })).toEqual({ start: 1n, end: 2n });
    expect(() => decode(UintRange, bytes)).toThrow(/no field 17/);
  });
});

describe('strict JSON reading', () => {
  const read = (value, name = 'MsgDeleteCollection') => readMessage({ typeUrl: `/tokenization.${name}`, value }, '');

  it.each([
    ['1.5', /whole number/],
    ['010', /octal/],
    ['-1', /negative/],
    ['', /whole number/],
    [null, /whole number/],
    [2 ** 53 + 2, /lost digits/],
    ['9'.repeat(78), /above/],
  ])('refuses the number %j', (collectionId, cause) => {
    expect(read({ collectionId }).problems).toMatchObject([
      { path: 'value.collectionId', message: expect.stringMatching(cause) },
    ]);
  });

  it('names every fault at once, with the nearest match', () => {
    expect(read({ colectionId: '1', creator: 7 }).problems).toMatchObject([
      { code: 'unknown_field', path: 'value.colectionId', fix: 'Did you mean "collectionId"?' },
      { code: 'wrong_type', path: 'value.creator' },
    ]);
    expect(read({}, 'MsgTransferToken').problems[0].fix).toContain('/tokenization.MsgTransferTokens');
  });

  it('reads a message as the node prints it, but not one field in two spellings', () => {
    const printed = { '@type': '/tokenization.MsgDeleteCollection', creator: 'a', collection_id: '4' };
    expect(messageFromJson(printed, '').value).toEqual({ creator: 'a', collectionId: 4n });
    expect(read({ collection_id: '1', collectionId: '2' }).problems[0].code).toBe('duplicate_field');
  });

  it('leaves out an approval’s own side only when it repeats the owner', () => {
    const withSide = (fromListId) => read({ creator: 'me', approval: { fromListId } }, 'MsgSetOutgoingApproval');
    expect(withSide('me')).toMatchObject({ problems: [], notices: [{ code: 'redundant_field_left_out' }] });
    expect(withSide('All').problems).toMatchObject([{ path: 'value.approval.fromListId' }]);
  });
});

describe.skipIf(!hasShared)('against the chain’s recordings (needs ../shared)', () => {
  it('has every message, query and field of the wire format', () => {
    const wire = sharedJson('reference/wire-format.json');
    const ours = {};
    const visit = (schema) => {
      const flags = { uint: 'Uint', int: 'Int' };
      ours[schema.name] = schema.fields.map((f) => [
        f.number,
        f.name,
        f.schema?.name ?? flags[f.kind] ?? f.kind,
        f.repeated,
      ]);
      for (const field of schema.fields) if (field.schema) visit(field.schema);
    };
    roots.filter(({ name }) => !/^MsgSend/.test(name)).forEach(visit);
    const theirs = Object.entries<any>(wire.messages).map(([name, fields]) => [
      name,
      fields.map(([number, key, type, repeated, flags]) => [
        number,
        key,
        flags.find((f) => /nt$/.test(f)) ?? type,
        repeated,
      ]),
    ]);
    expect(ours).toEqual(Object.fromEntries(theirs));
    for (const [type, { typeUrl, aminoName }] of Object.entries<any>(wire.msgs)) {
      expect(MESSAGE_TYPES[type]).toMatchObject({ typeUrl, aminoName });
    }
    for (const [name, { path }] of Object.entries<any>(wire.queries)) expect(QUERIES[name].path).toBe(path);
  });

  it('writes and reads the chain’s bytes', () => {
    const vectors = sharedLines('vectors/protobuf.jsonl');
    expect(vectors.length).toBeGreaterThan(100);
    for (const { message, base64 } of vectors) {
      const msg = messageFromJson(message, '');
      expect(Buffer.from(encodeMessage(msg).value).toString('base64')).toBe(base64);
      expect(decodeMessage({ typeUrl: message.typeUrl, value: Buffer.from(base64, 'base64') })).toEqual(msg);
    }
  });

  it('reads and encodes what the official CLI prints', () => {
    for (const file of sharedFiles('samples/official-cli')) {
      const msg = messageFromJson(sharedJson(`samples/official-cli/${file}`), file);
      expect(decodeMessage(encodeMessage(msg))).toEqual(msg);
    }
  });
});
