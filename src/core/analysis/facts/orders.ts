/** The approvals that holders set for themselves: listings, bids, allowances and the like. */
import type { LocatedMessage } from '../../input/subject.js';
import type { Approval } from '../../ledger/approvals.js';
import type { Msg } from '../../protocol/messages.js';
import { joinPath } from '../stand-ins.js';

export interface Order {
  readonly approval: Approval;
  readonly level: 'incoming' | 'outgoing';
  readonly owner: string;
  readonly collectionId: bigint;
  readonly path: string;
  /** The message that sets it. */
  readonly msg: Msg;
}

export function ordersIn(messages: readonly LocatedMessage[]): Order[] {
  return messages.flatMap(({ msg, path }): Order[] => {
    if (msg.type === 'SetIncomingApproval' || msg.type === 'SetOutgoingApproval') {
      const { approval, creator: owner, collectionId } = msg.value;
      const level = msg.type === 'SetIncomingApproval' ? 'incoming' : 'outgoing';
      return approval ? [{ approval, level, owner, collectionId, msg, path: joinPath(path, 'approval') }] : [];
    }
    if (msg.type !== 'UpdateUserApprovals') return [];
    const { creator: owner, collectionId, ...lists } = msg.value;
    const listed = (level: Order['level'], approvals: readonly Approval[]): Order[] =>
      approvals.map((approval, index) => ({
        approval,
        level,
        owner,
        collectionId,
        msg,
        path: joinPath(path, `${level}Approvals[${index}]`),
      }));
    return [
      ...listed('outgoing', lists.updateOutgoingApprovals ? lists.outgoingApprovals : []),
      ...listed('incoming', lists.updateIncomingApprovals ? lists.incomingApprovals : []),
    ];
  });
}
