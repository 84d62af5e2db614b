import { larger } from '../../protocol/ranges.js';
import { formatTime, SECOND } from '../../protocol/time.js';
import { hasExpired } from '../facts/usability.js';
import { approvalsOf } from './approvals-of.js';
import { defineRule, nameOf } from './rule.js';

/** From 2001 to 2286 in Unix seconds, and January to April 1970 in milliseconds. */
const looksLikeSeconds = (time: bigint): boolean => time >= 10n ** 9n && time < 10n ** 10n;

export const expired = defineRule(['approval_expired'], function* (scene) {
  for (const { approval, isNew, pathTo } of approvalsOf(scene)) {
    if (!hasExpired(approval, scene.now) || scene.hasErrorAt(pathTo('transferTimes'))) continue;
    const end = approval.transferTimes.reduce((latest, range) => larger(latest, range.end), 0n);
    const seconds = looksLikeSeconds(end);
    yield {
      code: 'approval_expired',
      severity: isNew ? 'warning' : 'info',
      path: pathTo('transferTimes'),
      message: `Approval ${nameOf(approval)} ended at ${formatTime(end)}, so it cannot be used.${seconds ? ' Its times seem to be in seconds.' : ''}`,
      fix: seconds ? `The chain counts milliseconds: write ${end * SECOND}.` : 'Give a later end, or remove it.',
    };
  }
});
