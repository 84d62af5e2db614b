/** What permissions leave open. The first entry that covers a change decides it, so entries are never read alone. */
import { complement, type MemberSet, only, splitNegation } from '../../ledger/address-lists.js';
import { NO_PERMISSIONS } from '../../ledger/collection/update.js';
import { Effort } from '../../ledger/effort.js';
import { backingOf } from '../../ledger/paths.js';
import { firstMatches, idRegion, POINT, type Region } from '../../ledger/permissions/regions.js';
import { type Permission, patternRegion, rulesOf } from '../../ledger/permissions/rules.js';
import { Undecidable } from '../../ledger/refusals.js';
import { EMPTY_STATE } from '../../ledger/tables.js';
import { formatTimes, formatTokenIds } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import { coversRanges, FULL, rangesOverlap, span, subtractRanges } from '../../protocol/ranges.js';
import { LAST_DATE } from '../../protocol/time.js';
import { listOf, quote } from '../../text/quote.js';
import { approvalOpenings } from '../facts/powers.js';
import type { Power } from './explanation.js';
import { listParty } from './parties.js';
import { isEverything, plural, present } from './phrases.js';
import { POWERS, type PowerEntry } from './power-list.js';
import type { Setting } from './scene.js';

const MAX_ENTRIES = 6;

export function powersOf(setting: Setting): Power[] {
  const permissions = setting.collection.collectionPermissions ?? NO_PERMISSIONS;
  return POWERS.map((entry) => {
    const { state, details } = lockOf(permissions[entry.name], regionOf(entry, setting), setting);
    return { ...entry, state, details: state === 'locked' ? [] : [...consequencesOf(entry, setting), ...details] };
  });
}

const EVERY_RANGE = { tokenIds: FULL, transferTimes: FULL, ownershipTimes: FULL };

export const EVERY_APPROVAL: Region = patternRegion(
  { initiatedByListId: 'All', approvalId: 'All', ...EVERY_RANGE },
  EMPTY_STATE,
);

/** What the manager could do, now or later, by writing new approvals. */
export interface Reach {
  readonly mint: boolean;
  readonly seize: boolean;
  /** Change how holders' tokens move. */
  readonly rewrite: boolean;
}

export function reachOf(setting: Setting): Reach {
  const { collection, now, state } = setting;
  const entries = collection.collectionPermissions?.canUpdateCollectionApprovals ?? [];
  // Entries that are too tangled to follow lock nothing that anyone could rely on.
  const isTangled = Boolean(collection.manager) && !decidersOf(entries, EVERY_APPROVAL, setting);
  const isOpen = (from: MemberSet): boolean =>
    isTangled || approvalOpenings(collection, { from }, now, state).length > 0;
  const rewrite = isOpen(complement(only(MINT)));
  return {
    mint: !backingOf(collection) && isOpen(only(MINT)),
    seize: rewrite && !collection.invariants?.noForcefulPostMintTransfers,
    rewrite,
  };
}

/** How far some entries lock a region, from now on. */
export function lockOf(
  entries: readonly Permission[],
  region: Region,
  setting: Setting,
): Pick<Power, 'state' | 'details'> {
  const future = span(setting.now, LAST_DATE);
  const deciders = decidersOf(entries, region, setting);
  if (!deciders) return { state: 'partly', details: [`Its ${entries.length} entries are too tangled to work out.`] };
  const everywhere = (times: keyof Permission): boolean =>
    deciders.every((entry) => coversRanges(entry?.[times] ?? [], future));
  if (everywhere('permanentlyForbiddenTimes')) return { state: 'locked', details: [] };
  if (everywhere('permanentlyPermittedTimes')) return { state: 'guaranteed', details: [] };
  const locks = (entry: Permission): boolean => rangesOverlap(entry.permanentlyForbiddenTimes, future);
  const deciding = new Set(deciders);
  const inForce = entries.filter((entry) => deciding.has(entry));
  const details = present([
    ...inForce.slice(0, MAX_ENTRIES).flatMap((entry) => entryText(entry, setting)),
    inForce.length > MAX_ENTRIES && `It has ${plural(inForce.length - MAX_ENTRIES, 'more entry', 'more entries')}.`,
    entries.some((entry) => locks(entry) && !deciding.has(entry)) &&
      'It has a lock with no effect: an earlier entry comes first, or it covers nothing that could change.',
  ]);
  return { state: inForce.some(locks) ? 'partly' : 'open', details };
}

/** Entries that were too tangled once are not tried again, since finding that out is what takes long. */
const tangled = new WeakSet<readonly Permission[]>();

/** The entries that decide some part of a region, with undefined for a part that none covers. */
function decidersOf(
  entries: readonly Permission[],
  region: Region,
  { state }: Setting,
): (Permission | undefined)[] | undefined {
  if (tangled.has(entries)) return undefined;
  const rules = rulesOf(entries, state).map((rule, index) => ({ ...rule, permission: entries[index] }));
  const deciders = new Set<Permission | undefined>();
  try {
    for (const { entry } of firstMatches(region, rules, new Effort())) deciders.add(entry?.permission);
    return [...deciders];
  } catch (stop) {
    if (!(stop instanceof Undecidable)) throw stop;
    tangled.add(entries);
    return undefined;
  }
}

function regionOf({ name }: PowerEntry, setting: Setting): Region {
  const { validTokenIds } = setting.collection;
  if (name === 'canUpdateCollectionApprovals') return EVERY_APPROVAL;
  if (name === 'canUpdateValidTokenIds') return idRegion(subtractRanges(FULL, validTokenIds));
  return name === 'canUpdateTokenMetadata' ? idRegion(validTokenIds.length > 0 ? validTokenIds : FULL) : POINT;
}

function entryText(entry: Permission, setting: Setting): string[] {
  const scope = scopeOf(entry, setting);
  const { permanentlyForbiddenTimes: forbidden, permanentlyPermittedTimes: permitted } = entry;
  return present([
    forbidden.length > 0 && `Locked${scope} ${formatTimes(forbidden)}.`,
    permitted.length > 0 && `Can never be locked${scope} ${formatTimes(permitted)}.`,
  ]);
}

function scopeOf(entry: Permission, setting: Setting): string {
  if (!('tokenIds' in entry)) return '';
  const ids = !isEverything(entry.tokenIds) && `for ${formatTokenIds(entry.tokenIds)}`;
  if (!('approvalId' in entry)) return ids ? ` ${ids},` : '';
  const party = (lead: string, listId = 'All'): string | false =>
    listId !== 'All' && `${lead} ${listParty(listId, lead === 'from' ? 'sender' : 'other', setting).name}`;
  const { negated, name } = splitNegation(entry.approvalId);
  const narrowings = present([
    entry.approvalId !== 'All' && `${negated ? 'other than' : 'named'} ${quote(name)}`,
    party('from', entry.fromListId),
    party('to', entry.toListId),
    party('signed by', entry.initiatedByListId),
    ids,
    !isEverything(entry.transferTimes) && `for transfers ${formatTimes(entry.transferTimes)}`,
    !isEverything(entry.ownershipTimes) && `for ownership ${formatTimes(entry.ownershipTimes)}`,
  ]);
  return narrowings.length > 0 ? ` for rules ${narrowings.join(', ')},` : '';
}

function consequencesOf({ name }: PowerEntry, setting: Setting): string[] {
  const { collection, standing } = setting;
  const isBacked = backingOf(collection) !== undefined;
  if (standing === 'unknown') return [];
  if (name === 'canArchiveCollection' && isBacked) return ['While it is frozen, nobody can withdraw.'];
  if (name === 'canDeleteCollection' && isBacked) return ['Before chain release v35, that strands the deposits.'];
  if (name !== 'canUpdateCollectionApprovals') return [];
  const { mint, seize, rewrite } = reachOf(setting);
  const risks = present([
    mint && (collection.invariants?.maxSupplyPerId ? 'mint up to the supply cap' : 'mint without limit'),
    mint && 'pay out whatever the escrow holds',
    rewrite && 'add rules that get round any limit or price',
    seize && "seize holders' tokens",
  ]);
  return risks.length > 0 ? [`That is enough to ${listOf(risks)}.`] : [];
}
