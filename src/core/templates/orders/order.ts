/** An order is a user's approval that trades tokens for coins with whoever comes to use it. */
import type { Context } from '../../context.js';
import type { Approval } from '../../ledger/approvals.js';
import { type Balances, balanceOf } from '../../protocol/balances.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import { FULL, type Ranges, span } from '../../protocol/ranges.js';
import type { CoinTransfer, Init, UserBalanceStore } from '../../protocol/schema/index.js';
import { approval, atMost, fixed } from '../parts/approvals.js';
import { incrementsOf, lotOf, paymentsOf } from '../parts/reading.js';
import type { UserLevel } from '../parts/transfers.js';

export interface Order {
  readonly owner: string;
  /** An outgoing order sells tokens, and an incoming one buys them. */
  readonly level: UserLevel;
  readonly approval: Approval;
  readonly lot: Balances;
}

export interface OrderTerms {
  readonly kind: string;
  readonly owner: string;
  readonly collectionId: bigint;
  readonly level: UserLevel;
  readonly amount: bigint;
  /** Undefined for any one token. */
  readonly tokenIds: Ranges | undefined;
  readonly payments: readonly Init<CoinTransfer>[];
  readonly uses: bigint;
  readonly end: bigint;
}

/** A tally outlives its approval, so an order that reused the id of a filled one would count as filled. */
export function freshId(kind: string, context: Context): string {
  return `${kind}-${Buffer.from(context.randomBytes(8)).toString('hex')}`;
}

export function placeOrder(
  terms: OrderTerms,
  description: string,
  context: Context,
): { message: Msg; approvalId: string } {
  const { owner, collectionId, level, amount, tokenIds, uses } = terms;
  const approvalId = freshId(terms.kind, context);
  const order = approval(approvalId, description, {
    fromListId: 'All',
    toListId: 'All',
    tokenIds: tokenIds ?? FULL,
    transferTimes: span(1n, terms.end),
    approvalCriteria: {
      coinTransfers: terms.payments,
      predeterminedBalances: fixed(balanceOf(amount, tokenIds ?? FULL), { allowOverrideWithAnyValidToken: !tokenIds }),
      maxNumTransfers: atMost(uses, approvalId),
      approvalAmounts: { amountTrackerId: approvalId, resetTimeIntervals: {} },
      autoDeletionOptions: { afterOneUse: uses === 1n, afterOverallMaxNumTransfers: true, allowPurgeIfExpired: true },
    },
  });
  const type = level === 'incoming' ? 'SetIncomingApproval' : 'SetOutgoingApproval';
  return { message: createMessage(type, { creator: owner, collectionId, approval: order }), approvalId };
}

export function ordersOf(owner: string, holder: UserBalanceStore): Order[] {
  const at = (level: UserLevel, approvals: readonly Approval[]): Order[] =>
    approvals.flatMap((approval) => {
      const lot = lotOf(approval);
      const renews = incrementsOf(approval)?.recurringOwnershipTimes?.intervalLength;
      return lot && paymentsOf(approval).length > 0 && !renews ? [{ owner, level, approval, lot: [lot] }] : [];
    });
  return [...at('outgoing', holder.outgoingApprovals), ...at('incoming', holder.incomingApprovals)];
}

/** A swap trades coins both ways, and its token is only the occasion. */
export function isSwap({ level, approval }: Order): boolean {
  return level === 'outgoing' && paymentsOf(approval).some((payment) => payment.overrideFromWithApproverAddress);
}

export function takesAnyToken({ approval }: Order): boolean {
  return incrementsOf(approval)?.allowOverrideWithAnyValidToken === true;
}

export function deletion({ owner, level, approval }: Omit<Order, 'lot'>, collectionId: bigint): Msg {
  const type = level === 'incoming' ? 'DeleteIncomingApproval' : 'DeleteOutgoingApproval';
  return createMessage(type, { creator: owner, collectionId, approvalId: approval.approvalId });
}
