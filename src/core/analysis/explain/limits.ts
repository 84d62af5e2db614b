/** Each limit of a rule: how much, for whom, and when it starts again. */
import type { MemberSet } from '../../ledger/address-lists.js';
import { type Limit, limitsOf } from '../../ledger/conditions/limits.js';
import { EMPTY_STATE, type TrackerType } from '../../ledger/tables.js';
import { doesReset } from '../../ledger/trackers.js';
import { DAY, formatDuration, formatPeriod, formatTime } from '../../protocol/time.js';
import { isRealLimit } from '../facts/terms.js';
import type { Term } from './explanation.js';
import { plural, sentences } from './phrases.js';
import { type Route, soleOf } from './routes.js';
import { amountText, type Level } from './scene.js';

const ROLES = { to: 'recipient', from: 'sender', initiatedBy: 'signer' } as const;

/** The limits that bind. With `withTallies`, what has been used is read from the network. */
export function limitsOn({ approval, from, to, signers }: Route, level: Level, withTallies = false): Limit[] {
  const parties = { from: soleOf(from) ?? '', to: soleOf(to) ?? '', initiator: soleOf(signers) ?? '' };
  const state = withTallies ? level.state : EMPTY_STATE;
  return limitsOf({ ...level, ...parties, approval, state }).filter(({ limit }) => isRealLimit(limit));
}

export function limitTerms(route: Route, level: Level): Term[] {
  const isDefault = level.level !== 'collection' && level.approver === '';
  const hasTallies = level.standing === 'live' && !isDefault;
  const together = isDefault ? ', counted apart for each holder' : ', for everyone together';
  return limitsOn(route, level, hasTallies).map((limit) => {
    const size = (count: bigint): string =>
      limit.counts === 'amount' ? amountText(count, route.approval.tokenIds, level) : plural(count, 'use');
    const period = doesReset(limit.schedule) ? formatPeriod(limit.schedule.intervalLength) : 'in total';
    const members = membersOf(limit.type, route);
    const isOneTally = !members || soleOf(members) !== undefined;
    const each = limit.type === 'overall' ? '' : ` for each ${ROLES[limit.type]}`;
    const text = sentences(
      `Limit: at most ${size(limit.limit)} ${period}${each || together}.`,
      resetOf(limit, level.now),
      hasTallies && isOneTally && `Left of it now: ${size(limit.remaining)}.`,
      !isOneTally && 'Every address has an allowance of its own, so someone who uses a second address gets more.',
    );
    const isOnce = limit.counts === 'transfers' && limit.limit === 1n && !doesReset(limit.schedule);
    const brief = isOnce ? `only once${each}` : `at most ${size(limit.limit)} ${period}${each}`;
    return { kind: limit.counts === 'amount' ? 'limit' : 'count', text, brief };
  });
}

function membersOf(type: TrackerType, { from, to, signers }: Route): MemberSet | undefined {
  return { overall: undefined, from, to, initiatedBy: signers }[type];
}

function resetOf({ schedule, resetsAt }: Limit, now: bigint): string {
  if (!doesReset(schedule) || resetsAt === undefined) {
    const period = schedule?.intervalLength;
    if (!period) return 'It never resets.';
    return `It never resets: it names a period of ${formatDuration(period)}, but a start time of 0 switches that off.`;
  }
  const next = formatTime(resetsAt);
  if (resetsAt - now > schedule.intervalLength) return `It does not reset until ${next}.`;
  const cycle = schedule.intervalLength === DAY ? `daily at ${next.replace(/^[\d-]+ /, '')}, ` : '';
  return `It resets ${cycle}next on ${next}.`;
}
