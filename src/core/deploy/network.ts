/** What an outside signer must be told of the network, also where no node can be asked. */
import { NETWORKS, SANDBOX_CHAIN_ID } from '../protocol/networks.js';
import type { Settings } from '../settings/index.js';

/** In ubadge: the least that mainnet takes. */
export const FLOOR_GAS_PRICE = 10n;

export function chainIdOf({ network, localChainId }: Settings): string {
  if (network === 'sandbox') return SANDBOX_CHAIN_ID;
  return (network === 'local' && localChainId) || NETWORKS[network].chainId;
}

/** Without a login, because it is shown. The sandbox has none. */
export function rpcUrlOf({ network, rpcUrl }: Settings): string | undefined {
  return network === 'sandbox' ? undefined : (rpcUrl ?? NETWORKS[network].rpcUrl).replace(/\/\/[^/]*@/, '//');
}
