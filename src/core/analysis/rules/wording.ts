/** Phrases that several rules share. */
import type { MemberSet } from '../../ledger/address-lists.js';
import { doesReset } from '../../ledger/trackers.js';
import { formatSome, formatTokens, tokenUnit } from '../../ledger/units.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { formatPeriod, formatTime } from '../../protocol/time.js';
import { type Cap, isAmountCap } from '../facts/terms.js';

export const LOCK_APPROVALS =
  'Make the first entry of canUpdateCollectionApprovals forbid, for all time, approvalId "All" with all three lists "All" and every range full.';

export function tokens(amount: bigint, collection: TokenCollection): string {
  return formatTokens(amount, tokenUnit(collection));
}

/** "100 USDC a day", or "3 transfers in all". */
export function capText(cap: Cap, collection: TokenCollection): string {
  const size = isAmountCap(cap) ? tokens(cap.limit, collection) : `${cap.limit} transfer${cap.limit === 1n ? '' : 's'}`;
  return `${size} ${doesReset(cap.schedule) ? formatPeriod(cap.schedule.intervalLength) : 'in all'}`;
}

export function whoText({ whitelist, addresses }: MemberSet): string {
  return whitelist ? formatSome([...addresses], String) : 'anyone';
}

/** Nothing for a power that is there now. */
export function whenText(at: bigint, now: bigint): string {
  return at > now ? ` from ${formatTime(at)}, when the lock ends` : '';
}
