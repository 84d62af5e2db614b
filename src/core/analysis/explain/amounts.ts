/** What one use of a rule moves, where the rule fixes it. */
import { type Criteria, isPredetermined } from '../../ledger/approvals.js';
import type { IncrementedBalances, PredeterminedBalances } from '../../protocol/schema/index.js';
import { formatDuration, formatTime } from '../../protocol/time.js';
import { isRealLimit } from '../facts/terms.js';
import type { Term } from './explanation.js';
import { plural, present, sentences, some } from './phrases.js';
import { balancesText, type Setting } from './scene.js';

export function amountTerms({ predeterminedBalances: fixed }: Criteria, setting: Setting): Term[] {
  if (!isPredetermined(fixed)) return [];
  const { manualBalances: batches, incrementedBalances: settings } = fixed;
  if (batches.length > 0 || !settings) {
    const listed = some(batches, ({ balances }) => `(${balancesText(balances, setting)})`, 'and', 4);
    const text = `Each use moves the next of ${plural(batches.length, 'fixed batch', 'fixed batches')}, ${orderOf(fixed)}: ${listed}. After the last, it moves nothing.`;
    return [{ kind: 'limit', text, brief: plural(batches.length, 'fixed batch', 'fixed batches') }];
  }
  if (settings.allowAmountScaling) return [multiples(settings, setting)];
  return present([fixedAmount(settings, orderOf(fixed), setting), ownershipOf(settings)]);
}

function orderOf({ orderCalculationMethod: method }: PredeterminedBalances): string {
  if (method?.useMerkleChallengeLeafIndex) return "by the claim's place in its list";
  if (method?.usePerToAddressNumTransfers) return 'counted for each recipient';
  if (method?.usePerFromAddressNumTransfers) return 'counted for each sender';
  return method?.usePerInitiatedByAddressNumTransfers ? 'counted for each signer' : 'counted over all uses';
}

function multiples({ startBalances, maxScalingMultiplier: most }: IncrementedBalances, setting: Setting): Term {
  const step = `Each use moves any whole multiple of ${balancesText(startBalances, setting)}`;
  if (!isRealLimit(most)) return { kind: 'amount', text: `${step}.` };
  const largest = balancesText(startBalances, setting, most);
  return { kind: 'amount', text: `${step}, up to ${largest} at a time.`, brief: `at most ${largest} at a time` };
}

function fixedAmount(settings: IncrementedBalances, order: string, setting: Setting): Term {
  const { startBalances, incrementTokenIdsBy: idStep, incrementOwnershipTimesBy: timeStep } = settings;
  if (settings.allowOverrideWithAnyValidToken) {
    const amount = `${startBalances[0]?.amount ?? 0n} of any one token id`;
    return { kind: 'amount', text: `Each use moves exactly ${amount}, which the signer picks.`, brief: amount };
  }
  const first = balancesText(startBalances, setting);
  if (!idStep && !timeStep)
    return { kind: 'amount', text: `Each use moves exactly ${first}.`, brief: `${first} at a time` };
  const text = sentences(
    `The first use moves ${first}.`,
    idStep > 0n && `With each use the ids go up by ${idStep}, ${order}.`,
    timeStep > 0n && `With each use the time of ownership moves on by ${formatDuration(timeStep)}, ${order}.`,
  );
  return { kind: 'amount', text, brief: idStep ? 'ids in order' : undefined };
}

function ownershipOf(settings: IncrementedBalances): Term | undefined {
  const { durationFromTimestamp: duration, allowOverrideTimestamp, recurringOwnershipTimes: recurring } = settings;
  if (recurring?.intervalLength) {
    const length = formatDuration(recurring.intervalLength);
    const text = `Each use is for the next period of ${length}, counted from ${formatTime(recurring.startTime)}, and is possible only in the ${formatDuration(recurring.chargePeriodLength)} before that period starts.`;
    return { kind: 'amount', text, brief: `renews every ${length}` };
  }
  if (!duration) return undefined;
  const start = allowOverrideTimestamp ? 'from the transfer or from a time that the signer picks' : 'from the transfer';
  const length = formatDuration(duration);
  return { kind: 'amount', text: `The tokens last ${length}, ${start}, and then expire.`, brief: `lasts ${length}` };
}
