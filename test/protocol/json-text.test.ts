import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../src/core/text/decode.js';
import { parseJson } from '../../src/core/text/json.js';

describe('JSON text', () => {
  it.each([
    ['a byte-order mark', '\ufeff{"a": ["é"]}'],
    ['comments and CRLF', '// note\r\n{"a": /* why */ ["é"]}\r\n'],
    ['trailing commas', '{"a": ["é",],}'],
    ['a Markdown fence', 'Here it is:\n```json\n{"a": ["é"]}\n```\n'],
  ])('reads %s', (_name, text) => expect(parseJson(text, 'input')).toEqual({ a: ['é'] }));

  it('reads UTF-16 of either order, with or without a mark, and refuses a legacy code page', () => {
    for (const text of ['\ufeff{"é"', '{"é"']) {
      expect(decodeText(Buffer.from(text, 'utf16le'), 'input')).toBe('{"é"');
      expect(decodeText(Buffer.from(text, 'utf16le').swap16(), 'input')).toBe('{"é"');
    }
    expect(() => decodeText(Buffer.from('{"é"}', 'latin1'), 'input')).toThrow(/code page/);
  });

  it('keeps the digits of a number that a double would round', () => {
    expect(parseJson('[18446744073709551615, 9007199254740991, 0.10000000000000001, 1e400, 10.5]', 'input')).toEqual([
      '18446744073709551615',
      9007199254740991,
      '0.10000000000000001',
      '1e400',
      10.5,
    ]);
  });

  it.each([
    ['{"a": 1,\n"b": {"a": 1}, "\\u0061": 2}', /duplicate key "a" on line 2/],
    ['{"a": 1', /line 1, column 8/],
    ['['.repeat(65) + ']'.repeat(65), /deeper than the limit of 64/],
    [`/**/${'['.repeat(100_000)}`, /deeper than the limit of 64/],
    [`"${'x'.repeat(16 * 1024 * 1024)}"`, /16 MiB/],
  ])('refuses case %#', (text, cause) => expect(() => parseJson(text, 'input')).toThrow(cause));

  it('reads the same value by the fast and the tolerant route', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 3 }), (text) => {
        expect(parseJson(`/* slow */ ${text}`, 'input')).toEqual(parseJson(text, 'input'));
      }),
    );
  });
});
