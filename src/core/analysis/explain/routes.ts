/** What kind of transfer each approval allows. This much is worked out for every approval, so it is kept cheap. */
import { EVERYONE, hasMember, isEmptySet, type MemberSet, only, resolveList } from '../../ledger/address-lists.js';
import type { Approval } from '../../ledger/approvals.js';
import { wrapperAt } from '../../ledger/paths.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import type { FlowKind } from './explanation.js';
import { coinBackedAt } from './parties.js';
import type { Level } from './scene.js';

export interface Route {
  readonly approval: Approval;
  readonly kind: FlowKind;
  readonly from: MemberSet;
  readonly to: MemberSet;
  readonly signers: MemberSet;
  /** Why no transfer can use it, as a sentence. */
  readonly deadBecause: string | undefined;
}

type Ends = Pick<Route, 'approval' | 'from' | 'to' | 'signers'>;

export function routeOf(approval: Approval, level: Level): Route {
  // A list that cannot be looked up may hold anyone.
  const members = (listId: string | undefined): MemberSet => {
    if (listId === undefined) return level.approver ? only(level.approver) : EVERYONE;
    const found = resolveList(listId, level.state);
    return found ?? { addresses: new Set([MINT]), whitelist: false };
  };
  const [from, to, signers] = [approval.fromListId, approval.toListId, approval.initiatedByListId].map(members);
  const ends = { approval, from, to, signers } as Ends;
  const kind = level.level === 'collection' ? kindOf(ends, level) : 'move';
  return { ...ends, kind, deadBecause: deathOf(ends, kind, level) };
}

export function soleOf({ whitelist, addresses }: MemberSet): string | undefined {
  return whitelist && addresses.size === 1 ? addresses.values().next().value : undefined;
}

/** Whether nobody but the sender can sign. */
export function isSelfSigned({ approval, from, signers }: Omit<Ends, 'to'>): boolean {
  const sender = soleOf(from);
  return Boolean(approval.approvalCriteria?.requireFromEqualsInitiatedBy || (sender && sender === soleOf(signers)));
}

/** Whether the tokens leave a holder, whose own approvals then have a say. */
export function needsSendersConsent({ kind }: Route): boolean {
  return kind === 'withdraw' || kind === 'move' || kind === 'burn' || kind === 'wrap';
}

function kindOf(ends: Ends, { collection }: Level): FlowKind {
  const criteria = ends.approval.approvalCriteria;
  const [sender = '', recipient = ''] = [soleOf(ends.from), soleOf(ends.to)];
  if (sender === MINT) return recipient === BURN_ADDRESS && criteria?.coinTransfers.length ? 'pay' : 'mint';
  if (coinBackedAt(sender, collection)) return 'deposit';
  if (wrapperAt(collection, sender)) return 'unwrap';
  if (criteria?.overridesFromOutgoingApprovals && !isSelfSigned(ends)) return 'seize';
  if (hasMember(ends.from, MINT)) return 'mint';
  if (coinBackedAt(recipient, collection)) return 'withdraw';
  if (wrapperAt(collection, recipient)) return 'wrap';
  return recipient === BURN_ADDRESS ? 'burn' : 'move';
}

function deathOf({ approval, from, to, signers }: Ends, kind: FlowKind, { now }: Level): string | undefined {
  const { transferTimes, tokenIds, ownershipTimes, approvalCriteria: criteria } = approval;
  if ([from, to, signers].some(isEmptySet)) return 'One of its address lists is empty, so it allows nothing.';
  if ([transferTimes, tokenIds, ownershipTimes].some((ranges) => ranges.length === 0)) {
    return 'It covers no token ids or no times, so it allows nothing.';
  }
  if (transferTimes.every(({ end }) => end < now)) return 'It has expired.';
  if ((kind === 'deposit' || kind === 'withdraw') && !criteria?.allowBackedMinting) {
    return 'It lacks allowBackedMinting, so every use fails.';
  }
  if ((kind === 'wrap' || kind === 'unwrap') && !criteria?.allowSpecialWrapping) {
    return 'It lacks allowSpecialWrapping, so every use fails.';
  }
  const overridesReserve = (kind === 'deposit' || kind === 'unwrap') && criteria?.overridesFromOutgoingApprovals;
  return overridesReserve ? 'It overrides the approvals of a protocol address, so every use fails.' : undefined;
}
