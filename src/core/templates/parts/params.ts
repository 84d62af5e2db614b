/** Parameters that several templates and actions take. */
import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { addressOrAccount } from '../../chain/account.js';
import type { Context } from '../../context.js';
import { invalidInput } from '../../errors.js';
import { BURN_ADDRESS, backingAddress, parseAddress } from '../../protocol/addresses.js';
import { type AmountOptions, parseAmount, parseCount } from '../../protocol/amounts.js';
import { COINS, type CoinInfo } from '../../protocol/coins.js';
import type { Coin } from '../../protocol/schema/index.js';
import { formatTime, LAST_DATE, parseDuration, parseTime } from '../../protocol/time.js';

export const denom = field.coin.prefault('USDC').describe('The coin, by symbol. Default: USDC.');

export const flag = (description: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(description);

export const countOrZero = field.parsedText((typed, path) => parseCount(typed, path, { allowZero: true }));

/** Someone who is paid, or who must sign later on. */
export const party = field.parsedText((typed, path) => {
  const address = parseAddress(typed, path);
  if (address !== BURN_ADDRESS && !COINS.some((coin) => backingAddress(coin.denom) === address)) return address;
  throw invalidInput(
    path,
    `nobody holds a key to ${address}: it is the burn address or a backing address.`,
    'Give the address of a person or an agent.',
  );
});

/** A duration from now or a point in time, still to be set against the chain's clock. */
export const deadline = field.parsedText((typed, path) => {
  const isTime = /^\s*(?:\d{4}-|\d{9,}\s*$)/.test(typed);
  const value = isTime ? parseTime(typed, path) : parseDuration(typed, path);
  // A parser is not told its field's path, and the clock is read only later.
  return (now: bigint, name: string): bigint => {
    const time = isTime ? value : now + value;
    if (time > now && time <= LAST_DATE) return time;
    const cause =
      time > now
        ? 'it is after the year 9999.'
        : `${formatTime(time)} is past: the chain's clock reads ${formatTime(now)}.`;
    throw invalidInput(`params.${name}`, cause, 'Give a duration such as "30d", or a time still to come.');
  };
});

export function deadlineIn(usual: string, what: string): z.ZodPrefault<typeof deadline> {
  return deadline.prefault(usual).describe(`${what}: a duration from now, or an ISO 8601 time. Default: ${usual}.`);
}

/** Reads the parameter of that name as an amount of a coin. */
export function coinAmount(typed: string, coin: CoinInfo, name: string, options?: AmountOptions): Coin {
  return { denom: coin.denom, amount: parseAmount(typed, coin, `params.${name}`, options) };
}

export function assertDistinct(name: string, address: string, otherName: string, other: string): void {
  if (address !== other) return;
  throw invalidInput(
    `params.${name}`,
    `it is also the ${otherName}, and the standard needs them to differ.`,
    `Give another ${name} or ${otherName}.`,
  );
}

/** Refuses a parameter that would have no effect. */
export function assertAbsent<Params extends object>(
  params: Params,
  names: readonly (keyof Params & string)[],
  cause: string,
  hint: string,
): void {
  const given = names.find((name) => params[name] !== undefined);
  if (given) throw invalidInput(`params.${given}`, cause, hint);
}

/** For what only its owner can sign, where `creator` is just another word for the parameter of that name. */
export function ownerOf(
  owner: string | undefined,
  creator: string | undefined,
  name: string,
  context: Context,
): Promise<string> {
  if (owner && creator && owner !== creator) {
    throw invalidInput('params.creator', `it differs from ${name}, who must sign this.`, 'Give just one of the two.');
  }
  return addressOrAccount(context, owner ?? creator, `params.${name}`);
}
