/** One leg of a transfer: approvals first, then the tokens, then the coins behind them, then the fee. */
import { MINT } from '../../protocol/addresses.js';
import { type Balances, excessBalances, sliceBalances } from '../../protocol/balances.js';
import { FULL, type Ranges, subtractRanges } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import type { Approval } from '../approvals.js';
import { assertCountable } from '../bank.js';
import { CODES } from '../codes.js';
import { highestAmount } from '../conditions/limits.js';
import { openHolder, saveHolder } from '../holders.js';
import type { UsedApproval } from '../outcome.js';
import { backingOf, isPathAddress } from '../paths.js';
import { refuse } from '../refusals.js';
import { formatBalances, formatTokenIds } from '../units.js';
import { withoutSpent } from './auto-deletion.js';
import { exchangeForCoins } from './exchange.js';
import { approveLeg } from './levels.js';
import { credited, debited } from './nearby.js';
import { chargeProtocolFee } from './payments.js';
import { precalculate } from './precalculation.js';
import type { Leg, Match } from './types.js';

export interface LegResult {
  readonly moved: Balances;
  /** Less the approvals that deleted themselves. */
  readonly collection: TokenCollection;
}

export function runLeg(leg: Leg, requested: Balances): LegResult {
  const { tx, collection, from, to, initiator: initiatedBy } = leg;
  const sender = openHolder(tx, collection, from);
  const recipient = openHolder(tx, collection, to);
  const moved = precalculate(leg, sender, recipient) ?? requested;
  for (const { balances } of [sender, recipient]) tx.effort.spendOn([...balances, ...moved]);
  const backing = backingOf(collection)?.address;
  // Mint and the backing address hold nothing, and can send any amount of a valid id.
  const issues = from === MINT || from === backing;
  if (issues) checkValidIds(leg, moved);

  const matches = approveLeg(leg, moved, sender, recipient);
  const { collectionId } = collection;
  tx.emit({ type: 'tokens', collectionId, from, to, initiatedBy, balances: moved, approvalsUsed: matches.map(nameOf) });
  const left = issues ? [] : debit(leg, sender.balances, moved);
  const received = to === backing ? [] : credited(recipient.balances, moved);
  assertCountable(highestAmount(received));
  exchangeForCoins(leg, moved);

  const after = withoutSpentApprovals(leg, matches);
  const outgoingApprovals = isPathAddress(collection, from)
    ? []
    : asAltered(leg, withoutSpent(tx, sender.outgoingApprovals, matches, 'outgoing'));
  const incomingApprovals = asAltered(leg, withoutSpent(tx, recipient.incomingApprovals, matches, 'incoming'));
  saveHolder(tx, after, from, { ...sender, balances: left, outgoingApprovals });
  saveHolder(tx, after, to, { ...recipient, balances: received, incomingApprovals });
  chargeProtocolFee(leg, matches);
  return { moved, collection: after };
}

function nameOf({ use: { approval, level, approver } }: Match): UsedApproval {
  return {
    approvalId: approval.approvalId,
    approvalLevel: level,
    approverAddress: approver,
    version: approval.version,
  };
}

function asAltered<A extends Approval>({ altered }: Leg, approvals: readonly A[]): readonly A[] {
  if (altered.length === 0) return approvals;
  const forms = new Map(altered);
  return approvals.map((approval) => (forms.get(approval) as A | undefined) ?? approval);
}

function withoutSpentApprovals({ tx, collection }: Leg, matches: readonly Match[]): TokenCollection {
  const collectionApprovals = withoutSpent(tx, collection.collectionApprovals, matches, 'collection');
  if (collectionApprovals === collection.collectionApprovals) return collection;
  const after = { ...collection, collectionApprovals };
  tx.set('collection', [`${collection.collectionId}`], after);
  return after;
}

function idsOf(balances: Balances): Ranges {
  return balances.flatMap(({ tokenIds }) => tokenIds);
}

function checkValidIds({ collection: { validTokenIds }, place }: Leg, moved: Balances): void {
  const unknown = subtractRanges(idsOf(moved), validTokenIds);
  if (unknown.length === 0) return;
  const message = `It would create ${formatTokenIds(unknown)}, but validTokenIds holds ${formatTokenIds(validTokenIds)}.`;
  place.at('balances').fault(CODES.invalid, message, 'Use a valid id, or have the manager extend validTokenIds first.');
}

function debit({ collection, from, place }: Leg, held: Balances, moved: Balances): Balances {
  const left = debited(held, moved);
  if (left) return left;
  const shown = (balances: Balances): string => formatBalances(balances, collection);
  const message = `${from} cannot send ${shown(moved)}: it holds ${shown(sliceBalances(held, idsOf(moved), FULL))}.`;
  const fix = `Send less, or first give it the missing ${shown(excessBalances(moved, held))}.`;
  return refuse(CODES.underflow, message, fix, place.at('balances').path);
}
