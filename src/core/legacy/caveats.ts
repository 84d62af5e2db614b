import type { Warning } from '../errors.js';
import { formatIds, span } from '../protocol/ranges.js';
import { MAX_INLINE_METADATA } from '../templates/parts/collection.js';
import { metadataBytesOf } from './batch.js';
import type { Token } from './collection.js';

/** Past this, a transaction comes near the size of request that a node takes by default. */
const METADATA_PER_TRANSACTION = 400_000;

/** A time before March 1973, which is what seconds look like when they are read as milliseconds. */
const LIKELY_SECONDS = 100_000_000_000n;

interface Plan {
  readonly now: bigint;
  readonly creates: boolean;
  /** One for each badge and distinct address. */
  readonly owed: number;
  readonly mints: number;
  /** How many mints a real block would hold. */
  readonly fit: number;
  readonly deferred: number;
  readonly unmapped: number;
}

/** What a person should know before deploying a migration. */
export function caveatsOf(tokens: readonly Token[], plan: Plan): Warning[] {
  const caveats: Warning[] = [];
  const note = (applies: boolean, code: string, message: string): void => {
    if (applies) caveats.push({ code, message });
  };
  const noteTokens = (code: string, has: (token: Token) => boolean, message: string): void => {
    const ids = tokens.filter(has).flatMap(({ id }) => span(id));
    note(ids.length > 0, code, `${message} Token ids: ${formatIds(ids).replace(/^(.{300}).+/, '$1…')}.`);
  };
  const endOf = ({ ownershipTimes }: Token): bigint => ownershipTimes[0]?.end ?? 0n;
  const again = 'After deploying, call legacy_migrate again with the collectionId';
  const merged = tokens.reduce((sum, { badge }) => sum + new Set(badge.recipients).size, -plan.owed - plan.unmapped);
  const metadataBytes = metadataBytesOf(tokens);

  note(
    plan.unmapped > 0,
    'recipients_unmapped',
    `${plan.unmapped} of the badges' recipients have no address, and are listed under unmapped. Room is kept for them. ${again} and their addresses.`,
  );
  note(
    plan.deferred > 0,
    'recipients_deferred',
    `${plan.deferred} of the mints did not fit in this transaction. ${again} to issue them.`,
  );
  note(
    merged > 0,
    'recipients_merged',
    `${merged} of the recipients share an address with another recipient of the same badge. That address gets one.`,
  );
  note(
    plan.mints > plan.fit,
    'large_transaction',
    `${plan.mints} mints may not fit in a real block. Outside the sandbox, leave out limit, and the draft holds only the ${plan.fit} that fit. ${again}.`,
  );
  note(
    plan.creates && metadataBytes > METADATA_PER_TRANSACTION,
    'large_metadata',
    `The metadata comes to ${metadataBytes} bytes, which a real node may refuse. If it does, make several collections.`,
  );
  noteTokens(
    'badges_expired',
    (token) => endOf(token) < plan.now,
    'Some badges have expired. They are issued for their original dates, so nobody holds them today.',
  );
  noteTokens(
    'dates_in_seconds',
    (token) => endOf(token) < LIKELY_SECONDS,
    'Some dates lie before 1974, so they may be seconds. They were kept as milliseconds; correct them in the file if so.',
  );
  noteTokens(
    'metadata_too_long',
    ({ metadata }) => metadata.length > MAX_INLINE_METADATA,
    `Some metadata is longer than the ${MAX_INLINE_METADATA} characters that the site shows. It is kept whole on the chain.`,
  );
  return caveats;
}
