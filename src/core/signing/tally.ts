/** What an account spent in the last day, in a size that does not grow with the number of sends. */
import { z } from 'zod';
import type { Coin } from '../protocol/schema/index.js';
import { DAY, MINUTE } from '../protocol/time.js';

/** Sends this close together share an entry, which lapses with the last of them: later than need be, never sooner. */
const ENTRY_SPAN = 10n * MINUTE;

/** A bigint, as it is stored. */
export const Whole = z.string().regex(/^\d+$/);

export const StoredCoins = z.array(z.object({ denom: z.string(), amount: Whole }));
export type StoredCoins = z.infer<typeof StoredCoins>;

export const Tally = z.array(z.object({ time: Whole, coins: StoredCoins }));
export type Tally = z.infer<typeof Tally>;

export function storedCoins(coins: readonly Coin[]): StoredCoins {
  return coins.map(({ denom, amount }) => ({ denom, amount: amount.toString() }));
}

/** One coin for each denom that comes to more than zero. */
export function sumCoins(coins: readonly { denom: string; amount: bigint | string }[]): Coin[] {
  const sums = new Map<string, bigint>();
  for (const { denom, amount } of coins) sums.set(denom, (sums.get(denom) ?? 0n) + BigInt(amount));
  return [...sums].flatMap(([denom, amount]) => (amount > 0n ? [{ denom, amount }] : []));
}

export function amountOf(coins: readonly Coin[] | undefined, denom: string): bigint {
  return coins?.find((coin) => coin.denom === denom)?.amount ?? 0n;
}

export function addToTally(tally: Tally, time: bigint, coins: StoredCoins): Tally {
  const live = tally.filter((entry) => BigInt(entry.time) > time - DAY);
  if (coins.length === 0) return live;
  const shared = live.filter((entry) => BigInt(entry.time) <= time && BigInt(entry.time) >= time - (time % ENTRY_SPAN));
  const sum = sumCoins([...shared.flatMap((entry) => entry.coins), ...coins]);
  return [...live.filter((entry) => !shared.includes(entry)), { time: time.toString(), coins: storedCoins(sum) }];
}

export function spentSince(tally: Tally, time: bigint, pending: StoredCoins): Coin[] {
  return sumCoins([...tally.flatMap((entry) => (BigInt(entry.time) > time ? entry.coins : [])), ...pending]);
}
