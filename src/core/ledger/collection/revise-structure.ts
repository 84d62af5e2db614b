/** The second half of an update: paths, permissions, and the rules on the result. */
import { MINT, wrapperAddress } from '../../protocol/addresses.js';
import { FULL } from '../../protocol/ranges.js';
import type {
  AliasPath,
  CollectionApprovalPermission,
  CollectionPermissions,
  TokenCollection,
} from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { CODES, type Code } from '../codes.js';
import { approvesAutomatically, checkAllTimes } from '../holders.js';
import { backingOf } from '../paths.js';
import { checkNotWeakened, permitAction } from '../permissions/enforce.js';
import type { Place } from '../refusals.js';
import { sameValue } from '../same-value.js';
import { checkPermissionLists } from '../validate/list-ids.js';
import { COLLECTION_PERMISSIONS } from '../validate/permissions.js';
import { checkResultingApprovals } from './approval-rules.js';
import type { Revision } from './revision.js';
import { NO_PERMISSIONS, permissionsPlace } from './update.js';

/** What the chain puts first in a backed collection, so that its tokens can come from deposits alone. */
const MINT_PROHIBITION: CollectionApprovalPermission = {
  fromListId: MINT,
  toListId: 'All',
  initiatedByListId: 'All',
  transferTimes: FULL,
  tokenIds: FULL,
  ownershipTimes: FULL,
  approvalId: 'All',
  permanentlyPermittedTimes: [],
  permanentlyForbiddenTimes: FULL,
};

const PATH_LISTS = [
  ['cosmosCoinWrapperPathsToAdd', 'canAddMoreCosmosCoinWrapperPaths', 'adding wrapper paths'],
  ['aliasPathsToAdd', 'canAddMoreAliasPaths', 'adding alias paths'],
] as const;

export function reviseStructure(revision: Revision, collection: TokenCollection): TokenCollection {
  const { update, before, judge, root } = revision;
  for (const [field, name, action] of PATH_LISTS) {
    const permissions = before.collectionPermissions?.[name] ?? [];
    if (update[field].length > 0) permitAction(judge, [name, permissions], action, root.at(field));
  }
  if (update.invariants && !update.creates) {
    const message = 'Invariants are fixed when a collection is created.';
    root.at('invariants').fault(CODES.invariantsFixed, message, 'Leave the field out; even an empty one is refused.');
  }
  checkPathNames(revision);
  const wrappers = update.cosmosCoinWrapperPathsToAdd.map((path) => ({ ...path, address: wrapperAddress(path.denom) }));
  const revised = {
    ...collection,
    cosmosCoinWrapperPaths: [...before.cosmosCoinWrapperPaths, ...wrappers],
    aliasPaths: [...before.aliasPaths, ...update.aliasPathsToAdd],
    collectionPermissions: withMintProhibition(revisePermissions(revision), collection),
  };
  checkResultingApprovals(revision, revised);
  if (update.creates && wrappers.length > 0) checkWrapperRecord(revised, root.at('defaultBalances'));
  return revised;
}

/** Denoms and symbols are unique within a collection. */
function checkPathNames({ update, before, root }: Revision): void {
  const taken = (name: string, what: string, code: Code, place: Place): void =>
    place.fault(code, `The collection already has a path with the ${what} ${quote(name)}.`, `Choose another ${what}.`);
  const denomsOf = (paths: readonly AliasPath[]): Set<string> => new Set(paths.map(({ denom }) => denom));
  const [wrappers, aliases] = [denomsOf(before.cosmosCoinWrapperPaths), denomsOf(before.aliasPaths)];
  const added = PATH_LISTS.flatMap(([field]) =>
    update[field].map((path, index) => ({ path, place: root.at(field, index), wraps: field !== 'aliasPathsToAdd' })),
  );
  for (const { path, place, wraps } of added) {
    const [own, other] = wraps ? [wrappers, aliases] : [aliases, wrappers];
    const repeated = wraps ? CODES.wrapperDenomTaken : CODES.aliasDenomTaken;
    if (own.has(path.denom)) taken(path.denom, 'denom', repeated, place.at('denom'));
    else if (other.has(path.denom)) taken(path.denom, 'denom', CODES.aliasIsWrapper, place.at('denom'));
  }
  const symbols = new Set(
    [...before.cosmosCoinWrapperPaths, ...before.aliasPaths].flatMap((path) =>
      [path, ...path.denomUnits].map(({ symbol }) => symbol),
    ),
  );
  const claim = (symbol: string, code: Code, place: Place): void => {
    if (symbol && symbols.has(symbol)) taken(symbol, 'symbol', code, place.at('symbol'));
    symbols.add(symbol);
  };
  for (const { path, place } of added) {
    claim(path.symbol, CODES.symbolTaken, place);
    for (const [index, { symbol }] of path.denomUnits.entries()) {
      claim(symbol, CODES.unitSymbolTaken, place.at('denomUnits', index));
    }
  }
}

function revisePermissions({ update, before, judge, state, root }: Revision): CollectionPermissions {
  const old = before.collectionPermissions ?? NO_PERMISSIONS;
  if (!update.updateCollectionPermissions) return old;
  const { ownPermission, collectionPermissions: given = NO_PERMISSIONS } = update;
  const revised = ownPermission ? { ...old, [ownPermission]: given[ownPermission] } : given;
  for (const name of COLLECTION_PERMISSIONS) {
    const isGiven = !ownPermission || name === ownPermission;
    const place = isGiven ? permissionsPlace(update, root).at(name) : root;
    checkPermissionLists(given[name], state, place);
    checkNotWeakened(judge, [name, old[name]], revised[name], place);
  }
  return revised;
}

function withMintProhibition(permissions: CollectionPermissions, collection: TokenCollection): CollectionPermissions {
  const entries = permissions.canUpdateCollectionApprovals;
  if (!backingOf(collection) || sameValue(entries[0], MINT_PROHIBITION)) return permissions;
  return { ...permissions, canUpdateCollectionApprovals: [MINT_PROHIBITION, ...entries] };
}

/** A wrapper address is given a record at once, made from the defaults, and that record obeys the invariants. */
function checkWrapperRecord({ invariants, defaultBalances: defaults }: TokenCollection, place: Place): void {
  if (!invariants?.noCustomOwnershipTimes || !defaults || approvesAutomatically(defaults)) return;
  for (const list of ['incomingApprovals', 'outgoingApprovals'] as const) {
    for (const [index, { ownershipTimes }] of defaults[list].entries()) {
      checkAllTimes(ownershipTimes, place.at(list, index).at('ownershipTimes'));
    }
  }
}
