import type { LedgerEvent } from '../ledger/outcome.js';
import type { StateReader } from '../ledger/tables.js';
import { MINT } from '../protocol/addresses.js';
import { addBalances, type Balances, scaleBalances } from '../protocol/balances.js';
import type { Coin } from '../protocol/schema/index.js';

/** What one address gained, or lost where an amount is negative. */
export interface NetChange {
  readonly address: string;
  readonly coins: readonly Coin[];
  readonly tokens: readonly { readonly collectionId: bigint; readonly balances: Balances }[];
}

interface Sums {
  readonly coins: Map<string, bigint>;
  readonly tokens: Map<bigint, Balances>;
}

/** Sums events by address, leaving out whatever comes to nothing. */
export function netChanges(state: StateReader, events: readonly LedgerEvent[]): NetChange[] {
  const byAddress = new Map<string, Sums>();
  const sumsOf = (address: string): Sums => {
    const sums = byAddress.get(address) ?? { coins: new Map(), tokens: new Map() };
    byAddress.set(address, sums);
    return sums;
  };

  for (const event of events) {
    if (event.type !== 'coins' && event.type !== 'tokens') continue;
    for (const [address, sign] of [
      [event.from, -1n],
      [event.to, 1n],
    ] as const) {
      if (event.type === 'coins' && address !== '') {
        const { coins } = sumsOf(address);
        coins.set(event.denom, (coins.get(event.denom) ?? 0n) + sign * event.amount);
      } else if (event.type === 'tokens' && holdsTokens(state, event.collectionId, address)) {
        const { tokens } = sumsOf(address);
        tokens.set(
          event.collectionId,
          addBalances(tokens.get(event.collectionId) ?? [], scaleBalances(event.balances, sign)),
        );
      }
    }
  }

  const changes = [...byAddress].map(([address, { coins, tokens }]) => ({
    address,
    coins: [...coins].filter(([, amount]) => amount !== 0n).map(([denom, amount]) => ({ denom, amount })),
    tokens: [...tokens]
      .filter(([, balances]) => balances.length > 0)
      .map(([collectionId, balances]) => ({ collectionId, balances })),
  }));
  return changes.filter(({ coins, tokens }) => coins.length + tokens.length > 0);
}

/** Tokens come into being at Mint and at the backing address, and end at the latter: neither keeps a balance. */
function holdsTokens(state: StateReader, collectionId: bigint, address: string): boolean {
  const backing = state.get('collection', [collectionId.toString()])?.invariants?.cosmosCoinBackedPath?.address;
  return address !== MINT && address !== backing;
}
