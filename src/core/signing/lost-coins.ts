import { BadgesmithError } from '../errors.js';
import { backingAddress } from '../protocol/addresses.js';
import { COINS } from '../protocol/coins.js';
import type { Msg } from '../protocol/messages.js';

/** The chain takes a bank send to a backing address, credits nobody, and has no way to give it back. */
export function refuseLostCoins(messages: readonly Msg[]): void {
  for (const msg of messages) {
    if (msg.type !== 'Send') continue;
    const { toAddress, amount } = msg.value;
    if (![...COINS, ...amount].some(({ denom }) => backingAddress(denom) === toAddress.toLowerCase())) continue;
    throw new BadgesmithError(
      'backing_address',
      `${toAddress} is a backing address. A bank send to it credits no vault, and the coins are lost for good.`,
      { hint: 'To fund a vault, use vault_deposit. To pay someone, give their own address.' },
    );
  }
}
