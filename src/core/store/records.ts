import type { ZodType } from 'zod';
import { BadgesmithError } from '../errors.js';
import { fingerprint } from '../protocol/hash.js';
import { isJsonObject } from '../text/json.js';
import { jsonIn } from '../text/quiet-json.js';
import type { Store } from './store.js';

export interface RecordKind<Data> {
  /** The folder's name. */
  readonly kind: string;
  /** Raise it whenever an older record would no longer fit `schema`, and add a migration. */
  readonly format: number;
  /** Plain JSON: no bigint. */
  readonly schema: ZodType<Data>;
  /** By format, the step from that format to the next. */
  readonly migrations?: Readonly<Record<number, (data: unknown) => unknown>>;
}

export interface Listing<Data> {
  readonly records: readonly { readonly id: string; readonly data: Data }[];
  /** Records that could not be read. They stay where they are. */
  readonly damaged: readonly BadgesmithError[];
}

export interface Records<Data> {
  /** Throws `corrupt_record` or `newer_record` rather than take a damaged record for a missing one. */
  get(id: string): Promise<Data | undefined>;
  put(id: string, data: Data): Promise<void>;
  remove(id: string): Promise<void>;
  all(): Promise<Listing<Data>>;
  /** Removes every record of this scope, and of scopes below it. */
  clear(): Promise<void>;
  withLock: Store['withLock'];
}

/**
 * Declares a kind of stored record. The result opens those records in a store, within a scope such as
 * the tenant or the chain. Ids and scopes may be any text.
 */
export function defineRecords<Data>(kind: RecordKind<Data>): (store: Store, ...scope: string[]) => Records<Data> {
  return (store, ...scope) => {
    const folder = [kind.kind, ...scope.map(safeName)].join('/');
    const load = async (name: string): Promise<{ id: string; data: Data } | undefined> => {
      const text = await store.read(folder, name);
      return text === undefined ? undefined : open(kind, text, store.locate(folder, name));
    };
    return {
      get: async (id) => (await load(safeName(id)))?.data,
      put: (id, data) => store.write(folder, safeName(id), JSON.stringify({ format: kind.format, id, data })),
      remove: (id) => store.remove(folder, safeName(id)),
      all: async () => loadAll(await store.list(folder), load),
      clear: () => store.clear(folder),
      withLock: (id, work, options) => store.withLock(`${folder}/${safeName(id)}`, work, options),
    };
  };
}

/** Safe on every file system, those that ignore case or reserve names too. A hashed name never equals a plain one. */
function safeName(id: string): string {
  const plain = /^[a-z0-9][a-z0-9_-]{0,79}$/.test(id) && !/^(?:con|prn|aux|nul|com\d|lpt\d)$/.test(id);
  return plain ? id : `_${fingerprint(id, 40)}`;
}

async function loadAll<Data>(
  names: readonly string[],
  load: (name: string) => Promise<{ id: string; data: Data } | undefined>,
): Promise<Listing<Data>> {
  const records = [];
  const damaged = [];
  for (const name of names.toSorted()) {
    try {
      const record = await load(name);
      if (record) records.push(record);
    } catch (error) {
      if (!(error instanceof BadgesmithError) || error.code === 'store_unavailable') throw error;
      damaged.push(error);
    }
  }
  return { records, damaged };
}

function open<Data>(kind: RecordKind<Data>, text: string, place: string): { id: string; data: Data } {
  const stored = jsonIn(text);
  if (!isJsonObject(stored) || typeof stored.id !== 'string' || typeof stored.format !== 'number') throw corrupt(place);
  if (stored.format > kind.format) {
    throw new BadgesmithError('newer_record', `The record ${place} was written by a later release of Badgesmith.`, {
      hint: 'Upgrade Badgesmith to open it. It was left as it is.',
    });
  }
  let data = stored.data;
  for (let format = stored.format; format < kind.format; format++) {
    const migrate = kind.migrations?.[format];
    if (!migrate) throw corrupt(place);
    data = migrate(data);
  }
  const parsed = kind.schema.safeParse(data);
  if (!parsed.success) throw corrupt(place);
  return { id: stored.id, data: parsed.data };
}

function corrupt(place: string): BadgesmithError {
  return new BadgesmithError('corrupt_record', `The stored record ${place} is corrupt or half written.`, {
    hint: 'It was kept as it is, and no other record is harmed. Restore it from a backup, or move it aside.',
  });
}
