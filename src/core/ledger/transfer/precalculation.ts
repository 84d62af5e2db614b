/** A transfer may leave it to an approval to say what its balances are. */
import { type Balances, scaleBalances } from '../../protocol/balances.js';
import type { UserBalanceStore } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { type Approval, COLLECTION_LEVEL, ORDER_METHODS } from '../approvals.js';
import { CODES, type Code } from '../codes.js';
import { entriesOverlap, summed } from '../entries.js';
import { type Reason, refuse } from '../refusals.js';
import type { ApprovalLevel } from '../tables.js';
import { checkPrecalculationParty } from '../validate/holder-messages.js';
import { proveLeaves } from './merkle.js';
import { nextBalances } from './predetermined.js';
import { type Leg, useOf } from './types.js';

const WRITE_THEM = 'Name an approval that has predetermined balances, or write the balances out.';

/** Undefined if the transfer asks for no precalculation. */
export function precalculate(leg: Leg, sender: UserBalanceStore, recipient: UserBalanceStore): Balances | undefined {
  const source = leg.transfer.precalculateBalancesFromApproval;
  if (!source?.approvalId) return undefined;
  checkPrecalculationParty(leg.transfer, leg.to, leg.place);
  const level = source.approvalLevel as ApprovalLevel;
  const fail: (code: Code, reason: Reason) => never = (code, { cause, fix }) => {
    const message = `The balances cannot be precalculated: ${level} approval ${quote(source.approvalId)} ${cause}.`;
    return refuse(code, message, fix, leg.place.at('precalculateBalancesFromApproval').path);
  };

  const lists = {
    collection: leg.collection.collectionApprovals,
    outgoing: sender.outgoingApprovals,
    incoming: recipient.incomingApprovals,
  };
  const approvals: readonly Approval[] = lists[level];
  leg.tx.effort.spend(approvals.length / 4);
  const approval = approvals.find(({ approvalId }) => approvalId === source.approvalId);
  if (!approval) fail(CODES.noPrecalculation, { cause: 'does not exist', fix: WRITE_THEM });
  const criteria = approval.approvalCriteria;
  if (criteria && !criteria.maxNumTransfers) {
    fail(CODES.noCountTracker, { cause: 'has no maxNumTransfers', fix: 'Its owner must add one, even an empty one.' });
  }
  if (criteria && approval.version !== source.version) {
    const fix = `Read its terms again, since they may have changed, then name version ${approval.version}.`;
    fail(CODES.wrongVersion, { cause: `is at version ${approval.version}, not ${source.version}`, fix });
  }
  const { orderCalculationMethod: order, incrementedBalances } = criteria?.predeterminedBalances ?? {};
  if (!order || !ORDER_METHODS.some((method) => order[method])) {
    fail(CODES.noPrecalculation, { cause: 'has no predetermined balances', fix: WRITE_THEM });
  }

  // Here the chain looks for a leaf's earlier uses at the collection level, whatever the approval's own.
  const leaf = order.useMerkleChallengeLeafIndex
    ? proveLeaves(leg, useOf(leg, COLLECTION_LEVEL, approval), 'peek')
    : 0n;
  if (typeof leaf !== 'bigint') fail(leaf.code, leaf.obstacle());
  const options = source.precalculationOptions;
  const balances = nextBalances(useOf(leg, { level, approver: source.approverAddress }, approval), leaf, options);
  if ('obstacle' in balances) fail(balances.code, balances.obstacle());
  leg.tx.effort.spendOn(balances);

  const multiplier = options?.scalingMultiplier;
  if (!multiplier && entriesOverlap(balances)) {
    fail(CODES.notApproved, {
      cause: 'yields balances that overlap, which the chain cannot match with any approval',
      fix: 'Write the balances out, or have its startBalances reduced to one entry.',
    });
  }
  if (!multiplier) return summed(balances);
  if (!incrementedBalances?.allowAmountScaling) {
    fail(CODES.noPrecalculation, { cause: 'does not scale', fix: 'Set scalingMultiplier to "0".' });
  }
  const most = incrementedBalances.maxScalingMultiplier;
  if (multiplier > most) {
    fail(CODES.noPrecalculation, {
      cause: `scales by at most ${most}, not ${multiplier}`,
      fix: 'Lower scalingMultiplier.',
    });
  }
  return summed(scaleBalances(balances, multiplier));
}
