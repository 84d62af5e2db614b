/** A vault limit written in the wrong units: seconds for milliseconds, or whole coins for base units. */
import { nextReset } from '../../ledger/trackers.js';
import { tokenUnit } from '../../ledger/units.js';
import { DAY, formatDuration, HOUR, SECOND, WEEK } from '../../protocol/time.js';
import { routePath } from '../design.js';
import { isAmountCap } from '../facts/terms.js';
import { fundSpender, limitedRoutes, spend } from '../witness/limits.js';
import { isShown } from '../witness/prover.js';
import { collectionRule, nameOf } from './rule.js';
import { capText, tokens } from './wording.js';

/** Usual periods, as someone who counts in seconds would write them. */
const IN_SECONDS = [HOUR, 12n * HOUR, DAY, WEEK, 30n * DAY].map((period) => period / SECOND);

export const limitUnits = collectionRule(['limit_period_in_seconds', 'limit_tiny'], function* (design, scene) {
  const { collection } = design;
  for (const { route, allowance } of limitedRoutes(design)) {
    const { cap, amount, times } = allowance;
    const path = routePath(design, route, `approvalCriteria.${cap.group}`);
    const length = cap.schedule?.intervalLength ?? 0n;
    if (IN_SECONDS.includes(length) && cap.schedule?.startTime) {
      const proof = scene.play(design, [route], (trial) => {
        const spender = fundSpender(trial, route, amount * BigInt(times + 1));
        if (!spender || !spend(trial, route, spender, allowance)) return undefined;
        trial.waitUntil(nextReset(cap.schedule, trial.time) ?? 0n);
        return spend(trial, route, spender, { amount });
      });
      yield {
        code: 'limit_period_in_seconds',
        severity: isShown(proof) ? 'critical' : 'warning',
        path: `${path}.resetTimeIntervals.intervalLength`,
        message: `The limit of approval ${nameOf(route)} resets every ${length} milliseconds, so a thousand times as much can leave as with ${formatDuration(length * SECOND)}.`,
        fix: `Write ${length * SECOND}: the chain counts milliseconds.`,
        proof,
      };
    }
    const { decimals } = tokenUnit(collection);
    if (isAmountCap(cap) && decimals >= 6 && cap.limit <= 10_000n) {
      const meant = cap.limit * 10n ** BigInt(decimals);
      const message = `The limit of approval ${nameOf(route)} is only ${capText(cap, collection)}: limits are in base units.`;
      yield {
        code: 'limit_tiny',
        severity: 'warning',
        path: `${path}.${cap.field}`,
        message,
        fix: `For ${tokens(meant, collection)}, write ${meant}.`,
      };
    }
  }
});
