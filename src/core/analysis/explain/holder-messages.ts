/** What holders and voters send about a collection. */
import type { Approval } from '../../ledger/approvals.js';
import type { MessageValue } from '../../protocol/messages.js';
import { listOf, quote } from '../../text/quote.js';
import { drawingOf } from './collection.js';
import type { Part, Point } from './explanation.js';
import { ownPermissionPoints, SWITCHES } from './holders.js';
import { addressName, capital, plural, present, sentences, some } from './phrases.js';
import { gravestOf, pointsOf, type RuleBook, ruleBookOf } from './rule-book.js';
import type { Setting } from './scene.js';

type Direction = 'incoming' | 'outgoing';

const NOTHING_MOVES = 'Nothing moves, and nothing is set aside, until a transfer uses it.';

function ownRules(
  approvals: readonly Approval[],
  level: Direction,
  approver: string,
  setting: Setting,
): { book: RuleBook; points: Point[]; gist: string } {
  const own = {
    ...setting,
    level,
    approver,
    standing: setting.standing === 'live' ? 'planned' : setting.standing,
  } as const;
  const book = ruleBookOf(approvals, own);
  const gist = gravestOf(book.described)
    .map((rule) => rule.gist)
    .join(' ');
  return { book, points: pointsOf(book, own), gist };
}

export function setApprovalPart(
  creator: string,
  approval: Approval | undefined,
  direction: Direction,
  setting: Setting,
  named: string,
): Part {
  const { book, points, gist } = ownRules(present([approval]), direction, creator, setting);
  const deed = `sets its ${direction} rule ${quote(approval?.approvalId ?? '')} in ${named}`;
  const note = {
    text: `It replaces any ${direction} rule of that id. ${NOTHING_MOVES} The collection's own rules must allow the transfer too.`,
  };
  return {
    title: `${capital(direction)} approval`,
    summary: sentences(`${capital(addressName(creator))} ${deed}.`, gist),
    sections: [{ title: 'The rule', points: [...points, note] }],
    ...drawingOf(book),
  };
}

export function userApprovalsPart(value: MessageValue<'UpdateUserApprovals'>, setting: Setting, named: string): Part {
  const directions = present<Direction>([
    value.updateOutgoingApprovals && 'outgoing',
    value.updateIncomingApprovals && 'incoming',
  ]);
  const lists = directions.map((direction) => ({
    direction,
    ...ownRules(value[`${direction}Approvals`], direction, value.creator, setting),
  }));
  const switches = SWITCHES.filter(({ flag }) => value[flag]).map(({ name, on, off }) => (value[name] ? on : off));
  const deeds = present([
    ...lists.map(({ direction, book: { routes } }) =>
      routes.length > 0
        ? `replaces all its ${direction} rules with ${plural(routes.length, 'rule')}`
        : `removes all its ${direction} rules`,
    ),
    switches.length > 0 && 'sets what it approves automatically',
    value.updateUserPermissions && 'sets which of its own settings it can change later',
  ]);
  const flows = lists.flatMap(({ book }) => book.described.map(({ flow }) => flow));
  return {
    title: "A holder's approvals",
    summary: sentences(
      `In ${named}, ${addressName(value.creator)} ${listOf(deeds) || 'changes nothing'}.`,
      ...lists.map(({ gist }) => gist),
    ),
    sections: [
      ...lists.map(({ direction, points }) => ({ title: `${capital(direction)} rules`, points })),
      { title: 'Switches of this holder', points: switches.map((text) => ({ text })) },
      {
        title: 'Permissions of this holder',
        points: value.updateUserPermissions ? ownPermissionPoints(value.userPermissions, setting) : [],
      },
    ],
    ...(flows.length > 0 && { flows, rulesLeftOut: lists.flatMap(({ book }) => book.leftOut).length }),
  };
}

export function deleteApprovalText(
  { creator, approvalId }: MessageValue<'DeleteIncomingApproval'>,
  direction: Direction,
  named: string,
): string {
  return `${capital(addressName(creator))} deletes its ${direction} rule ${quote(approvalId)} in ${named}. That cancels whatever order or allowance it was.`;
}

export function purgeText(
  { creator, approverAddress, approvalsToPurge }: MessageValue<'PurgeApprovals'>,
  named: string,
): string {
  const owner = approverAddress && approverAddress !== creator ? `of ${addressName(approverAddress)}` : 'of its own';
  const ids = some(approvalsToPurge, ({ approvalId }) => quote(approvalId)) || 'none';
  return `${capital(addressName(creator))} clears away expired rules ${owner} in ${named}: ${ids}. Any that has not expired stays.`;
}

export function votePart(value: MessageValue<'CastVote'>, setting: Setting, named: string): Part {
  const { creator, yesWeight, proposalId, approvalId, approverAddress, approvalLevel } = value;
  const vote = yesWeight >= 100n ? 'yes' : yesWeight === 0n ? 'no' : `${yesWeight}% yes`;
  const owner = approverAddress && ` of ${addressName(approverAddress)}`;
  const level = { ...setting, level: 'collection', approver: '' } as const;
  const rules = setting.collection.collectionApprovals.filter(
    (rule) => approvalLevel === 'collection' && rule.approvalId === approvalId,
  );
  const book = ruleBookOf(rules, level);
  return {
    title: 'Vote',
    summary: sentences(
      `${capital(addressName(creator))} votes ${vote} on the proposal ${quote(proposalId)}, which guards the rule ${quote(approvalId)}${owner} in ${named}. It replaces any earlier vote of theirs, and moves nothing by itself.`,
      book.described[0]?.gist,
    ),
    sections: [{ title: 'The rule that it guards', points: pointsOf(book, level) }],
  };
}
