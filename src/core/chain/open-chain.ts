import type { Services } from '../context.js';
import type { Chain } from './chain.js';

export type ChainServices = Pick<Services, 'settings' | 'store' | 'now' | 'randomBytes' | 'fetch'>;

/** The chain that the settings name. Opening it reads nothing and asks no node. */
export async function openChain(services: ChainServices): Promise<Chain> {
  const { Sandbox } = await import('./sandbox/sandbox.js');
  return new Sandbox(services);
}
