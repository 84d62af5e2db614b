import { randomBytes } from 'node:crypto';
import type { Chain } from './chain/chain.js';
import type { Caller, Context, Services } from './context.js';
import { stderrLogger } from './log.js';
import type { Settings } from './settings/index.js';
import { secretRedactor } from './settings/secrets.js';
import { openStore } from './store/open-store.js';

/** Clients give up on a call after 60 seconds, so every answer comes well inside that. */
const CALL_TIME_MS = 40_000;

/** Wires the core to the real world, or to whatever stands in for parts of it. Nothing is opened until it is used. */
export function createServices(settings: Settings, replacements: Partial<Services> = {}): Services {
  const redact = secretRedactor(settings);
  let chain: Promise<Chain> | undefined;
  const services: Services = {
    settings,
    redact,
    store: openStore(settings),
    log: stderrLogger(redact),
    now: Date.now,
    randomBytes,
    fetch: (input, init) => fetch(input, init),
    chain() {
      chain ??= import('./chain/open-chain.js').then(({ openChain }) => openChain(services));
      return chain.catch((error: unknown) => {
        chain = undefined;
        throw error;
      });
    },
    account: async () => (await import('./signing/configured-key.js')).configuredAccount(services),
    ...replacements,
  };
  return services;
}

/** The context of one call. By default the caller is the local user, who cannot be asked anything. */
export function createContext(services: Services, caller: Partial<Caller> = {}): Context {
  const deadline = caller.deadline ?? services.now() + CALL_TIME_MS;
  return {
    ...services,
    chain: async () => (await services.chain()).until(deadline),
    tenant: 'local',
    readableFolders: undefined,
    deadline,
    warn: () => {},
    progress: () => {},
    ask: async () => 'unavailable',
    ...caller,
  };
}
