import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as addresses from '../../src/core/protocol/addresses.js';
import { formatAmount, parseAmount } from '../../src/core/protocol/amounts.js';
import { parseCoin, USDC, USDC_NOBLE } from '../../src/core/protocol/coins.js';
import { DAY, HOUR, parseDuration, parseTime } from '../../src/core/protocol/time.js';

describe('amounts', () => {
  it.each([
    ['1000', 1000_000000n],
    ['1,000.50', 1000_500000n],
    ['1,000,000', 1000000_000000n],
    ['1 000', 1000_000000n],
    ['1\u202f000', 1000_000000n],
    ['1_000', 1000_000000n],
    ['1’000', 1000_000000n],
    [' 1000 USDC ', 1000_000000n],
    ['usdc 1 000.5', 1000_500000n],
    ['5usdc', 5_000000n],
    ['.5', 500000n],
    ['1.5000000', 1_500000n],
    [10.5, 10_500000n],
    [0.000001, 1n],
  ])('reads %j', (typed, base) => expect(parseAmount(typed, USDC, 'amount')).toBe(base));

  it.each([
    ['1,5', /decimal comma/],
    ['1.000,50', /decimal comma/],
    ['1,000', /ambiguous/],
    ['1,000 USDC', /ambiguous/],
    ['0.0000001', /7 decimal places/],
    [1e-7, /7 decimal places/],
    ['-5', /negative/],
    [-5, /negative/],
    ['0x10', /hexadecimal/],
    ['1e3', /exponent/],
    ['5 ATOM', /wrong unit/],
    ['5 USDC.n', /wrong unit/],
    ['$5', /wrong unit/],
    ['5k', /wrong unit/],
    ['10 00', /not a number/],
    ['1.2.3', /not a number/],
    ['', /empty/],
    ['0', /zero/],
    [0.1 + 0.2, /lost digits/],
    [2 ** 53, /lost digits/],
  ])('refuses %j', (typed, cause) => expect(() => parseAmount(typed, USDC, 'amount')).toThrow(cause));

  it('reads back whatever it prints', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 2n ** 200n), (base) => {
        expect(parseAmount(formatAmount(base, USDC_NOBLE), USDC_NOBLE, 'amount')).toBe(base);
      }),
    );
  });
});

describe('coins', () => {
  it('keeps the two USDCs apart', () => {
    expect(parseCoin('usdc', 'coin')).toBe(USDC);
    for (const name of ['USDC.n', 'usdc.noble', USDC_NOBLE.denom]) expect(parseCoin(name, 'coin')).toBe(USDC_NOBLE);
  });

  it('refuses a base unit, beside which an amount has two readings', () => {
    expect(() => parseCoin('ubadge', 'coin')).toThrow(/base unit/);
    expect(() => parseCoin('USDT', 'coin')).toThrow(/not a coin/);
  });
});

describe('durations and times', () => {
  it.each([
    ['30d', 30n * DAY],
    ['1.5 Hours', 5_400_000n],
    ['1d 12h', 36n * HOUR],
    ['1m', 60_000n],
    ['Monthly', 30n * DAY],
  ])('reads %j', (typed, length) => expect(parseDuration(typed, 'by')).toBe(length));

  it.each([
    ['1M', /minutes or months/],
    ['1 month', /no fixed length/],
    ['30', /no unit/],
    ['0d', /zero/],
    ['-1d', /not a duration/],
    ['0.5ms', /whole number/],
  ])('refuses %j', (typed, cause) => expect(() => parseDuration(typed, 'by')).toThrow(cause));

  it('reads a time only when it has one meaning', () => {
    expect(parseTime('2030-01-01T01:00+01:00', 'at')).toBe(parseTime('2030-01-01', 'at'));
    expect(() => parseTime('2030-01-01 09:00', 'at')).toThrow(/time zone/);
    expect(() => parseTime('1790000000', 'at')).toThrow(/seconds/);
    expect(() => parseTime('2030-02-30', 'at')).toThrow(/real date/);
  });
});

describe('addresses', () => {
  const hex = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed';

  it('reads 0x and upper case, and converts back', () => {
    const address = addresses.parseAddress(hex, 'to');
    expect(addresses.toHexAddress(address)).toBe(hex);
    expect(addresses.parseAddress(` ${address.toUpperCase()}\n`, 'to')).toBe(address);
    expect(addresses.parseAddress(hex.toLowerCase(), 'to')).toBe(address);
    expect(addresses.isAddress(address.toUpperCase())).toBe(false);
  });

  it('catches a mistyped address in both forms, and never repeats a pasted key', () => {
    expect(() => addresses.parseAddress(hex.replace('5aA', '5aa'), 'to')).toThrow(/checksum/);
    expect(() => addresses.parseAddress(addresses.BURN_ADDRESS.replace('s7', 's8'), 'to')).toThrow(/checksum/);
    expect(() => addresses.parseAddress('ab'.repeat(32), 'to')).toThrow('the text of 64 characters');
  });

  it('derives the chain’s own addresses', () => {
    expect(addresses.backingAddress(USDC.denom)).toBe('bb1xx5h3l85tnxgj07vef2cjtqzpg2qc9jt52z2q0lptjasajez3cgs5hklra');
    expect(addresses.wrapperAddress('utoken')).toBe('bb1epzsfvc4snsrnefpcvuvp60l2q8ke92ax05m55xtszpt6flxkg7qc38zch');
    expect(addresses.mintEscrowAddress(81n)).toBe('bb157snl834pnygmud3lnf0vy6k9y6su959lxzg0u0h2r87qtpm5daqdvd49u');
  });
});
