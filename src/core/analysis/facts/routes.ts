/** Collection approvals with their lists resolved: who can mint, deposit, withdraw, transfer or seize. */
import {
  complement,
  hasMember,
  intersectSets,
  isEmptySet,
  type MemberSet,
  NO_ONE,
  only,
  resolveList,
} from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import type { StateReader } from '../../ledger/tables.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import type { ApprovalCriteria, CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';

export type RouteKind = 'mint' | 'deposit' | 'withdrawal' | 'transfer';

export interface Route {
  readonly approval: CollectionApproval;
  readonly criteria: ApprovalCriteria | undefined;
  /** Its place in `collectionApprovals`. */
  readonly index: number;
  readonly kind: RouteKind;
  readonly from: MemberSet;
  readonly to: MemberSet;
  /** Who may initiate, given the `require…EqualsInitiatedBy` flags too. */
  readonly by: MemberSet;
}

/** A stored list that the state lacks admits no one. */
export function routesOf(collection: TokenCollection, state: StateReader): Route[] {
  const backing = backingOf(collection)?.address;
  const members = (listId: string): MemberSet => resolveList(listId, state) ?? NO_ONE;
  return collection.collectionApprovals.map((approval, index) => {
    const { approvalCriteria: criteria } = approval;
    const [from, to] = [members(approval.fromListId), members(approval.toListId)];
    let by = members(approval.initiatedByListId);
    if (criteria?.requireFromEqualsInitiatedBy) by = intersectSets(by, from);
    if (criteria?.requireToEqualsInitiatedBy) by = intersectSets(by, to);
    let kind: RouteKind = isOnly(from, MINT) ? 'mint' : 'transfer';
    if (backing && criteria?.allowBackedMinting) kind = isOnly(from, backing) ? 'deposit' : 'withdrawal';
    return { approval, criteria, index, kind, from, to, by };
  });
}

/** Whether a set takes in addresses that nobody has named, so that anyone can make one. */
export const isOpen = ({ whitelist }: MemberSet): boolean => !whitelist;

export function isOnly(set: MemberSet, member: string): boolean {
  return set.whitelist && set.addresses.size === 1 && hasMember(set, member);
}

export function coversSet(outer: MemberSet, inner: MemberSet): boolean {
  return outer === inner || isEmptySet(intersectSets(inner, complement(outer)));
}

export function without(set: MemberSet, ...members: readonly string[]): MemberSet {
  return intersectSets(set, complement(only(...members)));
}

/** Whether it brings tokens into being. */
export const issues = ({ kind }: Route): boolean => kind === 'mint' || kind === 'deposit';

/** Whether its tokens can only go where nobody can use them, as receipts and returned tokens do. */
export const burns = ({ to }: Route): boolean => isOnly(to, BURN_ADDRESS);

/** Whether someone can use it to move tokens that are not their own, with no say for the holder. */
export function seizes(route: Route): boolean {
  const { criteria, from, by } = route;
  if (issues(route) || !criteria?.overridesFromOutgoingApprovals || criteria.requireFromEqualsInitiatedBy) return false;
  if (isEmptySet(from) || isEmptySet(by)) return false;
  const [initiator = ''] = by.addresses;
  return !(isOnly(by, initiator) && isOnly(from, initiator));
}

/** A seizure that says what it is for: named addresses take tokens for themselves, under a name that says recovery. */
export function isRecovery(route: Route): boolean {
  const { approval, by, to, kind } = route;
  const toThemselves = kind === 'withdrawal' || coversSet(by, to);
  return seizes(route) && !isOpen(by) && toThemselves && /recover|emergency/i.test(approval.approvalId);
}
