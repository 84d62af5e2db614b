import type { Warning } from '../../errors.js';
import { formatAmount } from '../../protocol/amounts.js';
import { MAX_UINT64 } from '../../protocol/ranges.js';
import { formatPeriod, formatTime } from '../../protocol/time.js';
import type { VaultTerms } from './terms.js';

export function summaryOf(terms: VaultTerms): string {
  const { coin, agent, dailyLimit, countLimit, window, hours, twoFactor, payees } = terms;
  const clock = (hour: bigint): string => `${hour.toString().padStart(2, '0')}:00`;
  const conditions = [
    dailyLimit ? `at most ${formatAmount(dailyLimit, coin)} a day (resets at 00:00 UTC)` : 'any amount',
    countLimit && `in at most ${countLimit.count} withdrawals ${formatPeriod(countLimit.period)}`,
    window.start > 1n && `from ${formatTime(window.start)}`,
    window.end < MAX_UINT64 && `until ${formatTime(window.end)}`,
    hours && `between ${clock(hours.opens)} and ${clock(hours.closes)} UTC`,
    twoFactor &&
      `with a 2FA token of collection ${twoFactor.collectionId}${twoFactor.freeAmount ? ` past ${formatAmount(twoFactor.freeAmount, coin)} a day` : ''}`,
    payees.length > 0 && `only to pay ${payees.length === 1 ? payees[0] : `its ${payees.length} payees`}`,
  ];
  return `A ${coin.symbol} vault from which ${agent} alone withdraws ${conditions.filter(Boolean).join(', ')}. ${custodyOf(terms)} These rules can never be changed.`;
}

function custodyOf({ owner, recovery }: VaultTerms): string {
  if (owner) return `Its owner ${owner} can pause it and take the funds back.`;
  return recovery ? `${recovery} can take the funds back.` : 'Nobody can pause it or take the funds.';
}

/** What the chosen design costs, or cannot prevent. */
export function caveatsOf({ coin, payees, twoFactor, countLimit, dailyLimit }: VaultTerms): Warning[] {
  const caveats = [
    !dailyLimit && {
      code: 'vault_has_no_limit',
      message:
        'No dailyWithdrawLimit was given, so the agent can empty the vault at once. A limit cannot be added later.',
    },
    payees.length > 0 && {
      code: 'payees_need_a_float',
      message: `Payees cost a float and a fee. The agent pays a payee from its own ${coin.symbol} and the vault repays it in the same transaction, so it must hold the amount of each payment outside the vault, where no rule binds it. It also pays the chain's 0.1% protocol fee. Limits hold for all payees together, and the list can never be changed.`,
    },
    Boolean(twoFactor?.freeAmount && countLimit && payees.length === 0) && {
      code: 'split_withdrawal_counts_twice',
      message: 'A withdrawal that uses up the free amount and goes on with 2FA counts as two of maxWithdrawals.',
    },
  ];
  return caveats.filter((caveat) => caveat !== false);
}
