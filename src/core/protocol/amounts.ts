import { invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import { type CoinInfo, coinBySymbol, coinOf } from './coins.js';
import { MAX_UINT64 } from './ranges.js';
import type { Coin } from './schema/index.js';

/** What an amount is counted in. */
export type Unit = Pick<CoinInfo, 'symbol' | 'decimals'>;

/** An amount in an answer. */
export interface DisplayAmount {
  readonly amount: string;
  readonly symbol: string;
  readonly baseAmount: string;
  readonly denom: string;
}

export interface AmountOptions {
  readonly allowZero?: boolean;
}

const LONGEST = 120;
const MAX_AMOUNT = 2n ** 256n - 1n;
const PLAIN = /^(\d*)(?:\.(\d+))?$/;
const GROUPED = /^([1-9]\d{0,2}([, _'])\d{3}(?:\2\d{3})*)(?:\.(\d+))?$/;

/**
 * Reads an amount that a person typed in display units, and gives base units.
 * It never rounds, and refuses whatever could be read in two ways.
 */
export function parseAmount(typed: string | number, unit: Unit, path: string, options: AmountOptions = {}): bigint {
  const text = typeof typed === 'number' ? exactDecimal(typed, path) : tidy(typed, path);
  const [whole, fraction] = digitsOf(withoutUnit(text, unit, path), path);
  const significant = fraction.replace(/0+$/, '');
  if (significant.length > unit.decimals) {
    const cause =
      unit.decimals === 0
        ? `${quote(text)} is not a whole number.`
        : `${quote(text)} has ${significant.length} decimal places, but ${unit.symbol} has only ${unit.decimals}.`;
    throw invalidInput(path, cause, `Amounts are never rounded. Use a multiple of ${formatAmount(1n, unit)}.`);
  }
  const amount = BigInt(whole + significant.padEnd(unit.decimals, '0'));
  if (amount === 0n && !options.allowZero) throw invalidInput(path, 'it is zero.', 'Give a number above zero.');
  if (amount > MAX_AMOUNT) throw invalidInput(path, 'it is larger than the chain can count.', 'Use a smaller number.');
  return amount;
}

/** Reads a count, such as a number of uses, by the same rules. */
export function parseCount(typed: string | number, path: string, options: AmountOptions = {}): bigint {
  const count = parseAmount(typed, { symbol: '', decimals: 0 }, path, options);
  if (count > MAX_UINT64) throw invalidInput(path, `it is above ${MAX_UINT64}.`, 'Use a smaller number.');
  return count;
}

/** Base units as an exact decimal, with no separators. */
export function toDecimal(amount: bigint, decimals: number): string {
  const digits = (amount < 0n ? -amount : amount).toString().padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${amount < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** Base units for a sentence: "60.5 USDC". */
export function formatAmount(amount: bigint, unit: Unit): string {
  return `${toDecimal(amount, unit.decimals)} ${unit.symbol}`.trim();
}

export function formatCoin({ amount, denom }: Coin): string {
  return formatAmount(amount, coinOf(denom));
}

export function displayCoin({ amount, denom }: Coin): DisplayAmount {
  const { symbol, decimals } = coinOf(denom);
  return { amount: toDecimal(amount, decimals), symbol, baseAmount: amount.toString(), denom };
}

function tidy(typed: string, path: string): string {
  if (typed.length > LONGEST) throw invalidInput(path, 'it is too long to be a number.', 'Write it like 1000.50.');
  return typed.replace(/\s+/g, ' ').replaceAll('’', "'").trim();
}

/** A JSON number has passed through a double, which keeps 15 digits for sure. */
export function exactDecimal(value: number, path: string): string {
  const text = value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 15 });
  if (Number.isSafeInteger(value)) return String(value);
  if (Math.abs(value) < Number.MAX_SAFE_INTEGER && Number(text) === value) return text;
  throw invalidInput(path, `the JSON number ${value} may have lost digits.`, 'Write it as a string, in quotes.');
}

function withoutUnit(text: string, unit: Unit, path: string): string {
  if (/^[-−(]/.test(text)) throw invalidInput(path, `${quote(text)} is negative.`, 'Give a number above zero.');
  if (/^0[xbo][\da-f]+\b/i.test(text) && !/^0[a-z]{4,}/i.test(text)) {
    throw invalidInput(path, `${quote(text)} is hexadecimal or another base, not decimal.`, 'Write it in decimal.');
  }
  if (/^[\d.]+e[-+]?\d/i.test(text)) {
    throw invalidInput(path, `${quote(text)} is in exponent notation.`, 'Write all of its digits.');
  }
  const [, before = '', number = '', after = ''] =
    /^([^\d.,]*|[a-z]+\.[a-z]+ )([\d.,](?:[\d.,_' ]*\d)?)(.*)$/i.exec(text) ?? [];
  const named = `${before}${after}`.trim();
  if (!number || !/[\p{L}\p{Sc}%]/u.test(named)) return text;
  const symbol = coinBySymbol(named)?.symbol ?? named;
  if (symbol.toLowerCase() === unit.symbol.toLowerCase() && !(before && after)) return number;
  const expected = unit.symbol ? `the unit here is ${unit.symbol}` : 'this takes a plain number';
  throw invalidInput(
    path,
    `${quote(text)} has the wrong unit, ${quote(named)}: ${expected}.`,
    `Write the number in full${unit.symbol && `, in ${unit.symbol}`}. Nothing is converted.`,
  );
}

function digitsOf(number: string, path: string): [whole: string, fraction: string] {
  const plain = number ? PLAIN.exec(number) : null;
  if (plain) return [plain[1] || '0', plain[2] ?? ''];
  if (/^[1-9]\d{0,2},\d{3}$/.test(number)) {
    const [grouped, decimal] = [number.replace(',', ''), number.replace(',', '.').replace(/\.?0+$/, '')];
    throw invalidInput(
      path,
      `${quote(number)} is ambiguous: the comma could mark thousands or decimals.`,
      `Write ${grouped} or ${decimal}, whichever you mean.`,
    );
  }
  const grouped = GROUPED.exec(number);
  if (grouped?.[1]) return [grouped[1].replace(/\D/g, ''), grouped[3] ?? ''];
  if (/^[\d. ]*,\d+$/.test(number)) {
    throw invalidInput(
      path,
      `${quote(number)} seems to use a decimal comma.`,
      `Use a point for decimals: ${number.replace(/[. ]/g, '').replace(',', '.')}, if that is what you mean.`,
    );
  }
  const cause = number ? `${quote(number)} is not a number.` : 'it is empty.';
  throw invalidInput(path, cause, 'Write digits with at most one decimal point, such as 1000 or 1000.50.');
}
