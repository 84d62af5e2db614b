/**
 * What the outbox stores for one account on one chain.
 *
 * The book holds the one transaction in flight, with its bytes, and the tally of what was spent, so one write
 * records both. A send that is over moves to a record of its own, under its idempotency key, for good.
 */
import { z } from 'zod';
import type { Receipt, Trail } from '../chain/chain.js';
import type { Coin } from '../protocol/schema/index.js';
import { defineRecords, type Records } from '../store/records.js';
import type { Store } from '../store/store.js';
import { addToTally, StoredCoins, spentSince, Tally, Whole } from './tally.js';

const RECENT_SENDS = 30;

const Heading = z.object({
  idempotencyKey: z.string(),
  txHash: z.string(),
  summary: z.string(),
  labels: z.record(z.string(), z.string()),
  time: Whole,
});

const Send = Heading.extend({
  /** The fingerprint of the caller's arguments. */
  request: z.string(),
  sequence: Whole,
  signedAtHeight: Whole,
  timeoutHeight: Whole,
  /** Absent until it is found in a block. */
  outcome: z
    .object({
      error: z.object({ code: z.number(), codespace: z.string(), message: z.string() }).optional(),
      collectionId: z.string().optional(),
      storeId: z.string().optional(),
    })
    .optional(),
});
export type Send = z.infer<typeof Send>;

const Flight = z.object({ send: Send, bytes: z.base64(), spends: StoredCoins, fees: StoredCoins });
export type Flight = z.infer<typeof Flight>;

const Status = z.enum(['confirmed', 'pending', 'failed']);
type Status = z.infer<typeof Status>;

const Book = z.object({ flight: Flight.optional(), recent: z.array(Heading.extend({ status: Status })), tally: Tally });
export type Book = z.infer<typeof Book>;

const books = defineRecords({ kind: 'outbox', format: 1, schema: Book });
const sends = defineRecords({ kind: 'sends', format: 1, schema: Send });

export function statusOf({ outcome }: Pick<Send, 'outcome'>): Status {
  if (!outcome) return 'pending';
  return outcome.error ? 'failed' : 'confirmed';
}

export function outcomeOf({ error, collectionId, storeId }: Receipt): Send['outcome'] {
  return { ...(error && { error }), ...(collectionId && { collectionId }), ...(storeId && { storeId }) };
}

/**
 * Every method that writes must be called within `inTurn`. A process that is suspended loses its turn without knowing,
 * so each also checks that the book is as that process left it.
 */
export class AccountBook {
  readonly #address: string;
  readonly #books: Records<Book>;
  readonly #sends: Records<Send>;

  constructor(store: Store, scope: string, address: string) {
    this.#address = address;
    this.#books = books(store, scope);
    this.#sends = sends(store, scope, address);
  }

  /** The account's queue, across processes. */
  inTurn<T>(waitMs: number, work: () => Promise<T>): Promise<T> {
    return this.#books.withLock(this.#address, work, { waitMs });
  }

  async read(): Promise<Book> {
    return (await this.#books.get(this.#address)) ?? { recent: [], tally: [] };
  }

  /** The book is read first because a send leaves it only after its own record is written. */
  async find(idempotencyKey: string): Promise<{ send: Send; inFlight: boolean } | undefined> {
    const { flight } = await this.read();
    const over = await this.#sends.get(idempotencyKey);
    if (over) return { send: over, inFlight: false };
    return flight?.send.idempotencyKey === idempotencyKey ? { send: flight.send, inFlight: true } : undefined;
  }

  /** What counts against a daily cap: the transaction in flight does, however old. */
  async spentSince(time: bigint): Promise<Coin[]> {
    const { tally, flight } = await this.read();
    return spentSince(tally, time, flight ? [...flight.spends, ...flight.fees] : []);
  }

  /** False, and nothing is written, where another transaction is in flight or the key has one. */
  async launch(flight: Flight): Promise<boolean> {
    const book = await this.read();
    if (book.flight || (await this.#sends.get(flight.send.idempotencyKey))) return false;
    await this.#books.put(this.#address, { ...book, flight });
    return true;
  }

  /** For a transaction that can never land. Its key is free again, and it has spent nothing. */
  async abandon({ send }: Flight): Promise<void> {
    const book = await this.read();
    if (book.flight?.send.txHash === send.txHash) await this.#books.put(this.#address, { ...book, flight: undefined });
  }

  /** Ends the flight. With no receipt its outcome stays unknown, and it counts as spent. */
  async land(flight: Flight, receipt: Receipt | undefined, time: bigint): Promise<Send> {
    const send = { ...flight.send, outcome: receipt && outcomeOf(receipt) };
    const { flight: current, recent, tally } = await this.read();
    if (current?.send.txHash !== send.txHash) return send;
    await this.#sends.put(send.idempotencyKey, send);
    await this.#books.put(this.#address, {
      recent: [{ ...Heading.parse(send), status: statusOf(send) }, ...recent].slice(0, RECENT_SENDS),
      tally: addToTally(tally, time, receipt?.error ? flight.fees : [...flight.spends, ...flight.fees]),
    });
    return send;
  }

  trailOf({ txHash, sequence, signedAtHeight, timeoutHeight }: Send): Trail {
    return {
      txHash,
      address: this.#address,
      sequence: BigInt(sequence),
      signedAtHeight: BigInt(signedAtHeight),
      timeoutHeight: BigInt(timeoutHeight),
    };
  }
}
