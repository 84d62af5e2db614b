/** One leg of a transfer: approvals first, then the tokens, then the coins behind them, then the fee. */
import { MINT } from '../../protocol/addresses.js';
import {
  addBalances,
  type Balances,
  excessBalances,
  sliceBalances,
  subtractBalances,
} from '../../protocol/balances.js';
import { FULL, subtractRanges } from '../../protocol/ranges.js';
import type { TokenCollection, UserBalanceStore } from '../../protocol/schema/index.js';
import { COLLECTION_LEVEL } from '../approvals.js';
import { assertCountable } from '../bank.js';
import { CODES } from '../codes.js';
import { highestAmount } from '../conditions/limits.js';
import { openHolder, saveHolder } from '../holders.js';
import { backingOf, isPathAddress } from '../paths.js';
import { formatBalances, formatTokenIds } from '../units.js';
import { withoutSpent } from './auto-deletion.js';
import { builtInIncoming, builtInOutgoing, oneTimeOutgoing } from './built-in.js';
import { exchangeForCoins } from './exchange.js';
import { matchApprovals } from './match.js';
import { chargeProtocolFee } from './payments.js';
import { precalculate } from './precalculation.js';
import type { Leg, Match } from './types.js';

export interface LegResult {
  readonly moved: Balances;
  /** Less the approvals that deleted themselves. */
  readonly collection: TokenCollection;
}

export function runLeg(leg: Leg, requested: Balances): LegResult {
  const { tx, collection, from, to, initiator } = leg;
  const sender = openHolder(tx, collection, from);
  const recipient = openHolder(tx, collection, to);
  const moved = precalculate(leg, sender, recipient) ?? requested;
  for (const { balances } of [sender, recipient]) tx.effort.spendOn([...balances, ...moved]);

  const fromPath = isPathAddress(collection, from);
  const matches = approve(
    leg,
    moved,
    fromPath ? { ...sender, outgoingApprovals: [oneTimeOutgoing(leg)] } : sender,
    recipient,
  );
  const approvalsUsed = matches.map(({ use: { approval, level, approver } }) => ({
    approvalId: approval.approvalId,
    approvalLevel: level,
    approverAddress: approver,
    version: approval.version,
  }));
  const { collectionId } = collection;
  tx.emit({ type: 'tokens', collectionId, from, to, initiatedBy: initiator, balances: moved, approvalsUsed });

  const backing = backingOf(collection)?.address;
  const debited = from === MINT || from === backing ? issue(leg, moved) : debit(leg, sender.balances, moved);
  const credited = to === backing ? [] : addBalances(recipient.balances, moved);
  assertCountable(highestAmount(credited));
  exchangeForCoins(leg, moved);

  const collectionApprovals = withoutSpent(tx, collection.collectionApprovals, matches, 'collection');
  const after =
    collectionApprovals === collection.collectionApprovals ? collection : { ...collection, collectionApprovals };
  if (after !== collection) tx.set('collection', [`${collectionId}`], after);
  const outgoingApprovals = fromPath ? [] : withoutSpent(tx, sender.outgoingApprovals, matches, 'outgoing');
  const incomingApprovals = withoutSpent(tx, recipient.incomingApprovals, matches, 'incoming');
  saveHolder(tx, after, from, { ...sender, balances: debited, outgoingApprovals });
  saveHolder(tx, after, to, { ...recipient, balances: credited, incomingApprovals });
  chargeProtocolFee(leg, matches);
  return { moved, collection: after };
}

/** Each slice that a collection approval takes must pass the sender's and the recipient's approvals in turn. */
function approve(leg: Leg, whole: Balances, sender: UserBalanceStore, recipient: UserBalanceStore): Match[] {
  const { collectionApprovals: approvals } = leg.collection;
  const byCollection = matchApprovals({ leg, ...COLLECTION_LEVEL, whole, wanted: whole, builtIn: [], approvals });
  const byUsers = byCollection.flatMap(({ use: { approval }, slice: wanted }) => {
    const criteria = approval.approvalCriteria;
    const settings = criteria?.userApprovalSettings;
    // An approval with no criteria is used even where it covers nothing, and then someone must be there to say yes.
    const needsCandidate = wanted.length > 0 || approval.ownershipTimes.length > 0;
    const outgoing = criteria?.overridesFromOutgoingApprovals
      ? []
      : matchApprovals(
          {
            leg,
            level: 'outgoing',
            approver: leg.from,
            whole,
            wanted,
            settings,
            builtIn: builtInOutgoing(sender, leg.from),
            approvals: sender.outgoingApprovals,
          },
          needsCandidate,
        );
    const incoming = criteria?.overridesToIncomingApprovals
      ? []
      : matchApprovals(
          {
            leg,
            level: 'incoming',
            approver: leg.to,
            whole,
            wanted,
            settings,
            builtIn: builtInIncoming(recipient, leg.to),
            approvals: recipient.incomingApprovals,
          },
          needsCandidate,
        );
    return [...outgoing, ...incoming];
  });
  return [...byCollection, ...byUsers];
}

/** Mint and the backing address hold nothing, and can send any amount of a valid id. */
function issue({ collection: { validTokenIds }, place }: Leg, moved: Balances): Balances {
  const unknown = subtractRanges(
    moved.flatMap(({ tokenIds }) => tokenIds),
    validTokenIds,
  );
  if (unknown.length > 0) {
    const message = `It would create ${formatTokenIds(unknown)}, but the collection's valid ids are ${formatTokenIds(validTokenIds)}.`;
    place
      .at('balances')
      .fault(CODES.badTokenIds, message, 'Use a valid id, or have the manager extend validTokenIds first.');
  }
  return [];
}

function debit({ collection, from, place }: Leg, held: Balances, moved: Balances): Balances {
  const left = subtractBalances(held, moved);
  if (left) return left;
  const shown = (balances: Balances): string => formatBalances(balances, collection);
  const relevant = sliceBalances(
    held,
    moved.flatMap(({ tokenIds }) => tokenIds),
    FULL,
  );
  const message = `${from} cannot send ${shown(moved)}: it holds ${shown(relevant)}.`;
  place
    .at('balances')
    .fault(CODES.underflow, message, `Send less, or first give it ${shown(excessBalances(moved, held))} more.`);
  return held;
}
