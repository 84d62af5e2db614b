/** The record that a collection keeps of each address: its tokens, approvals and permissions. */
import { MINT } from '../protocol/addresses.js';
import { FULL, identicalRanges, type Ranges } from '../protocol/ranges.js';
import { create, type TokenCollection, UserBalanceStore, UserPermissions } from '../protocol/schema/index.js';
import type { Approval } from './approvals.js';
import { CODES } from './codes.js';
import { COSTS } from './effort.js';
import { backingOf } from './paths.js';
import { Place } from './refusals.js';
import type { ApprovalLevel, StateReader } from './tables.js';
import type { Transaction } from './transaction.js';
import { takeVersion } from './versions.js';

/** The holder that stands for the sum ever minted. */
export const TOTAL = 'Total';

export const NO_USER_PERMISSIONS: UserPermissions = create(UserPermissions, {});
export const BLANK_HOLDER: UserBalanceStore = create(UserBalanceStore, { userPermissions: {} });

const AUTO_APPROVE_ALL = {
  autoApproveSelfInitiatedOutgoingTransfers: true,
  autoApproveSelfInitiatedIncomingTransfers: true,
  autoApproveAllIncomingTransfers: true,
} as const;

const BACKING_HOLDER: UserBalanceStore = { ...BLANK_HOLDER, ...AUTO_APPROVE_ALL };

/** An address's record as the chain would show it: the collection's defaults if it has none of its own. */
export function readHolder(state: StateReader, collection: TokenCollection, address: string): UserBalanceStore {
  return ownRecord(state, collection, address) ?? collection.defaultBalances ?? BLANK_HOLDER;
}

/** Whether an address has nothing but the collection's defaults. */
export function isNewHolder(state: StateReader, collection: TokenCollection, address: string): boolean {
  return !ownRecord(state, collection, address);
}

/** Reads a record within a transaction. Each such read of the defaults gives their approvals a new version. */
export function openHolder(tx: Transaction, collection: TokenCollection, address: string): UserBalanceStore {
  const own = ownRecord(tx, collection, address);
  if (own) return own;
  const { collectionId, defaultBalances: defaults = BLANK_HOLDER } = collection;
  tx.effort.spend(COSTS.approval * (defaults.incomingApprovals.length + defaults.outgoingApprovals.length));
  const versioned = <A extends Approval>(approvals: readonly A[], level: ApprovalLevel): A[] =>
    approvals.map((approval) => ({
      ...approval,
      version: takeVersion(tx, { collectionId, level, approver: address }, approval.approvalId),
    }));
  return {
    ...defaults,
    incomingApprovals: versioned(defaults.incomingApprovals, 'incoming'),
    outgoingApprovals: versioned(defaults.outgoingApprovals, 'outgoing'),
  };
}

export function saveHolder(
  tx: Transaction,
  collection: TokenCollection,
  address: string,
  holder: UserBalanceStore,
): void {
  if (address === MINT || address === backingOf(collection)?.address) return;
  if (collection.invariants?.noCustomOwnershipTimes) {
    for (const entries of [holder.incomingApprovals, holder.outgoingApprovals, holder.balances]) {
      for (const { ownershipTimes } of entries) checkAllTimes(ownershipTimes, Place.strict);
    }
  }
  tx.set('holder', [`${collection.collectionId}`, address], holder);
}

export function approvesAutomatically(holder: UserBalanceStore): boolean {
  return Object.keys(AUTO_APPROVE_ALL).every((flag) => holder[flag as keyof typeof AUTO_APPROVE_ALL]);
}

/** An address without a key cannot approve anything, so the chain does it for it. */
export function approveAutomatically(tx: Transaction, collection: TokenCollection, address: string): void {
  const holder = openHolder(tx, collection, address);
  if (!approvesAutomatically(holder)) saveHolder(tx, collection, address, { ...holder, ...AUTO_APPROVE_ALL });
}

/** The rule of the `noCustomOwnershipTimes` invariant. */
export function checkAllTimes(ownershipTimes: Ranges, place: Place): void {
  if (identicalRanges(ownershipTimes, FULL)) return;
  place.fault(
    CODES.invalid,
    'The collection has noCustomOwnershipTimes, so every balance and approval must hold for all of time.',
    'Set ownershipTimes to the one range from 1 to 18446744073709551615.',
  );
}

function ownRecord(state: StateReader, collection: TokenCollection, address: string): UserBalanceStore | undefined {
  if (address === MINT) return BLANK_HOLDER;
  if (address === backingOf(collection)?.address) return BACKING_HOLDER;
  const record = state.get('holder', [`${collection.collectionId}`, address]);
  return address === TOTAL ? (record ?? BLANK_HOLDER) : record;
}
