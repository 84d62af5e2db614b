import { z } from 'zod';
import type { Services } from '../context.js';
import { defineRecords, type Records } from '../store/records.js';
import type { Store } from '../store/store.js';
import type { Realm } from './realm.js';

export const DAY_MS = 86_400_000;
const SWEEP_EVERY_MS = 3_600_000;

type Keeper = Pick<Services, 'store' | 'now'>;

export interface PassingRecords<Data> extends Pick<Records<Data>, 'get' | 'remove' | 'withLock'> {
  /** The record stays for at least `keepMs`. That is housekeeping: what expires must carry its own time. */
  put(id: string, data: Data, keepMs: number): Promise<void>;
}

/** Declares records that belong to one realm and are thrown away once they have served. */
export function definePassingRecords<Data>(
  kind: string,
  schema: z.ZodType<Data>,
): (keeper: Keeper, realm: Realm) => PassingRecords<Data> {
  const open = defineRecords({ kind, format: 1, schema: z.object({ keepUntil: z.number(), value: schema }) });
  const sweptAt = new WeakMap<Store, number>();

  const sweep = async ({ store, now }: Keeper): Promise<void> => {
    if (now() - (sweptAt.get(store) ?? 0) < SWEEP_EVERY_MS) return;
    sweptAt.set(store, now());
    const { records } = await open(store).all();
    for (const { id, data } of records) if (data.keepUntil < now()) await open(store).remove(id);
  };

  return (keeper, realm) => {
    const records = open(keeper.store);
    const inRealm = (id: string): string => `${realm.id}/${id}`;
    return {
      get: async (id) => (await records.get(inRealm(id)))?.value,
      remove: (id) => records.remove(inRealm(id)),
      withLock: (id, work, options) => records.withLock(inRealm(id), work, options),
      async put(id, value, keepMs) {
        await records.put(inRealm(id), { keepUntil: keeper.now() + keepMs, value });
        // Nobody waits for housekeeping, and what it cannot do now it does next time.
        sweep(keeper).catch(() => {});
      },
    };
  };
}

export function randomHex({ randomBytes }: Pick<Services, 'randomBytes'>, bytes: number): string {
  return Buffer.from(randomBytes(bytes)).toString('hex');
}
