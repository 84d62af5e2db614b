/** Filling a mint escrow in a trial, and reckoning who came out ahead. */
import { coinBalance } from '../../ledger/bank.js';
import { coinOf } from '../../protocol/coins.js';
import { larger, smaller } from '../../protocol/ranges.js';
import type { Coin } from '../../protocol/schema/index.js';
import type { Route } from '../facts/routes.js';
import { scalingOf } from '../facts/terms.js';
import { pick } from './cast.js';
import { useRoute } from './holders.js';
import type { Trial } from './trial.js';

/** The tokens that a route moves for some coins, where each multiple of its start balances costs or pays `each`. */
export function tokensFor({ criteria }: Route, coins: bigint, each: Coin): bigint {
  return larger(coins / (each.amount || 1n), 1n) * (scalingOf(criteria)?.startBalances[0]?.amount ?? 1n);
}

/** Someone pays into the escrow in good faith: about 100 whole coins, or `most` base units if that is less. */
export function payIn(trial: Trial, route: Route, price: Coin, most?: bigint): boolean {
  const hundred = 100n * 10n ** BigInt(coinOf(price.denom).decimals);
  const payer = pick(route.by, 'holder');
  return (
    payer !== undefined && useRoute(trial, route, payer, tokensFor(route, smaller(hundred, most ?? hundred), price))
  );
}

export function inEscrow(trial: Trial, denom: string): bigint {
  return coinBalance(trial, trial.collection?.mintEscrowAddress ?? '', denom);
}

/** By how much an address's coins have changed since an event, fees aside. */
export function gainsOf(trial: Trial, address: string, since: number): Map<string, bigint> {
  const gains = new Map<string, bigint>();
  for (const event of trial.events.slice(since)) {
    if (event.type !== 'coins' || event.reason === 'protocolFee') continue;
    const change = (event.to === address ? event.amount : 0n) - (event.from === address ? event.amount : 0n);
    gains.set(event.denom, (gains.get(event.denom) ?? 0n) + change);
  }
  return gains;
}
