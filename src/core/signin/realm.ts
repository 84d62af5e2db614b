import type { Services } from '../context.js';
import { fingerprint } from '../protocol/hash.js';
import type { Settings } from '../settings/index.js';

/** Where sign-ins take place. A state, a code or a session of one realm does not exist in any other. */
export interface Realm {
  readonly id: string;
  readonly provider: 'sandbox' | 'hosted';
  /** The provider's time when the realm was opened. The sandbox's clock can be moved, to rehearse an expiry. */
  readonly now: number;
}

/** An operator who names both an app and an API means them to be called, even beside the sandbox's chain. */
export function providerOf({ network, siwbbClientId, apiUrl }: Settings): Realm['provider'] {
  return network === 'sandbox' && !(siwbbClientId && apiUrl) ? 'sandbox' : 'hosted';
}

export async function openRealm(services: Services): Promise<Realm> {
  const { network, siwbbClientId, apiUrl } = services.settings;
  if (providerOf(services.settings) === 'hosted') {
    return { id: fingerprint({ network, siwbbClientId, apiUrl }), provider: 'hosted', now: services.now() };
  }
  const chain = await services.chain();
  const [{ scope }, now] = await Promise.all([chain.identity(), chain.now()]);
  return { id: fingerprint({ sandbox: scope }), provider: 'sandbox', now: Number(now) };
}
