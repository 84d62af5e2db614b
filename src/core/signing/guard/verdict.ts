/** Holds a transaction's effect to the operator's policy. */
import { BadgesmithError } from '../../errors.js';
import { formatCoin } from '../../protocol/amounts.js';
import { BADGE, coinOf } from '../../protocol/coins.js';
import { larger } from '../../protocol/ranges.js';
import type { Coin } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import { amountOf, sumCoins } from '../tally.js';
import type { Effect } from './effect.js';
import { type Cap, formatCap, type Policy } from './policy.js';

/** Gas is tallied apart from other spending of its coin. */
const FEES = 'fees:';
/** What gas may cost in a day where BADGE has no cap: a cap on USDC alone must not stop every transaction. */
const FEE_ALLOWANCE: Coin = { denom: BADGE.denom, amount: 5n * 10n ** BigInt(BADGE.decimals) };

const MAX_ACTIONS_SHOWN = 3;
const OPERATOR_ONLY = 'Nothing was signed. Only the operator can change';

export interface Charge {
  readonly spends: readonly Coin[];
  readonly fees: readonly Coin[];
}

/** What goes in the tally. */
export function chargeOf(effect: Effect, fee: Coin | undefined): Charge {
  const fees = sumCoins(fee ? [inCapUnits(fee)] : []).map(({ denom, amount }) => ({ denom: FEES + denom, amount }));
  return { spends: sumCoins(effect.spends.map(inCapUnits)), fees };
}

/** Throws if the policy forbids it. `uncapped` is spending under no cap at all, which is for a person to allow. */
export function judge(policy: Policy, effect: Effect, charge: Charge, spent: readonly Coin[]): 'allowed' | 'uncapped' {
  const { spendLimit: caps, payees } = policy;
  const [grant] = effect.unbounded;
  if (grant && (caps.length > 0 || payees)) {
    throw new BadgesmithError(
      'unbounded_spending',
      `The transaction ${grant}. The operator's limits cannot be held over that.`,
      {
        hint: `${OPERATOR_ONLY} them. A person can sign it with their own wallet: deploy it with the signer "browser".`,
      },
    );
  }
  const stranger = payees && effect.payees.find((payee) => !payees.includes(payee));
  if (stranger) {
    const action = effect.actions.find((phrase) => phrase.includes(stranger));
    throw new BadgesmithError(
      'payee_not_allowed',
      `The transaction ${action}, and that is not among the operator's allowed payees.`,
      {
        hint: `${OPERATOR_ONLY} BADGESMITH_PAYEES.`,
      },
    );
  }
  for (const cap of caps) checkCap(cap, [...charge.spends, ...charge.fees], spent, effect);

  const isCapped = (denom: string): boolean => caps.some((cap) => cap.denom === denom.replace(FEES, ''));
  const excessFees = charge.fees.filter(({ denom, amount }) => amount + amountOf(spent, denom) > FEE_ALLOWANCE.amount);
  const [uncapped] = [...charge.spends, ...excessFees].filter(({ denom }) => !isCapped(denom));
  if (caps.length === 0) return uncapped || grant ? 'uncapped' : 'allowed';
  if (uncapped) throw noCapFor(uncapped);
  return 'allowed';
}

function checkCap(cap: Cap, charged: readonly Coin[], spent: readonly Coin[], { actions }: Effect): void {
  const { denom } = cap;
  const withFees = (coins: readonly Coin[]): bigint => amountOf(coins, denom) + amountOf(coins, FEES + denom);
  const [amount, used] = [withFees(charged), cap.per === 'day' ? withFees(spent) : 0n];
  if (amount === 0n || amount + used <= cap.amount) return;
  const left = formatCoin({ denom, amount: larger(cap.amount - used, 0n) });
  const state =
    cap.per === 'day' ? `, of which ${left} is left (sends of the last 24 hours count, pending ones too)` : '';
  // It is not always plain why something counts, as with a deposit that an owner could take.
  const how = actions.length > 0 && actions.length <= MAX_ACTIONS_SHOWN ? ` It ${listOf(actions)}.` : '';
  throw new BadgesmithError(
    'over_spend_limit',
    `The transaction spends ${formatCoin({ denom, amount })}, and the operator's limit is ${formatCap(cap)}${state}.${how}`,
    { hint: `${OPERATOR_ONLY} BADGESMITH_SPEND_LIMIT. Tell the user; do not split the payment to get round it.` },
  );
}

function noCapFor({ denom, amount }: Coin): BadgesmithError {
  const { symbol } = coinOf(denom.replace(FEES, ''));
  const what = denom.startsWith(FEES)
    ? `Gas would cost more than ${formatCoin(FEE_ALLOWANCE)} in a day`
    : `The transaction spends ${formatCoin({ denom, amount })}`;
  return new BadgesmithError('no_spend_limit', `${what}, and the operator's limit allows no ${symbol}.`, {
    hint: `${OPERATOR_ONLY} BADGESMITH_SPEND_LIMIT, by adding a cap such as "10 ${symbol}/day".`,
  });
}

/** A cap on BADGE holds whichever of its two denoms the chain uses. */
function inCapUnits({ denom, amount }: Coin): Coin {
  const { symbol, decimals } = coinOf(denom);
  if (symbol !== BADGE.symbol || decimals <= BADGE.decimals) return { denom, amount };
  const scale = 10n ** BigInt(decimals - BADGE.decimals);
  return { denom: BADGE.denom, amount: (amount + scale - 1n) / scale };
}
