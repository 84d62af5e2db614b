/** The coins that go into and out of a collection's mint escrow. */
import { MINT } from '../../protocol/addresses.js';
import type { Coin, TokenCollection } from '../../protocol/schema/index.js';
import type { Route } from './routes.js';
import { payoutsOf } from './terms.js';

/** What one use pays into the escrow. */
export function inflowOf({ criteria }: Route, { mintEscrowAddress }: TokenCollection): Coin[] {
  return (criteria?.coinTransfers ?? []).flatMap(
    ({ to, coins, overrideFromWithApproverAddress, overrideToWithInitiator }) => {
      const toEscrow = to === MINT || (to !== '' && to === mintEscrowAddress);
      return toEscrow && !overrideFromWithApproverAddress && !overrideToWithInitiator ? coins : [];
    },
  );
}

/** What one use pays out of the escrow. */
export function outflowOf({ criteria }: Route): Coin[] {
  return payoutsOf(criteria).flatMap(({ coins }) => coins);
}

export function denomsOf(coins: readonly Coin[]): Set<string> {
  return new Set(coins.map(({ denom }) => denom));
}
