/** Times and durations are bigint milliseconds, as on the chain; times count from 1970 in UTC. */
import { invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import { MAX_UINT64 } from './ranges.js';

export const SECOND = 1000n;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;
export const WEEK = 7n * DAY;

/** The end of the year 9999, the last that ISO 8601 writes plainly. */
export const LAST_DATE = 253_402_300_799_999n;

const NAMED = new Map([
  ['hourly', HOUR],
  ['daily', DAY],
  ['weekly', WEEK],
  ['monthly', 30n * DAY],
  ['annually', 365n * DAY],
  ['yearly', 365n * DAY],
]);

const UNITS: readonly (readonly [RegExp, bigint])[] = [
  [/^(?:ms|milliseconds?)$/i, 1n],
  [/^(?:s|secs?|seconds?)$/i, SECOND],
  [/^(?:m|mins?|minutes?)$/i, MINUTE],
  [/^(?:h|hrs?|hours?)$/i, HOUR],
  [/^(?:d|days?)$/i, DAY],
  [/^(?:w|weeks?)$/i, WEEK],
];

const DURATION_HINT =
  'Write a number with ms, s, m (minutes), h, d or w, such as "30d"; or daily, monthly or annually.';

/** Reads `30d`, `1.5 hours`, `1d 12h` or `monthly`. */
export function parseDuration(typed: string, path: string): bigint {
  const text = typed.trim();
  const refuse = (cause: string, hint = DURATION_HINT): Error => invalidInput(path, `${quote(text)} ${cause}`, hint);
  const named = NAMED.get(text.toLowerCase());
  if (named) return named;
  if (text.length > 60) throw refuse('is not a duration.');
  if (/^\d+$/.test(text)) throw refuse('has no unit.');
  if (!/^(?:\d+(?:\.\d+)?\s*[a-z]+\s*)+$/i.test(text)) throw refuse('is not a duration.');

  let total = 0n;
  for (const [, whole = '', fraction = '', unit = ''] of text.matchAll(/(\d+)(?:\.(\d+))?\s*([a-z]+)/gi)) {
    if (unit === 'M') throw refuse('is ambiguous: M could mean minutes or months.', 'Write "1m" or "30d", say.');
    if (/^(?:mo|months?|y|yrs?|years?)$/i.test(unit)) {
      throw refuse('has no fixed length, and the chain counts milliseconds.', 'Write days: "30d" or "365d", say.');
    }
    const length = UNITS.find(([spelling]) => spelling.test(unit))?.[1];
    if (!length) throw refuse(`has the unknown unit ${quote(unit)}.`);
    const [scaled, divisor] = [BigInt(whole + fraction) * length, 10n ** BigInt(fraction.length)];
    if (scaled % divisor !== 0n) throw refuse('is not a whole number of milliseconds.');
    total += scaled / divisor;
  }
  if (total === 0n) throw refuse('is zero.');
  if (total > MAX_UINT64) throw refuse('is longer than the chain can count.');
  return total;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?) ?(Z|UTC|[+-]\d\d:\d\d)?)?$/i;

/** Reads an ISO 8601 date (midnight UTC), an ISO 8601 time with its zone, or Unix milliseconds. */
export function parseTime(typed: string, path: string): bigint {
  const text = typed.trim();
  const refuse = (cause: string): Error =>
    invalidInput(path, `${quote(text)} ${cause}`, 'Write a time such as "2030-01-31T09:00:00Z", or Unix milliseconds.');
  if (/^[1-9]\d{11,19}$/.test(text) && BigInt(text) <= MAX_UINT64) return BigInt(text);
  if (/^\d{1,11}$/.test(text)) throw refuse('is too small for Unix milliseconds; it may be in seconds.');
  const [, date, clock, zone] = ISO_TIME.exec(text) ?? [];
  if (!date) throw refuse('is not a time.');
  if (clock && !zone) throw refuse('names no time zone.');
  const time = Date.parse(`${date}T${clock ?? '00:00'}${zone && /^[+-]/.test(zone) ? zone : 'Z'}`);
  if (!(time > 0) || !new Date(date).toISOString().startsWith(date)) throw refuse('is not a real date after 1970.');
  return BigInt(time);
}

/** ISO 8601. A time past the year 9999 is shown as the end of that year. */
export function isoTime(time: bigint): string {
  return new Date(Number(time > LAST_DATE ? LAST_DATE : time)).toISOString();
}

/** A time for a sentence: "2030-01-31 09:00 UTC". */
export function formatTime(time: bigint): string {
  if (time > LAST_DATE) return 'the end of time';
  const [date, clock] = isoTime(time).split(/[T.]/) as [string, string];
  return `${date} ${clock.replace(/:00$/, '')} UTC`;
}

const UNIT_NAMES = [
  [DAY, 'day'],
  [HOUR, 'hour'],
  [MINUTE, 'minute'],
  [SECOND, 'second'],
] as const;

/** An exact duration in its largest whole unit: "30 days". */
export function formatDuration(duration: bigint): string {
  const [length, name] = UNIT_NAMES.find(([unit]) => duration % unit === 0n) ?? [1n, 'millisecond'];
  return `${duration / length} ${name}${duration === length ? '' : 's'}`;
}

/** How often something recurs: "a day" or "every 7 days". */
export function formatPeriod(duration: bigint): string {
  const length = formatDuration(duration);
  if (length === '1 hour') return 'an hour';
  return length.startsWith('1 ') ? `a ${length.slice(2)}` : `every ${length}`;
}
