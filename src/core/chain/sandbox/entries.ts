/** How the ledger's rows, sequences and receipts are kept among the sandbox's entries. */
import { z } from 'zod';
import { BadgesmithError } from '../../errors.js';
import { type Row, rowId, TABLES, type Table, type TableKeys, type TableValue } from '../../ledger/tables.js';
import { decode, encode } from '../../protocol/codec/protobuf.js';
import type { Schema } from '../../protocol/schema/define.js';
import type { KnownHoldings, Receipt } from '../chain.js';
import { type Snapshot, suggestReset } from './storage.js';

const HOLDINGS = 'holdings';
const MAX_INDEXED_HOLDINGS = 300;

const HoldingsIndex = z.object({
  keys: z.array(z.union([z.tuple([z.string()]), z.tuple([z.string(), z.string()])])),
  complete: z.boolean(),
});
type HoldingsIndex = z.infer<typeof HoldingsIndex>;

const StoredReceipt = z.object({
  height: z.coerce.bigint(),
  bytes: z.base64().transform((text) => Buffer.from(text, 'base64')),
  error: z.object({ code: z.number(), codespace: z.string(), message: z.string() }).optional(),
  collectionId: z.string().optional(),
  storeId: z.string().optional(),
});

type Entry = [id: string, text: string | undefined];

export function readRow<T extends Table>(
  state: Snapshot,
  table: T,
  key: TableKeys[T],
): Promise<TableValue<T> | undefined> {
  const schema: Schema = TABLES[table];
  return read(state, rowId(table, key), (text) => decode(schema, Buffer.from(text, 'base64')) as TableValue<T>);
}

/** The entries for a transaction's writes, with the index of holdings where it gains a key. */
export async function rowEntries(state: Snapshot, rows: readonly Row[]): Promise<Entry[]> {
  const written = rows.map(({ table, key, value }): Entry => {
    const schema: Schema = TABLES[table];
    return [rowId(table, key), value && Buffer.from(encode(schema, value)).toString('base64')];
  });
  const index = await readIndex(state);
  if (!index.complete) return written;
  const known = new Set(index.keys.map(String));
  const added = rows.filter(({ table, key }) => (table === 'coins' || table === 'holder') && !known.has(String(key)));
  if (added.length === 0) return written;
  const keys = [...index.keys, ...added.map(({ key }) => key)];
  const grown = { keys: keys.slice(0, MAX_INDEXED_HOLDINGS), complete: keys.length <= MAX_INDEXED_HOLDINGS };
  return [...written, [HOLDINGS, JSON.stringify(grown)]];
}

export async function readHoldings(state: Snapshot): Promise<KnownHoldings> {
  const { keys, complete } = await readIndex(state);
  const rows: Row[] = [];
  for (const key of keys) {
    if (key.length === 1) rows.push({ table: 'coins', key, value: await readRow(state, 'coins', key) });
    else rows.push({ table: 'holder', key, value: await readRow(state, 'holder', key) });
  }
  return { rows: rows.filter(({ value }) => value), complete };
}

export async function readSequence(state: Snapshot, address: string): Promise<bigint> {
  return (await read(state, `sequence/${address}`, BigInt)) ?? 0n;
}

export function sequenceEntry(address: string, sequence: bigint): Entry {
  return [`sequence/${address}`, sequence.toString()];
}

export function readReceipt(state: Snapshot, txHash: string): Promise<Receipt | undefined> {
  return read(state, `receipt/${txHash}`, (text) => ({ txHash, ...StoredReceipt.parse(JSON.parse(text)) }));
}

export function receiptEntry({ txHash, height, bytes, ...rest }: Receipt): Entry {
  const stored = { ...rest, height: height.toString(), bytes: Buffer.from(bytes).toString('base64') };
  return [`receipt/${txHash}`, JSON.stringify(stored)];
}

async function readIndex(state: Snapshot): Promise<HoldingsIndex> {
  return (await read(state, HOLDINGS, (text) => HoldingsIndex.parse(JSON.parse(text)))) ?? { keys: [], complete: true };
}

async function read<Value>(state: Snapshot, id: string, parse: (text: string) => Value): Promise<Value | undefined> {
  const text = await state.get(id);
  try {
    return text === undefined ? undefined : parse(text);
  } catch {
    return suggestReset(new BadgesmithError('corrupt_record', `The sandbox's entry ${id} is corrupt.`));
  }
}
