import type { Settings } from '../settings/index.js';
import type { Store } from './store.js';

/** The store that the settings name. Its code loads on first use, which keeps start-up quick. */
export function openStore(settings: Settings): Store {
  let opened: Promise<Store> | undefined;
  let ready: Store | undefined;
  const store = async (): Promise<Store> => {
    opened ??= connect(settings);
    ready = await opened;
    return ready;
  };
  return {
    read: async (...args) => (await store()).read(...args),
    write: async (...args) => (await store()).write(...args),
    remove: async (...args) => (await store()).remove(...args),
    list: async (...args) => (await store()).list(...args),
    clear: async (...args) => (await store()).clear(...args),
    withLock: async (name, work, options) => (await store()).withLock(name, work, options),
    locate: (folder, name) => ready?.locate(folder, name) ?? `${folder}/${name}`,
    close: async () => ready?.close(),
  };
}

async function connect(settings: Settings): Promise<Store> {
  if (settings.storeAddress) {
    const { RedisStore } = await import('./redis-store.js');
    return new RedisStore(settings.storeAddress[0]);
  }
  const { FolderStore } = await import('./folder-store.js');
  return new FolderStore(settings.home);
}
