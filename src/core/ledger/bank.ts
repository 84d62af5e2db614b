/** Bank coins. */
import { addressFromBytes } from '../protocol/addresses.js';
import { formatCoin } from '../protocol/amounts.js';
import { sha256 } from '../protocol/hash.js';
import type { Coin } from '../protocol/schema/index.js';
import { quote } from '../text/quote.js';
import { CODES } from './codes.js';
import type { CoinsMoved } from './outcome.js';
import { Place, refuse } from './refusals.js';
import type { StateReader } from './tables.js';
import type { Transaction } from './transaction.js';

const LARGEST_AMOUNT = 2n ** 256n - 1n;

/** The accounts of modules, which the bank lets nobody pay. */
const BLOCKED = new Set(
  ['fee_collector', 'distribution', 'mint', 'bonded_tokens_pool', 'not_bonded_tokens_pool'].map((module) =>
    addressFromBytes(sha256(module).subarray(0, 20)),
  ),
);

export function isBankDenom(denom: string): boolean {
  return /^[a-zA-Z][a-zA-Z0-9/:._-]{2,127}$/.test(denom);
}

export function coinBalance(state: StateReader, address: string, denom: string): bigint {
  return state.get('coins', [address])?.coins.find((coin) => coin.denom === denom)?.amount ?? 0n;
}

export function checkPayable(address: string, place: Place): void {
  if (!BLOCKED.has(address)) return;
  const message = `${address} is the account of a chain module, which may not be paid.`;
  place.fault(CODES.blockedRecipient, message, 'Pay another address.');
}

/** The chain's code panics at a coin that is malformed. */
export function checkCoin({ denom, amount }: Coin, place: Place): void {
  if (!isBankDenom(denom)) {
    place.fault(CODES.panic, `${quote(denom)} is not a bank denom.`, 'Use a denom such as "ubadge".');
  } else if (amount < 0n) place.fault(CODES.panic, 'The amount of a coin is negative.', 'Use an amount above zero.');
}

export function isCountable(amount: bigint): boolean {
  return amount <= LARGEST_AMOUNT;
}

export function assertCountable(amount: bigint, place: Place = Place.strict): void {
  if (isCountable(amount)) return;
  place.fault(
    CODES.panic,
    'An amount would pass 2^256 - 1, the most that the chain can count.',
    'Use smaller amounts.',
  );
}

/** Moves a coin. With no `from` it is minted, and with no `to` it is burned. */
export function moveCoin(tx: Transaction, from: string, to: string, coin: Coin, reason: CoinsMoved['reason']): void {
  const { denom, amount } = coin;
  checkCoin(coin, Place.strict);
  if (amount === 0n) return;
  if (reason !== 'protocolFee') checkPayable(to, Place.strict);
  if (from) adjust(tx, from, denom, -amount, reason);
  if (to) adjust(tx, to, denom, amount, reason);
  tx.emit({ type: 'coins', from, to, denom, amount, reason });
}

const PURPOSES: Record<CoinsMoved['reason'], string> = {
  send: 'to send',
  payment: 'for a payment',
  royalty: 'for a royalty',
  protocolFee: 'for the protocol fee of 0.1%, which the initiator pays on top',
  escrow: 'to fund the mint escrow',
  backing: 'to exchange for the tokens',
  wrapping: 'to unwrap the tokens',
};

function adjust(tx: Transaction, address: string, denom: string, change: bigint, reason: CoinsMoved['reason']): void {
  const coins = [...(tx.get('coins', [address])?.coins ?? [])];
  tx.effort.spend(coins.length);
  const at = coins.findIndex((coin) => coin.denom === denom);
  const held = coins[at]?.amount ?? 0n;
  const amount = held + change;
  if (amount < 0n) {
    const shown = (value: bigint): string => formatCoin({ denom, amount: value });
    const message = `${address} needs ${shown(-change)} ${PURPOSES[reason]}, but holds ${shown(held)}.`;
    refuse(CODES.insufficientFunds, message, `Give it ${shown(-amount)} more, or use a smaller amount.`);
  }
  assertCountable(amount);
  if (at < 0) coins.splice(coins.findLastIndex((coin) => coin.denom < denom) + 1, 0, { denom, amount });
  else if (amount === 0n) coins.splice(at, 1);
  else coins[at] = { denom, amount };
  tx.set('coins', [address], coins.length > 0 ? { coins } : undefined);
}
