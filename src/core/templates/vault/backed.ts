import { BadgesmithError, invalidInput } from '../../errors.js';
import { backingOf } from '../../ledger/paths.js';
import { formatAmount } from '../../protocol/amounts.js';
import { type Balances, normalizeBalances, scaleBalances, subtractBalances } from '../../protocol/balances.js';
import { type CoinInfo, coinOf } from '../../protocol/coins.js';
import { larger } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';

/** Any collection whose tokens stand for a coin: our vault, the official one, or a smart token. */
export interface Vault {
  readonly collection: TokenCollection;
  readonly backing: string;
  readonly coin: CoinInfo;
  /** The smallest exchange: this many base units of the coin for these tokens. */
  readonly unit: { readonly coins: bigint; readonly tokens: Balances };
}

export function vaultOf(collection: TokenCollection): Vault {
  const { address, conversion } = backingOf(collection) ?? {};
  const tokens = normalizeBalances(conversion?.sideB ?? []);
  if (address && conversion?.sideA?.amount && tokens.length > 0) {
    return {
      collection,
      backing: address,
      coin: coinOf(conversion.sideA.denom),
      unit: { coins: conversion.sideA.amount, tokens },
    };
  }
  throw new BadgesmithError(
    'not_a_vault',
    `collectionId: collection ${collection.collectionId} is not a vault, as no coin backs it.`,
    {
      path: 'collectionId',
      hint: 'get_collection shows what it is, and build_action moves its tokens.',
    },
  );
}

export function tokensFor({ unit, coin }: Vault, amount: bigint): Balances {
  if (amount % unit.coins === 0n) return scaleBalances(unit.tokens, amount / unit.coins);
  throw invalidInput(
    'amount',
    `this vault deals only in multiples of ${formatAmount(unit.coins, coin)}.`,
    'Amounts are never rounded; give such a multiple.',
  );
}

/** What tokens can be exchanged for. */
export function worthOf({ unit }: Vault, held: Balances): bigint {
  const most = held.reduce((sum, { amount }) => sum + amount, 0n);
  return (
    unit.coins *
    highestPassing(most, (units) => subtractBalances(held, scaleBalances(unit.tokens, units)) !== undefined)
  );
}

/** What a limit on the amount of each token comes to in coins. */
export function worthOfLimit({ unit }: Vault, tokenAmount: bigint): bigint {
  return (tokenAmount / unit.tokens.reduce((most, { amount }) => larger(most, amount), 1n)) * unit.coins;
}

/** The highest number up to `most` that passes a test which, once failed, all higher numbers fail too; else 0. */
export function highestPassing(most: bigint, passes: (candidate: bigint) => boolean): bigint {
  if (most === 0n || passes(most)) return most;
  let [low, high] = [0n, most];
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}
