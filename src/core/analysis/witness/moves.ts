/** One transfer in a trial, through a chosen approval, by parties who do all that is in their own power. */
import { type Approval, isPredetermined } from '../../ledger/approvals.js';
import { nextOpening } from '../../ledger/conditions/calendar.js';
import { readHolder } from '../../ledger/holders.js';
import { backingOf } from '../../ledger/paths.js';
import { fromNowOn } from '../../ledger/permissions/locks.js';
import type { ApprovalLevel } from '../../ledger/tables.js';
import { protocolFee } from '../../ledger/transfer/payments.js';
import { MINT } from '../../protocol/addresses.js';
import { type Balances, balanceOf, scaleBalances, sliceBalances } from '../../protocol/balances.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import { FULL, intersectRanges, larger, type Ranges, smaller, span } from '../../protocol/ranges.js';
import type { ApprovalIdentifierDetails, Coin, Init, TokenCollection, Transfer } from '../../protocol/schema/index.js';
import { LAST_DATE } from '../../protocol/time.js';
import { scalingOf } from '../facts/terms.js';
import type { Trial } from './trial.js';

export interface Move {
  /** The collection approval to use. */
  readonly approvalId: string;
  readonly from: string;
  readonly to: string;
  readonly by: string;
  /** Tokens, as far as the approvals leave the amount open. */
  readonly amount: bigint;
  /** Where a mint may choose; by default the first id that it covers. */
  readonly tokenIds?: Ranges;
  /** A holder's own approval to use as well. */
  readonly order?: { readonly level: ApprovalLevel; readonly approvalId: string };
  /** How many such transfers the step holds. */
  readonly times?: number;
  /** Fails sooner than wait for the approval to open. */
  readonly atOnce?: boolean;
  /** The recipient wants the tokens, and will opt in if need be. */
  readonly welcome?: boolean;
}

interface Used {
  readonly approval: Approval;
  readonly name: ApprovalIdentifierDetails;
}

export function move(trial: Trial, plan: Move): boolean {
  const { collection, collectionId } = trial;
  const used = collection && approvalsFor(trial, collection, plan);
  if (!used) return false;
  return trial.attempt(() => {
    for (const { approval } of plan.atOnce ? [] : used) trial.waitUntil(opensAt(approval, trial.time));
    const { transfer, multiple } = transferFor(trial, collection, plan, used);
    const times = plan.times ?? 1;
    provideFor(trial, collection, plan, used, multiple, BigInt(times));
    const msg = createMessage('TransferTokens', {
      creator: plan.by,
      collectionId,
      transfers: Array(times).fill(transfer),
    });
    const consents = consentsFor(trial, collection, plan);
    const before = trial.events.length;
    const sent = trial.send(msg) || (consents.length > 0 && trial.send(...consents, msg));
    // Past the end of a list of predetermined balances, a transfer succeeds and moves nothing.
    return sent && trial.events.slice(before).some((event) => event.type === 'tokens' && event.balances.length > 0);
  });
}

/** A holder lets another address, or itself, move its tokens without limit. */
export function delegate(trial: Trial, holder: string, spender: string): boolean {
  const scope = { transferTimes: FULL, tokenIds: FULL, ownershipTimes: FULL };
  const approval = { approvalId: 'delegate', toListId: 'All', initiatedByListId: spender, ...scope };
  return trial.send(
    createMessage('SetOutgoingApproval', { creator: holder, collectionId: trial.collectionId, approval }),
  );
}

/** The first time from `now` on at which an approval is open; `now` if there is none. */
function opensAt({ transferTimes, approvalCriteria }: Approval, now: bigint): bigint {
  const start = intersectRanges(transferTimes, fromNowOn(now))[0]?.start ?? now;
  const checks = approvalCriteria?.altTimeChecks;
  return start > LAST_DATE ? now : ((checks && nextOpening(checks, start)) ?? start);
}

function approvalsFor(
  trial: Trial,
  collection: TokenCollection,
  { approvalId, order, from, to }: Move,
): Used[] | undefined {
  const find = (
    approvals: readonly Approval[],
    id: string,
    approvalLevel: ApprovalLevel,
    approverAddress: string,
  ): Used | undefined => {
    const approval = approvals.find((candidate) => candidate.approvalId === id);
    return (
      approval && { approval, name: { approvalId: id, approvalLevel, approverAddress, version: approval.version } }
    );
  };
  const own = find(collection.collectionApprovals, approvalId, 'collection', '');
  if (!own || !order) return own && [own];
  const owner = order.level === 'outgoing' ? from : to;
  const { outgoingApprovals, incomingApprovals } = readHolder(trial, collection, owner);
  const holders = find(
    order.level === 'outgoing' ? outgoingApprovals : incomingApprovals,
    order.approvalId,
    order.level,
    owner,
  );
  return holders && [own, holders];
}

function transferFor(
  trial: Trial,
  collection: TokenCollection,
  plan: Move,
  used: readonly Used[],
): { transfer: Init<Transfer>; multiple: bigint } {
  const transfer = {
    from: plan.from,
    toAddresses: [plan.to],
    prioritizedApprovals: used.map(({ name }) => name),
    onlyCheckPrioritizedCollectionApprovals: true,
  };
  const fixing = used.find(({ approval }) => isPredetermined(approval.approvalCriteria?.predeterminedBalances));
  if (!fixing) return { transfer: { ...transfer, balances: balancesFor(trial, collection, plan, used) }, multiple: 1n };

  const criteria = fixing.approval.approvalCriteria;
  const scaling = scalingOf(criteria);
  const multiple = scaling ? smaller(multipleIn(plan.amount, scaling.startBalances), scaling.maxScalingMultiplier) : 1n;
  const chooses = criteria?.predeterminedBalances?.incrementedBalances?.allowOverrideWithAnyValidToken;
  const precalculationOptions = {
    scalingMultiplier: scaling ? multiple : 0n,
    tokenIdsOverride: chooses ? firstId(plan.tokenIds ?? fixing.approval.tokenIds, collection) : [],
  };
  const precalculation = { ...fixing.name, ...((scaling || chooses) && { precalculationOptions }) };
  return { transfer: { ...transfer, precalculateBalancesFromApproval: precalculation }, multiple };
}

function balancesFor(trial: Trial, collection: TokenCollection, plan: Move, used: readonly Used[]): Balances {
  const backed = exchanged(collection, plan);
  if (backed) return scaleBalances(backed, multipleIn(plan.amount, backed));
  const within = (axis: 'tokenIds' | 'ownershipTimes', start: Ranges): Ranges =>
    used.reduce((shared, { approval }) => intersectRanges(shared, approval[axis]), start);
  const [ids, times] = [within('tokenIds', plan.tokenIds ?? FULL), within('ownershipTimes', FULL)];
  if (plan.from === MINT) return balanceOf(plan.amount, firstId(ids, collection), times);
  const held = sliceBalances(readHolder(trial, collection, plan.from).balances, ids, times);
  return held.map((balance) => ({ ...balance, amount: smaller(balance.amount, plan.amount) }));
}

/** What one unit of the backing coin's side stands for, if the move is a deposit or a withdrawal. */
function exchanged(collection: TokenCollection, { from, to }: Move): Balances | undefined {
  const backing = backingOf(collection);
  return backing && [from, to].includes(backing.address) ? backing.conversion?.sideB : undefined;
}

function multipleIn(amount: bigint, unit: Balances): bigint {
  return larger(amount / (unit[0]?.amount || 1n), 1n);
}

function firstId(tokenIds: Ranges, { validTokenIds }: TokenCollection): Ranges {
  return span(intersectRanges(tokenIds, validTokenIds)[0]?.start ?? 1n);
}

/** Gives each payer but the escrow what the move will cost it. */
function provideFor(
  trial: Trial,
  collection: TokenCollection,
  plan: Move,
  used: readonly Used[],
  multiple: bigint,
  times: bigint,
): void {
  const costs: Coin[] = [];
  for (const { approval, name } of used) {
    for (const { coins, overrideFromWithApproverAddress: approverPays } of approval.approvalCriteria?.coinTransfers ??
      []) {
      const due = coins.map(({ denom, amount }) => ({ denom, amount: amount * multiple * times }));
      costs.push(
        ...due.map(({ denom, amount }) => ({ denom, amount: protocolFee(amount) + 1n + (approverPays ? 0n : amount) })),
      );
      if (approverPays && name.approverAddress) trial.provide(name.approverAddress, due);
    }
  }
  const { address, conversion } = backingOf(collection) ?? {};
  if (conversion?.sideA && plan.from === address) {
    const { denom, amount } = conversion.sideA;
    costs.push({ denom, amount: amount * multipleIn(plan.amount, conversion.sideB) * times });
  }
  trial.provide(plan.by, costs);
}

/** The switches that the willing parties would turn on for themselves. */
function consentsFor(trial: Trial, collection: TokenCollection, { from, to, by, welcome }: Move): Msg[] {
  const { collectionId } = collection;
  const consents: Msg[] = [];
  if ((welcome || to === by) && !readHolder(trial, collection, to).autoApproveAllIncomingTransfers) {
    const flags = { updateAutoApproveAllIncomingTransfers: true, autoApproveAllIncomingTransfers: true };
    consents.push(createMessage('UpdateUserApprovals', { creator: to, collectionId, ...flags }));
  }
  if (from === by && !readHolder(trial, collection, from).autoApproveSelfInitiatedOutgoingTransfers) {
    const flags = {
      updateAutoApproveSelfInitiatedOutgoingTransfers: true,
      autoApproveSelfInitiatedOutgoingTransfers: true,
    };
    consents.push(createMessage('UpdateUserApprovals', { creator: from, collectionId, ...flags }));
  }
  return consents;
}
