/** A holder's own record: switches, approvals and permissions. */
import type { Approval } from '../../ledger/approvals.js';
import { POINT } from '../../ledger/permissions/regions.js';
import type { UserBalanceStore, UserPermissions } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import type { Point } from './explanation.js';
import { present } from './phrases.js';
import { EVERY_APPROVAL, lockOf } from './powers.js';
import { pointsOf, ruleBookOf } from './rule-book.js';
import type { Level, Setting } from './scene.js';

/** What each switch does, on and off. */
export const SWITCHES = [
  {
    name: 'autoApproveSelfInitiatedOutgoingTransfers',
    flag: 'updateAutoApproveSelfInitiatedOutgoingTransfers',
    on: "A holder's own sends need no approval of theirs.",
    off: "Even a holder's own sends must pass one of their outgoing rules.",
  },
  {
    name: 'autoApproveAllIncomingTransfers',
    flag: 'updateAutoApproveAllIncomingTransfers',
    on: 'All incoming tokens are accepted.',
    off: 'Incoming tokens are not all accepted automatically.',
  },
  {
    name: 'autoApproveSelfInitiatedIncomingTransfers',
    flag: 'updateAutoApproveSelfInitiatedIncomingTransfers',
    on: 'Tokens that a holder signs for are accepted.',
    off: 'Signing for tokens is not enough to accept them.',
  },
] as const;

const OWN_POWERS: readonly (readonly [keyof UserPermissions, string])[] = [
  ['canUpdateOutgoingApprovals', 'their outgoing rules'],
  ['canUpdateIncomingApprovals', 'their incoming rules'],
  ['canUpdateAutoApproveSelfInitiatedOutgoingTransfers', 'whether their own sends need approval'],
  ['canUpdateAutoApproveAllIncomingTransfers', 'whether they accept all tokens'],
  ['canUpdateAutoApproveSelfInitiatedIncomingTransfers', 'whether they accept tokens that they sign for'],
];

/** What every holder starts with. */
export function defaultsPoints(holder: UserBalanceStore, setting: Setting): Point[] {
  const relevant = holder.autoApproveAllIncomingTransfers ? SWITCHES.slice(0, 2) : SWITCHES;
  return [
    { text: relevant.map(({ name, on, off }) => (holder[name] ? on : off)).join(' ') },
    ...ownRulePoints(holder.outgoingApprovals, { ...setting, level: 'outgoing', approver: '' }),
    ...ownRulePoints(holder.incomingApprovals, { ...setting, level: 'incoming', approver: '' }),
    ...ownPermissionPoints(holder.userPermissions, setting),
  ];
}

function ownRulePoints(approvals: readonly Approval[], level: Level): Point[] {
  return pointsOf(ruleBookOf(approvals, level), level);
}

export function ownPermissionPoints(permissions: UserPermissions | undefined, setting: Setting): Point[] {
  const locks = OWN_POWERS.map(([name, subject]) => {
    const region = name.endsWith('Approvals') ? EVERY_APPROVAL : POINT;
    return { subject, ...lockOf(permissions?.[name] ?? [], region, setting) };
  });
  const locked = locks.filter(({ state }) => state === 'locked').map(({ subject }) => subject);
  const partly = locks.filter(({ state }) => state === 'partly');
  return present<Point>([
    locked.length > 0 && { text: `A holder can never change ${listOf(locked, 'or')}.` },
    ...partly.map(({ subject, details }) => ({ text: `A holder can change ${subject} only in part.`, details })),
    locked.length + partly.length === 0 && { text: 'A holder can change their own rules and switches at any time.' },
  ]);
}
