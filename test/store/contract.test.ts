import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readSettings } from '../../src/core/settings/index.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { openStore } from '../../src/core/store/open-store.js';
import { RedisStore } from '../../src/core/store/redis-store.js';
import type { Store } from '../../src/core/store/store.js';
import { environment } from '../support/executable.js';
import { hasRedis, startRedis } from '../support/redis.js';

const WORKER = fileURLToPath(new URL('worker.ts', import.meta.url));

function closedAfter<S extends Store>(store: S) {
  onTestFinished(() => store.close());
  return store;
}

function shared(variables = {}) {
  const env = environment(variables);
  const startWorker = async (...args: string[]) => {
    const child = spawn(process.execPath, ['--import', 'tsx', WORKER, ...args], {
      env,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    return child;
  };
  return { store: closedAfter(openStore(readSettings(env))), startWorker };
}

const STORES = [
  { name: 'memory', skip: false, isShared: false, open: async (): Promise<any> => ({ store: new InMemoryStore() }) },
  { name: 'files', skip: false, isShared: true, open: async () => shared() },
  {
    name: 'Redis (needs redis-server)',
    skip: !hasRedis,
    isShared: true,
    open: async () => shared({ BADGESMITH_STORE: (await startRedis('p@ss word')).url }),
  },
];

for (const { name, skip, isShared, open } of STORES) {
  describe.skipIf(skip)(`a store in ${name}`, () => {
    it('gives back the last text written, until it is removed', async () => {
      const { store } = await open();
      expect(await store.read('drafts', 'one')).toBeUndefined();
      for (const text of ['', 'Grüße 🎟\r\n\0', 'x'.repeat(2 ** 21)]) {
        await store.write('drafts', 'one', text);
        expect(await store.read('drafts', 'one')).toBe(text);
      }
      await store.remove('drafts', 'one');
      await store.remove('drafts', 'one');
      expect(await store.read('drafts', 'one')).toBeUndefined();
      expect(store.locate('drafts', 'one')).toMatch(/one/);
      expect(store.locate('drafts', 'one')).not.toMatch(/ss.*word/);
    });

    it('lists one folder, and clears it with all below it and nothing beside it', async () => {
      const { store } = await open();
      const folders = ['a', 'a/b', 'a/b/c', 'ab', 'z/a'];
      for (const folder of folders) await store.write(folder, 'entry', folder);
      await store.write('a', 'b', 'named like a folder');
      expect((await store.list('a')).sort()).toEqual(['b', 'entry']);
      await store.clear('a');
      await store.clear('never');
      expect(await Promise.all(folders.map((folder) => store.list(folder)))).toEqual([
        [],
        [],
        [],
        ['entry'],
        ['entry'],
      ]);
    });

    it('runs the holders of a lock one at a time', async () => {
      const { store } = await open();
      const add = async () => {
        const total = Number((await store.read('counts', 'total')) ?? 0);
        await store.write('counts', 'total', `${total + 1}`);
        return total;
      };
      const seen = await Promise.all(Array.from({ length: 12 }, () => store.withLock('counter', add)));
      expect(new Set(seen).size).toBe(12);
    });

    it('frees a lock whose work fails, keeps locks apart, and gives up waiting as busy', async () => {
      const { store } = await open();
      await expect(store.withLock('one', () => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
      await store.withLock('one', async () => {
        await store.withLock('two', () => store.write('nested', 'entry', 'written'));
        await expect(store.withLock('one', async () => {}, { waitMs: 20 })).rejects.toMatchObject({ code: 'busy' });
      });
      expect(await store.withLock('one', () => store.read('nested', 'entry'), { waitMs: 0 })).toBe('written');
    });

    if (!isShared) return;

    it('excludes other processes', async () => {
      const { store, startWorker } = await open();
      const workers = await Promise.all([startWorker('count', '25'), startWorker('count', '25')]);
      for (const worker of workers) worker.stdin.end();
      await Promise.all(workers.map((worker) => once(worker, 'exit')));
      expect(await store.read('counts', 'total')).toBe('50');
    });

    it('frees the lock of a process that was killed', async () => {
      const { store, startWorker } = await open();
      const holder = await startWorker('hold');
      await expect(store.withLock('counter', async () => {}, { waitMs: 50 })).rejects.toMatchObject({ code: 'busy' });
      holder.kill('SIGKILL');
      expect(await store.withLock('counter', async () => 'mine', { waitMs: 60_000 })).toBe('mine');
    });
  });
}

describe.skipIf(!hasRedis)('the Redis store (needs redis-server)', () => {
  it('renews a lock for as long as its work lasts', async () => {
    const { url } = await startRedis();
    const [holder, rival] = [closedAfter(new RedisStore(url, 1500)), closedAfter(new RedisStore(url))];
    await holder.withLock('long', async () => {
      await expect(rival.withLock('long', async () => {}, { waitMs: 2500 })).rejects.toMatchObject({ code: 'busy' });
    });
  });

  it('refuses the write of a holder that stalled past its lease', async () => {
    const store = closedAfter(new RedisStore((await startRedis()).url, 50));
    const stalled = store.withLock('short', async () => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      await store.write('counts', 'total', 'stale');
    });
    await expect(stalled).rejects.toThrow(/lock ran out/);
    expect(await store.read('counts', 'total')).toBeUndefined();
  });

  it('lets work that outlives its lock write', async () => {
    const store = closedAfter(new RedisStore((await startRedis()).url));
    const { later } = await store.withLock('short', async () => ({
      later: sleep(50).then(() => store.write('counts', 'total', 'late')),
    }));
    await later;
    expect(await store.read('counts', 'total')).toBe('late');
  });

  it('says when Redis is down or silent, and works again once it is back', async () => {
    const redis = await startRedis();
    const store = closedAfter(new RedisStore(redis.url));
    await store.write('drafts', 'one', 'text');
    redis.freeze();
    await expect(store.read('drafts', 'one')).rejects.toThrow(/did not answer in time/);
    await redis.stop();
    await expect(store.withLock('one', async () => {})).rejects.toMatchObject({
      code: 'store_unavailable',
      message: `Redis at 127.0.0.1:${redis.port} cannot be used (ECONNREFUSED).`,
    });
    await redis.start();
    expect(await store.list('drafts')).toEqual([]);
    await redis.stop();
    await redis.start();
    expect(await store.list('drafts')).toEqual([]);
  });

  it.each([':wrong-password@', ''])('names a login that fails (%j), without the password', async (login) => {
    const { port } = await startRedis('right-password');
    const error = await closedAfter(new RedisStore(`redis://${login}127.0.0.1:${port}`))
      .list('drafts')
      .catch((fault) => fault);
    expect(error.hint).toContain('user and password');
    expect(error.message).not.toContain('-password');
  });
});
