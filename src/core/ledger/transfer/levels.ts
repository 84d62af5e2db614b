/** The three levels of approval that a leg must pass. */
import type { Balances } from '../../protocol/balances.js';
import type { UserBalanceStore } from '../../protocol/schema/index.js';
import { isPathAddress } from '../paths.js';
import { builtInIncoming, builtInOutgoing, oneTimeOutgoing } from './built-in.js';
import { matchApprovals } from './match.js';
import type { Leg, Match } from './types.js';

/** Each slice that a collection approval takes goes to the sender's approvals and then to the recipient's. */
export function approveLeg(leg: Leg, whole: Balances, sender: UserBalanceStore, recipient: UserBalanceStore): Match[] {
  const { collection, from, to } = leg;
  const outgoing = isPathAddress(collection, from) ? [oneTimeOutgoing(leg)] : sender.outgoingApprovals;
  const userLevels = [
    ['outgoing', from, builtInOutgoing(sender, from), outgoing, 'overridesFromOutgoingApprovals'],
    ['incoming', to, builtInIncoming(recipient, to), recipient.incomingApprovals, 'overridesToIncomingApprovals'],
  ] as const;

  const byCollection = matchApprovals({
    leg,
    level: 'collection',
    approver: '',
    whole,
    wanted: whole,
    builtIn: [],
    approvals: collection.collectionApprovals,
    settings: undefined,
  });
  const matches = [...byCollection];
  for (const { use, slice: wanted } of byCollection) {
    const { approvalCriteria: criteria, ownershipTimes } = use.approval;
    const settings = criteria?.userApprovalSettings;
    // An approval with no criteria is used even where it covers nothing, and then someone must be there to say yes.
    const needsCandidate = ownershipTimes.length > 0;
    for (const [level, approver, builtIn, approvals, override] of userLevels) {
      if (criteria?.[override]) continue;
      const request = { leg, level, approver, whole, wanted, builtIn, approvals, settings };
      for (const match of matchApprovals(request, needsCandidate)) matches.push(match);
    }
  }
  return matches;
}
