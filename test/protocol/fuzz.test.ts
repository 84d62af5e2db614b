/** Whatever a reader is given, it answers with a value or a clear error. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BadgesmithError } from '../../src/core/errors.js';
import { hasMember, parseListId } from '../../src/core/ledger/address-lists.js';
import { BURN_ADDRESS, parseAddress } from '../../src/core/protocol/addresses.js';
import { formatAmount, parseAmount } from '../../src/core/protocol/amounts.js';
import { decodeMessage, encodeMessage } from '../../src/core/protocol/codec/protobuf.js';
import { messageFromJson } from '../../src/core/protocol/codec/read-message.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { createMessage, TYPE_URLS } from '../../src/core/protocol/messages.js';
import { FULL, parseIds } from '../../src/core/protocol/ranges.js';
import { parseDuration, parseTime } from '../../src/core/protocol/time.js';
import { decodeText } from '../../src/core/text/decode.js';
import { parseJson } from '../../src/core/text/json.js';

const runs = { numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

const madeOf = (...pieces: string[]) =>
  fc.oneof(
    { weight: 4, arbitrary: fc.array(fc.constantFrom(...pieces), { maxLength: 9 }).map((parts) => parts.join('')) },
    fc.string({ unit: 'binary' }),
  );

/** The value, or undefined after a proper refusal. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BadgesmithError) || !error.hint || error.message.length > 1000) throw error;
    return undefined;
  }
}

const sample = createMessage('CreateCollection', {
  creator: BURN_ADDRESS,
  collectionApprovals: [
    { approvalId: 'a', tokenIds: FULL, approvalCriteria: { mustPrioritize: true, coinTransfers: [{ coins: [{}] }] } },
  ],
});

const damaged = (bytes: Uint8Array) =>
  fc
    .tuple(fc.nat(bytes.length), fc.nat(3), fc.uint8Array({ maxLength: 3 }))
    .map(([at, cut, added]) => Uint8Array.of(...bytes.slice(0, at), ...added, ...bytes.slice(at + cut)));

describe('fuzzing', () => {
  it('the JSON reader', () => {
    const pieces = madeOf(
      '{',
      '}',
      '[',
      ']',
      '"',
      ':',
      ',',
      '"a"',
      '"__proto__"',
      '1e999',
      '-',
      '\\',
      '/*',
      '*/',
      '//',
      '\n',
      '```',
      'null',
    );
    const bytes = fc.oneof(
      damaged(Buffer.from(JSON.stringify(messageToJson(sample)))),
      pieces.map((text) => Buffer.from(text)),
    );
    fc.assert(
      fc.property(bytes, (input) => {
        const msg = attempt(() => messageFromJson(parseJson(decodeText(input, 'input'), 'input'), ''));
        if (msg) expect(decodeMessage(encodeMessage(msg))).toEqual(msg);
      }),
      runs,
    );
  });

  it('the protobuf decoder', () => {
    const bytes = fc.oneof(damaged(encodeMessage(sample).value), fc.uint8Array());
    fc.assert(
      fc.property(fc.constantFrom(TYPE_URLS[0], ...TYPE_URLS), bytes, (typeUrl, value) => {
        const msg = attempt(() => decodeMessage({ typeUrl, value }));
        if (msg) expect(decodeMessage(encodeMessage(msg))).toEqual(msg);
      }),
      runs,
    );
  });

  it('the amount parser, which never adds, drops or reorders a digit', () => {
    const significant = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
    fc.assert(
      fc.property(
        fc.oneof(madeOf('0', '1', '500', '.', ',', ' ', '_', '-', 'e', 'x', 'USDC', '$', '٣'), fc.double()),
        (typed) => {
          const amount = attempt(() => parseAmount(typed, USDC, 'amount'));
          if (amount !== undefined) expect(significant(formatAmount(amount, USDC))).toBe(significant(String(typed)));
        },
      ),
      runs,
    );
  });

  it('the duration, time, id and address parsers', () => {
    const text = madeOf(
      '0',
      '1',
      '2030',
      '-13',
      '-01',
      'T',
      '25:61',
      '09:00',
      'Z',
      '.',
      ',',
      ' ',
      'd',
      'M',
      'ms',
      '9'.repeat(30),
      'bb1',
      '0x',
    );
    fc.assert(
      fc.property(text, (typed) => {
        for (const parse of [parseDuration, parseTime])
          expect(attempt(() => parse(typed, 'x')) ?? 1n).toBeGreaterThan(0n);
        expect(attempt(() => parseIds(typed, 'x')) ?? FULL).not.toEqual([]);
        expect(attempt(() => parseAddress(typed, 'x')) ?? BURN_ADDRESS).toMatch(/^bb1/);
      }),
      runs,
    );
  });

  it('the list-id parser, for which ! gives the complement', () => {
    fc.assert(
      fc.property(madeOf('All', 'Without', 'Mint', 'None', ':', '!', '(', ')', BURN_ADDRESS, 'x'), (id) => {
        const [members, others] = [parseListId(id), id.startsWith('!') ? undefined : parseListId(`!(${id})`)];
        if (members && others) expect(hasMember(members, BURN_ADDRESS)).toBe(!hasMember(others, BURN_ADDRESS));
      }),
      runs,
    );
  });

  it('long hostile text, which no reader dwells on', () => {
    const readers = [
      parseJson,
      parseDuration,
      parseTime,
      parseIds,
      parseAddress,
      (text, path) => parseAmount(text, USDC, path),
    ];
    for (const piece of ['1', ' ', '1,', '\\', '```\n', '1d ', '\n', '/*']) {
      for (const read of readers) expect(attempt(() => read(`${piece.repeat(200_000)}!`, 'x'))).toBeUndefined();
    }
  });
});
