import type { Approver } from '../../ledger/approvals.js';
import type { StateReader } from '../../ledger/tables.js';
import { formatBalances, formatTokenIds, PLAIN_TOKENS, tokenUnit } from '../../ledger/units.js';
import { type Balances, balanceOf } from '../../protocol/balances.js';
import type { NetworkName } from '../../protocol/networks.js';
import { coversRanges, intersectRanges, type Ranges } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';

/** What an explanation may know, and how much it may say. */
export interface Scene {
  /** The network's state, with whatever earlier messages of the transaction make. */
  readonly state: StateReader;
  readonly now: bigint;
  readonly network: NetworkName;
  /** The characters left for describing rules, which all messages share. */
  readonly room: { left: number };
  /** Describes this approval alone. */
  readonly approvalId: string | undefined;
}

/** A scene within one collection. */
export interface Setting extends Scene {
  readonly collection: TokenCollection;
  /** `live` has tallies on the network. Of an `unknown` collection there is only what a message says. */
  readonly standing: 'live' | 'planned' | 'unknown';
}

/** A setting within one list of approvals. The approver of a holder's default approvals is empty. */
export interface Level extends Setting, Approver {}

/** A multiple of some balances, in display units. Entries are not added up, which could take without end. */
export function balancesText(balances: Balances, { collection }: Setting, factor = 1n): string {
  return formatBalances(
    balances.map((entry) => ({ ...entry, amount: entry.amount * factor })),
    collection,
  );
}

/** An amount of each of some ids. */
export function amountText(amount: bigint, tokenIds: Ranges, setting: Setting): string {
  return balancesText(balanceOf(amount, existingIds(tokenIds, setting)), setting);
}

/** What a rule over some ids moves: "USDC", "tokens" or "tokens 2-5". */
export function goodsText(tokenIds: Ranges, setting: Setting): string {
  const ids = existingIds(tokenIds, setting);
  const { validTokenIds } = setting.collection;
  const unit = tokenUnit(setting.collection, ids);
  const isAll = validTokenIds.length > 0 && coversRanges(ids, validTokenIds);
  if (isAll) return unit.symbol;
  return unit === PLAIN_TOKENS ? formatTokenIds(ids) : `${unit.symbol} (${formatTokenIds(ids)})`;
}

/** Rules commonly cover every possible id, though few exist. */
function existingIds(tokenIds: Ranges, { collection }: Setting): Ranges {
  const existing = intersectRanges(tokenIds, collection.validTokenIds);
  return existing.length > 0 ? existing : tokenIds;
}
