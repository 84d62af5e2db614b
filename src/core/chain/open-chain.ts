import type { Services } from '../context.js';
import type { Chain } from './chain.js';

export type ChainServices = Pick<Services, 'settings' | 'store' | 'now' | 'randomBytes' | 'fetch'>;

/** The chain that the settings name. Opening it reads nothing and asks no node. */
export async function openChain(services: ChainServices): Promise<Chain> {
  const { network } = services.settings;
  if (network === 'sandbox') return new (await import('./sandbox/sandbox.js')).Sandbox(services);
  return (await import('./node/node-chain.js')).openNode(services, network);
}
