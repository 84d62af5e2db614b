/** The one path to a signature. What does the work loads on first use. */
import type { ChainError, GasEstimate } from '../chain/chain.js';
import type { Context } from '../context.js';
import type { Warning } from '../errors.js';
import type { Msg } from '../protocol/messages.js';
import type { Coin } from '../protocol/schema/index.js';
import type { SigningKey } from './keys.js';
import type { Rehearsal, Terms } from './rehearsal.js';

export type { Rehearsal, Terms };

export interface Order {
  /** Good for one transaction of the signing account, on this chain. */
  readonly idempotencyKey: string;
  /** The caller's arguments. The same key with others is refused with `idempotency_conflict`. */
  readonly request: unknown;
  /** What the send is for, in a few words. Other people's text in it must be quoted. */
  readonly summary: string;
  /** For finding it among the recent sends. */
  readonly labels?: Readonly<Record<string, string>>;
  /** Called in the account's queue, and only when the key has no transaction. */
  messages(): Promise<readonly Msg[]>;
  /** The configured key by default. Another, such as a burner's, is not subject to the guard. */
  readonly key?: SigningKey;
  /** In place of the estimate. */
  readonly gas?: bigint;
  readonly fee?: Coin;
  /** The wall-clock time at which to stop waiting for a block, if sooner than the call's deadline. */
  readonly waitUntil?: number;
}

export interface Sent {
  /** `pending` may yet land: the same order again follows it up. `failed` is in a block, and final. */
  readonly status: 'confirmed' | 'pending' | 'failed';
  readonly txHash: string;
  /** Whether an earlier call signed it. */
  readonly repeated: boolean;
  readonly collectionId?: string;
  readonly storeId?: string;
  readonly error?: ChainError;
}

export interface RecentSend extends Pick<Sent, 'status' | 'txHash'> {
  readonly idempotencyKey: string;
  readonly summary: string;
  readonly labels: Readonly<Record<string, string>>;
  /** When it was signed, by the chain's clock. */
  readonly time: bigint;
}

/**
 * Signs and sends an order at most once, however often and from however many processes it is given.
 * A transaction that would be refused is never signed: that throws, and the key stays unused.
 */
export async function sendOnce(context: Context, order: Order): Promise<Sent> {
  return (await import('./dispatch.js')).dispatch(context, order);
}

/** Judges messages as `sendOnce` would, and throws as it would, but asks nobody and writes nothing. */
export async function rehearse(context: Context, messages: readonly Msg[], terms: Terms = {}): Promise<Rehearsal> {
  return (await import('./rehearsal.js')).dryRun(context, messages, terms);
}

/** The latest sends of an address that carry all these labels, newest first. */
export async function recentSends(
  context: Context,
  address: string,
  labels: Readonly<Record<string, string>> = {},
): Promise<RecentSend[]> {
  return (await import('./history.js')).listSends(context, address, labels);
}

/** A warning if the address cannot pay the fees of a few more transactions. */
export async function gasShortage(context: Context, address: string): Promise<Warning | undefined> {
  if (context.settings.network === 'sandbox') return undefined;
  return (await import('./fees.js')).shortageOf(context, address);
}

/** A node's own simulation: the gas used, or its refusal. Undefined in the sandbox, and for a signer with no account. */
export async function nodeVerdict(context: Context, messages: readonly Msg[]): Promise<GasEstimate | undefined> {
  if (context.settings.network === 'sandbox') return undefined;
  return (await import('./fees.js')).verdictOn(context, messages);
}

/** Whether the outbox holds a transaction of this account under the key, pending or over. */
export async function isKeyUsed(context: Context, address: string, idempotencyKey: string): Promise<boolean> {
  return (await import('./history.js')).hasSend(context, address, idempotencyKey);
}
