import { backingAddress } from '../../protocol/addresses.js';
import { COINS, type CoinInfo } from '../../protocol/coins.js';

let coinsByBacking: ReadonlyMap<string, CoinInfo> | undefined;

/** The known coin whose backing address this is. */
export function backedCoinAt(address: string): CoinInfo | undefined {
  coinsByBacking ??= new Map(COINS.map((coin) => [backingAddress(coin.denom), coin]));
  return coinsByBacking.get(address);
}
