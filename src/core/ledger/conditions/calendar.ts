/** Conditions on the time. */
import { includesPoint, mergeRanges } from '../../protocol/ranges.js';
import type { AltTimeChecks } from '../../protocol/schema/index.js';
import { DAY, formatTime, HOUR, MINUTE } from '../../protocol/time.js';
import type { Obstacle } from '../refusals.js';
import type { ApprovalUse } from './use.js';

/** The calendar repeats every 400 years, weekdays and all, which keeps any time within the range of a `Date`. */
const CYCLE = 146_097n * DAY;
const DAYS_SEARCHED = 8 * 366;

const english = (date: Date, options: Intl.DateTimeFormatOptions): string =>
  date.toLocaleDateString('en-US', { ...options, timeZone: 'UTC' });

const CLOSURES = [
  { field: 'offlineDays', of: (date) => date.getUTCDay(), name: (date) => `on ${english(date, { weekday: 'long' })}s` },
  {
    field: 'offlineMonths',
    of: (date) => date.getUTCMonth() + 1,
    name: (date) => `in ${english(date, { month: 'long' })}`,
  },
  {
    field: 'offlineDaysOfMonth',
    of: (date) => date.getUTCDate(),
    name: (date) => `on day ${date.getUTCDate()} of the month`,
  },
  { field: 'offlineWeeksOfYear', of: isoWeek, name: (date) => `in week ${isoWeek(date)} of the year` },
  {
    field: 'offlineHours',
    of: (date) => date.getUTCHours(),
    name: (date) => `in the hour from ${date.toISOString().slice(11, 13)}:00`,
  },
] as const satisfies readonly { field: keyof AltTimeChecks; of(date: Date): number; name(date: Date): string }[];

export function outsideTransferTimes({ approval: { transferTimes }, now }: ApprovalUse): Obstacle | undefined {
  if (includesPoint(transferTimes, now)) return undefined;
  return () => {
    const periods = mergeRanges(transferTimes);
    const next = periods.find(({ start }) => start > now);
    if (next) return { cause: `is not open until ${formatTime(next.start)}`, fix: 'Wait until then.' };
    const last = periods.at(-1);
    const cause = last ? `expired at ${formatTime(last.end)}` : 'has no transfer times, so it is never open';
    return { cause, fix: 'Use another approval, or have its transferTimes extended.' };
  };
}

export function closedByCalendar({ approval, now }: ApprovalUse): Obstacle | undefined {
  const checks = approval.approvalCriteria?.altTimeChecks;
  const closure = checks && closureAt(checks, now);
  if (!checks || !closure) return undefined;
  return () => {
    const opens = nextOpening(checks, now);
    return {
      cause: `is closed ${closure.name(localDate(checks, now))} (${zoneName(checks)})`,
      fix: opens ? `Wait until ${formatTime(opens)}.` : 'Use another approval: its altTimeChecks leave no time open.',
    };
  };
}

/** The first moment from `now` on that the checks leave open, if one comes within eight years. */
export function nextOpening(checks: AltTimeChecks, now: bigint): bigint | undefined {
  for (let time = now; time < now + BigInt(DAYS_SEARCHED) * DAY; ) {
    const closure = closureAt(checks, time);
    if (!closure) return time;
    const step = closure.field === 'offlineHours' ? HOUR : DAY;
    time += step - ((time + CYCLE + offsetOf(checks)) % step);
  }
  return undefined;
}

function closureAt(checks: AltTimeChecks, time: bigint): (typeof CLOSURES)[number] | undefined {
  const date = localDate(checks, time);
  return CLOSURES.find(({ field, of }) => checks[field].length > 0 && includesPoint(checks[field], BigInt(of(date))));
}

function offsetOf({ timezoneOffsetMinutes, timezoneOffsetNegative }: AltTimeChecks): bigint {
  return timezoneOffsetMinutes * (timezoneOffsetNegative ? -MINUTE : MINUTE);
}

function localDate(checks: AltTimeChecks, time: bigint): Date {
  return new Date(Number((time + offsetOf(checks)) % CYCLE));
}

function zoneName({ timezoneOffsetMinutes: minutes, timezoneOffsetNegative }: AltTimeChecks): string {
  if (minutes === 0n) return 'UTC';
  const twoDigits = (value: bigint): string => `${value}`.padStart(2, '0');
  return `UTC${timezoneOffsetNegative ? '-' : '+'}${twoDigits(minutes / 60n)}:${twoDigits(minutes % 60n)}`;
}

/** A week belongs to the year of its Thursday. */
function isoWeek(date: Date): number {
  const day = Number(DAY);
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * day);
  return Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0, 1)) / (7 * day)) + 1;
}
