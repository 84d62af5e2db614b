/** Conditions on who takes part. */
import { MINT } from '../../protocol/addresses.js';
import { quote } from '../../text/quote.js';
import { listAdmits, resolveList } from '../address-lists.js';
import { backingOf, isPathAddress, wrapperAt } from '../paths.js';
import type { Obstacle } from '../refusals.js';
import { formatSome } from '../units.js';
import type { ApprovalUse } from './use.js';

const ROLES = [
  { list: 'fromListId', party: 'from', role: 'sender' },
  { list: 'toListId', party: 'to', role: 'recipient' },
  { list: 'initiatedByListId', party: 'initiator', role: 'initiator' },
] as const;

const IDENTITIES = [
  { flag: 'requireFromDoesNotEqualInitiatedBy', party: 'from', role: 'sender', same: false },
  { flag: 'requireFromEqualsInitiatedBy', party: 'from', role: 'sender', same: true },
  { flag: 'requireToDoesNotEqualInitiatedBy', party: 'to', role: 'recipient', same: false },
  { flag: 'requireToEqualsInitiatedBy', party: 'to', role: 'recipient', same: true },
] as const;

function admits(use: ApprovalUse, { list, party }: (typeof ROLES)[number]): boolean {
  const listId = use.approval[list];
  return listId === undefined || listAdmits(listId, use[party], use.state);
}

/** From 0 to 1: how well the approval's lists fit. The sender counts most, since it tells a mint from a transfer. */
export function listFit(use: ApprovalUse): number {
  return ROLES.reduce((fit, role, index) => fit + (admits(use, role) ? 0.5 ** (index + 1) : 0), 0);
}

export function unlistedParty(use: ApprovalUse): Obstacle | undefined {
  const unlisted = ROLES.find((role) => !admits(use, role));
  if (!unlisted) return undefined;
  return () => {
    const { list, party, role } = unlisted;
    const listId = use.approval[list] ?? '';
    const members = resolveList(listId, use.state);
    const names = formatSome([...(members?.addresses ?? [])], String);
    let admitted = `names the list ${quote(listId)}, which does not exist`;
    if (members) admitted = members.whitelist ? `admits ${names ? `only ${names}` : 'nobody'}` : `leaves out ${names}`;
    return {
      cause: `does not admit ${use[party]} as the ${role}: its ${list} ${admitted}`,
      fix: `Use ${role === 'initiator' ? 'an' : 'a'} ${role} that it admits, or add an approval for this one.`,
    };
  };
}

export function missingPathFlag({ level, collection, approval, from, to }: ApprovalUse): Obstacle | undefined {
  if (level !== 'collection') return undefined;
  const missing =
    (flag: string, what: string): Obstacle =>
    () => ({
      cause: `does not allow ${what}`,
      fix: `Name an approval that has ${flag}.`,
    });
  const backing = backingOf(collection)?.address;
  if ((from === backing || to === backing) && !approval.approvalCriteria?.allowBackedMinting) {
    return missing('allowBackedMinting', 'deposits or withdrawals');
  }
  if ((wrapperAt(collection, from) || wrapperAt(collection, to)) && !approval.approvalCriteria?.allowSpecialWrapping) {
    return missing('allowSpecialWrapping', 'wrapping or unwrapping');
  }
  return undefined;
}

export function unmetIdentity(use: ApprovalUse): Obstacle | undefined {
  const criteria = use.approval.approvalCriteria;
  const unmet = IDENTITIES.find(({ flag, party, same }) => criteria?.[flag] && (use[party] === use.initiator) !== same);
  if (!unmet) return undefined;
  return () => ({
    cause: `requires that the ${unmet.role} ${unmet.same ? '' : 'does not '}initiate${unmet.same ? 's' : ''} the transfer`,
    fix:
      use[unmet.party] === MINT
        ? 'Mint never initiates: have that flag cleared.'
        : `Sign as ${unmet.same ? '' : 'an address other than '}${use[unmet.party]}.`,
  });
}

export function forbiddenOverride({ approval, collection, from, initiator, state }: ApprovalUse): Obstacle | undefined {
  const { overridesFromOutgoingApprovals: takes, overridesToIncomingApprovals: gives } =
    approval.approvalCriteria ?? {};
  if (from === MINT || !(takes || gives)) return undefined;
  if (collection.invariants?.noForcefulPostMintTransfers) {
    return () => ({
      cause: "overrides holders' approvals, which the collection's noForcefulPostMintTransfers forbids",
      fix: 'Use an approval without overrides.',
    });
  }
  if (!takes || from === initiator) return undefined;
  if (!isPathAddress(collection, from) && !state.get('reservedAddress', [from])?.value) return undefined;
  return () => ({
    cause: `overrides the outgoing approvals of ${from}, which the chain never allows for a backing, wrapper or pool address`,
    fix: 'Set overridesFromOutgoingApprovals to false in that approval.',
  });
}
