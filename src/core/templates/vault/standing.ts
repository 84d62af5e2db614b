/** Where one address stands in a vault: what it holds, its limits, and what it could take out now. */
import { BadgesmithError } from '../../errors.js';
import { listAdmits } from '../../ledger/address-lists.js';
import { COLLECTION_LEVEL } from '../../ledger/approvals.js';
import { type Limit, limitsOf } from '../../ledger/conditions/limits.js';
import { executeTransaction } from '../../ledger/execute.js';
import { readHolder } from '../../ledger/holders.js';
import type { StateReader } from '../../ledger/tables.js';
import { highestPassing, type Vault, worthOf } from './backed.js';
import { exitsOf, type Move, planWithdrawal } from './plan.js';

export interface Block {
  readonly time: bigint;
  readonly chainId: string;
}

export interface VaultLimit extends Limit {
  readonly approvalId: string;
}

export interface Withdrawable {
  readonly amount: bigint;
  /** Why it is less than the balance. */
  readonly obstacle?: string;
}

export function balanceIn(state: StateReader, vault: Vault, address: string): bigint {
  return worthOf(vault, readHolder(state, vault.collection, address).balances);
}

/** The limits on an address's withdrawals. Those on its own approvals, which hold across all ways out, come first. */
export function limitsFor(state: StateReader, vault: Vault, now: bigint, address: string): VaultLimit[] {
  const { collection, backing } = vault;
  const holder = readHolder(state, collection, address);
  const binding = holder.autoApproveSelfInitiatedOutgoingTransfers ? [] : holder.outgoingApprovals;
  const own = binding.filter(
    ({ toListId, initiatedByListId }) =>
      listAdmits(toListId, backing, state) && listAdmits(initiatedByListId, address, state),
  );
  const { plain, toPayee } = exitsOf(state, vault, address);
  const uses = [
    ...own.map((approval) => ({ approval, level: 'outgoing' as const, approver: address })),
    ...[plain, ...toPayee.values()].flat().map((approval) => ({ approval, ...COLLECTION_LEVEL })),
  ];
  return uses.flatMap((use) =>
    limitsOf({ ...use, state, collection, now, from: address, to: backing, initiator: address }).map((limit) => ({
      ...limit,
      approvalId: use.approval.approvalId,
    })),
  );
}

/** The most that one withdrawal could take. It is found by trying withdrawals, so no rule can be overlooked. */
export function withdrawableBy(state: StateReader, vault: Vault, block: Block, address: string): Withdrawable {
  const { coins } = vault.unit;
  const balance = balanceIn(state, vault, address);
  const { plain, toPayee } = exitsOf(state, vault, address);
  const recipients = plain.length > 0 || toPayee.size === 0 ? [address, ...toPayee.keys()] : [...toPayee.keys()];
  let amount = 0n;
  for (const to of recipients) {
    const passes = (units: bigint): boolean =>
      obstacleTo(state, vault, block, { signer: address, amount: units * coins, to }) === undefined;
    if (amount < balance && passes(amount / coins + 1n)) amount = coins * highestPassing(balance / coins, passes);
  }
  if (amount === balance) return { amount };
  return {
    amount,
    obstacle: obstacleTo(state, vault, block, { signer: address, amount: amount + coins, to: recipients[0] }),
  };
}

function obstacleTo(state: StateReader, vault: Vault, block: Block, move: Move): string | undefined {
  try {
    const result = executeTransaction(state, block, planWithdrawal(state, vault, move));
    if (result.outcome === 'success') return undefined;
    return result.outcome === 'failure' ? result.refusal.message : `It cannot be decided offline. ${result.reason}`;
  } catch (error) {
    if (error instanceof BadgesmithError) return error.message;
    throw error;
  }
}
