/** A limit that is written as recurring, and does not recur. */
import { backingOf } from '../../ledger/paths.js';
import { sameValue } from '../../ledger/same-value.js';
import { doesReset } from '../../ledger/trackers.js';
import { formatDuration, formatTime } from '../../protocol/time.js';
import { type Cap, capsOf } from '../facts/terms.js';
import { approvalsOf } from './approvals-of.js';
import { defineRule, nameOf } from './rule.js';

export const limitNeverResets = defineRule(
  ['limit_never_resets', 'limit_resets_late', 'tracker_shared'],
  function* (scene) {
    for (const { approval, design, pathTo } of approvalsOf(scene)) {
      const caps = capsOf(approval.approvalCriteria);
      const [amounts, counts] = (['approvalAmounts', 'maxNumTransfers'] as const).map((name) =>
        caps.find(({ group }) => group === name),
      );
      const name = nameOf(approval);
      for (const cap of [amounts, counts]) {
        if (!cap) continue;
        const path = pathTo(`approvalCriteria.${cap.group}.resetTimeIntervals`);
        const { startTime = 0n, intervalLength = 0n } = cap.schedule ?? {};
        const cause = whyNoReset(cap);
        if (cause) {
          const locksFunds = design !== undefined && backingOf(design.collection) !== undefined;
          yield {
            code: 'limit_never_resets',
            severity: locksFunds ? 'critical' : 'warning',
            path,
            message: `The limit of approval ${name} never resets, because ${cause}. Once it is used up, it stays so${locksFunds ? ', and the rest of the funds cannot leave this way' : ''}.`,
            fix: 'Set both startTime and intervalLength above 0, in milliseconds; 86400000 is a day.',
          };
        } else if (doesReset(cap.schedule) && startTime > scene.now + 2n * intervalLength) {
          const message = `The limit of approval ${name} is meant to reset after ${formatDuration(intervalLength)}, but first does so at ${formatTime(startTime)}.`;
          const opensThen = approval.transferTimes.every(({ start }) => start + intervalLength >= startTime);
          if (!opensThen)
            yield {
              code: 'limit_resets_late',
              severity: 'warning',
              path,
              message,
              fix: 'Set startTime to a past moment, in Unix milliseconds.',
            };
        }
      }
      if (amounts && counts && amounts.trackerId === counts.trackerId && !sameSchedule(amounts, counts)) {
        const message = `In approval ${name}, the amount limit and the count limit share a tracker but not a schedule, so one does not reset when it should.`;
        const path = pathTo('approvalCriteria.maxNumTransfers.amountTrackerId');
        yield { code: 'tracker_shared', severity: 'warning', path, message, fix: 'Give each its own amountTrackerId.' };
      }
    }
  },
);

function whyNoReset({ schedule, trackerId }: Cap): string | undefined {
  const { startTime = 0n, intervalLength = 0n } = schedule ?? {};
  if (intervalLength > 0n) return startTime === 0n ? 'its startTime is 0' : undefined;
  if (startTime > 0n) return 'its intervalLength is 0';
  return /hourly|daily|weekly|monthly|\bday\b/i.test(trackerId)
    ? 'it has no schedule, whatever its tracker is called'
    : undefined;
}

function sameSchedule({ schedule: a }: Cap, { schedule: b }: Cap): boolean {
  return doesReset(a) || doesReset(b) ? sameValue(a, b) : true;
}
