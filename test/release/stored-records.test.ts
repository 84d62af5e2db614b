import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { InMemoryStore } from '../../src/core/store/memory-store.js';

/** Records as releases wrote them. Add to this file, and never change what is in it. */
const RELEASED = JSON.parse(readFileSync('test/release/fixtures/records.json', 'utf8'));

/** Every kind that the source declares, so that a new one cannot be forgotten here. */
const declared = vi.hoisted(() => [] as any[]);
vi.mock('../../src/core/store/records.js', async (original) => {
  const real: any = await original();
  const defineRecords = (kind) => {
    const open = real.defineRecords(kind);
    declared.push({ ...kind, open });
    return open;
  };
  return { ...real, defineRecords };
});
const modules = import.meta.glob(['../../src/**/*.ts', '!../../src/main.ts']);
for (const [path, load] of Object.entries(modules)) {
  if (/defineRecords|definePassingRecords/.test(readFileSync(new URL(path, import.meta.url), 'utf8'))) await load();
}

/** What a declaration makes of a stored record, or undefined if it refuses it. */
async function opened({ kind, open }, { kind: folder, record }) {
  if (kind !== folder) return undefined;
  const store = new InMemoryStore();
  await store.write(kind, 'record', JSON.stringify(record));
  return (await open(store).all()).records[0]?.data;
}

describe('stored records', () => {
  it.each(RELEASED)('of the kind $kind, format $record.format, still open whole', async (released) => {
    const results = await Promise.all(declared.map((declaration) => opened(declaration, released)));
    const index = results.findIndex((data) => data !== undefined);
    expect(index).toBeGreaterThanOrEqual(0);
    // A migration changes a record on purpose, and has tests of its own.
    if (declared[index].format === released.record.format) {
      expect({ data: results[index] }).toMatchObject({ data: released.record.data });
    }
  });

  it.each(declared)('of the kind $kind have a sample in the present format', async (declaration) => {
    const present = RELEASED.filter(({ record }) => record.format === declaration.format);
    const results = await Promise.all(present.map((released) => opened(declaration, released)));
    expect(results.filter((data) => data !== undefined)).not.toEqual([]);
  });
});
