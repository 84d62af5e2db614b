import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { FolderStore } from '../../src/core/store/folder-store.js';
import { defineRecords } from '../../src/core/store/records.js';
import { scratchFolder } from '../support/client.js';

const first = defineRecords({ kind: 'notes', format: 1, schema: z.string() });
const second = defineRecords({
  kind: 'notes',
  format: 2,
  schema: z.array(z.string()),
  migrations: { 1: (text) => [text] },
});

describe('stored records', () => {
  it('keep ids and scopes apart whatever their text, inside the data folder', async () => {
    const store = new FolderStore(scratchFolder());
    const ids = ['a', 'A', '../a', 'con', '', 'x'.repeat(999)];
    for (const id of ids) await first(store, '../tenant').put(id, `of ${id}`);
    const { records } = await first(store, '../tenant').all();
    expect(records.map(({ id }) => id).sort()).toEqual(ids.toSorted());
    expect(await first(store, 'other').get('a')).toBeUndefined();
  });

  it('are migrated from an older format, and left alone in a newer one', async () => {
    const store = new FolderStore(scratchFolder());
    await first(store).put('old', 'text');
    await second(store).put('new', ['text']);
    expect(await second(store).get('old')).toEqual(['text']);
    await expect(first(store).get('new')).rejects.toMatchObject({ code: 'newer_record' });
  });

  it.each(['', '{"format":1,"id":"bad","data":"secr', '{"format":1,"id":"bad","data":7}', 'null'])(
    'report and keep the damaged record %j, which harms no other',
    async (content) => {
      const store = new FolderStore(scratchFolder());
      await first(store).put('good', 'text');
      const path = store.locate('notes', 'bad');
      writeFileSync(path, content);
      await expect(first(store).get('bad')).rejects.toMatchObject({
        code: 'corrupt_record',
        message: expect.stringContaining(path),
      });
      expect(await first(store).all()).toMatchObject({
        records: [{ data: 'text' }],
        damaged: [{ code: 'corrupt_record' }],
      });
      expect(readFileSync(path, 'utf8')).toBe(content);
    },
  );

  it.skipIf(process.platform === 'win32')('can be read by their owner alone', async () => {
    const store = new FolderStore(scratchFolder());
    await first(store).put('a', 'text');
    expect(statSync(store.locate('notes', 'a')).mode & 0o777).toBe(0o600);
  });
});
