/** The form of predetermined balances. */
import type { IncrementedBalances, PredeterminedBalances } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import { isIncremented, isPredetermined, ORDER_METHODS } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Place } from '../refusals.js';
import { checkBalances } from './basics.js';

export function checkPredetermined(settings: PredeterminedBalances, place: Place): void {
  const { orderCalculationMethod: order, manualBalances, incrementedBalances } = settings;
  const inUse = isPredetermined(settings);
  const methods = ORDER_METHODS.filter((method) => order?.[method]).length;
  if (!order || (inUse && methods !== 1)) {
    const fix = inUse ? `Set one of ${listOf(ORDER_METHODS, 'or')}.` : 'Leave predeterminedBalances out.';
    const message = `Predetermined balances need exactly one way to number their uses, and these have ${methods}.`;
    place.at('orderCalculationMethod').fault(CODES.invalid, message, fix);
  }
  if (!inUse) return;
  const incremented = isIncremented(incrementedBalances);
  if (incremented === manualBalances.length > 0) {
    const message = `It sets ${incremented ? 'both manualBalances and' : 'neither manualBalances nor'} incrementedBalances.`;
    place.fault(CODES.invalid, message, 'Set exactly one of them.');
  }
  if (incremented) checkIncremented(incrementedBalances, place.at('incrementedBalances'));
  for (const [index, { balances }] of manualBalances.entries()) {
    checkBalances(balances, place.at('manualBalances', index).at('balances'));
  }
}

function checkIncremented(settings: IncrementedBalances, place: Place): void {
  checkBalances(settings.startBalances, place.at('startBalances'));
  const { startTime = 0n, intervalLength = 0n, chargePeriodLength = 0n } = settings.recurringOwnershipTimes ?? {};
  const recurring = place.at('recurringOwnershipTimes');
  if (startTime && !(intervalLength && chargePeriodLength)) {
    const fix = 'Set both intervalLength and chargePeriodLength, in milliseconds.';
    recurring.fault(CODES.invalid, 'A recurrence with a start time needs an interval and a charge period.', fix);
  } else if (chargePeriodLength > intervalLength) {
    const message = 'The charge period is longer than the interval.';
    recurring.at('chargePeriodLength').fault(CODES.invalid, message, `Use at most ${intervalLength}.`);
  }
  const { incrementOwnershipTimesBy, durationFromTimestamp, incrementTokenIdsBy, allowOverrideWithAnyValidToken } =
    settings;
  const recurringOwnershipTimes = startTime && intervalLength && chargePeriodLength;
  checkAtMostOne({ incrementOwnershipTimesBy, durationFromTimestamp, recurringOwnershipTimes }, place);
  checkAtMostOne({ incrementTokenIdsBy, allowOverrideWithAnyValidToken }, place);
  if (settings.allowAmountScaling) checkScaling(settings, place);
}

function checkScaling(settings: IncrementedBalances, place: Place): void {
  const rivals = namesSet({
    incrementTokenIdsBy: settings.incrementTokenIdsBy,
    incrementOwnershipTimesBy: settings.incrementOwnershipTimesBy,
    durationFromTimestamp: settings.durationFromTimestamp,
    allowOverrideTimestamp: settings.allowOverrideTimestamp,
    allowOverrideWithAnyValidToken: settings.allowOverrideWithAnyValidToken,
    recurringOwnershipTimes: settings.recurringOwnershipTimes?.startTime,
  });
  for (const name of rivals) {
    place.at(name).fault(CODES.invalid, `${name} cannot be combined with allowAmountScaling.`, 'Clear one of the two.');
  }
  if (settings.startBalances.length === 0) {
    place.at('startBalances').fault(CODES.invalid, 'There is nothing to scale.', 'Give the balances of one unit.');
  }
  if (settings.maxScalingMultiplier === 0n) {
    const fix = 'Set it to the most units that one transfer may take.';
    place.at('maxScalingMultiplier').fault(CODES.invalid, 'Scaling needs a largest multiplier.', fix);
  }
}

function checkAtMostOne(settings: Record<string, unknown>, place: Place): void {
  const names = namesSet(settings);
  if (names.length > 1) place.fault(CODES.invalid, `${listOf(names)} cannot be combined.`, 'Keep one of them.');
}

function namesSet(settings: Record<string, unknown>): string[] {
  return Object.keys(settings).filter((name) => settings[name]);
}
