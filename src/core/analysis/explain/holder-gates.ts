/** A transfer must pass the holders' own approvals too, so limits that stand in their defaults belong to each rule. */
import { intersectSets, setsOverlap } from '../../ledger/address-lists.js';
import { BLANK_HOLDER } from '../../ledger/holders.js';
import { isForbiddenForever } from '../../ledger/permissions/locks.js';
import type { Permission } from '../../ledger/permissions/rules.js';
import { rangesOverlap } from '../../protocol/ranges.js';
import { quote } from '../../text/quote.js';
import type { Term } from './explanation.js';
import { limitsOn } from './limits.js';
import { plural, present, sentences } from './phrases.js';
import { EVERY_APPROVAL, lockOf } from './powers.js';
import { isSelfSigned, needsSendersConsent, type Route, routeOf, soleOf } from './routes.js';
import type { Level, Setting } from './scene.js';
import { termsOf } from './terms.js';

const MAX_INLINED = 4;

/** Ends the brief of a limit that stands on the holder, and so spans the collection's rules. */
export const SHARED = ' across its rules';

/** Past this many comparisons, every default approval is taken to meet some rule. */
const MAX_PAIRS = 2_000_000;

/** The default approvals of one direction. */
interface Gate {
  readonly level: Level;
  readonly routes: readonly Route[];
  /** A switch lets the holder's own transfers past these approvals. */
  readonly isBypassed: boolean;
  /** No holder can ever change the approvals, nor turn such a switch on. */
  readonly isLocked: boolean;
}

export interface Gates {
  readonly outgoing: Gate;
  readonly incoming: Gate;
}

export function gatesOf(setting: Setting): Gates {
  const holder = setting.collection.defaultBalances ?? BLANK_HOLDER;
  const may = holder.userPermissions;
  const isFrozen = (entries: readonly Permission[] = []): boolean =>
    lockOf(entries, EVERY_APPROVAL, setting).state === 'locked';
  const gate = (direction: keyof Gates, isBypassed: boolean, isLocked: boolean): Gate => {
    const level = { ...setting, level: direction, approver: '' };
    const routes = holder[`${direction}Approvals`].map((approval) => routeOf(approval, level));
    return { level, routes, isBypassed: isBypassed || setting.standing === 'unknown', isLocked };
  };
  return {
    outgoing: gate(
      'outgoing',
      holder.autoApproveSelfInitiatedOutgoingTransfers,
      isFrozen(may?.canUpdateOutgoingApprovals) &&
        isForbiddenForever(may?.canUpdateAutoApproveSelfInitiatedOutgoingTransfers ?? [], setting.now),
    ),
    incoming: gate(
      'incoming',
      holder.autoApproveAllIncomingTransfers || holder.autoApproveSelfInitiatedIncomingTransfers,
      isFrozen(may?.canUpdateIncomingApprovals) &&
        isForbiddenForever(may?.canUpdateAutoApproveAllIncomingTransfers ?? [], setting.now) &&
        isForbiddenForever(may?.canUpdateAutoApproveSelfInitiatedIncomingTransfers ?? [], setting.now),
    ),
  };
}

/** What the sender's and the recipient's default approvals add to a collection's rule. */
export function gateTerms(route: Route, { outgoing, incoming }: Gates): Term[] {
  const { overridesFromOutgoingApprovals, overridesToIncomingApprovals } = route.approval.approvalCriteria ?? {};
  const asksRecipient = !overridesToIncomingApprovals && route.kind !== 'withdraw' && route.kind !== 'wrap';
  return [
    ...(needsSendersConsent(route) && !overridesFromOutgoingApprovals ? through(outgoing, route, 'sender') : []),
    ...(asksRecipient ? through(incoming, route, 'recipient') : []),
  ];
}

function through(gate: Gate, route: Route, role: 'sender' | 'recipient'): Term[] {
  if (gate.isBypassed) return [];
  const open = gate.routes.filter((own) => meets(own, route));
  const firmness = gate.isLocked ? 'which no holder can change' : 'which each holder can change';
  if (open.length === 0) {
    const text = `It also needs an approval of the ${role}'s own. None is among the defaults, ${firmness}.`;
    return [{ kind: 'condition', text, brief: gate.isLocked ? 'cannot be used' : `needs the ${role}'s approval` }];
  }
  // Where only one address can be that party, it is that holder's tally that counts.
  const level = { ...gate.level, approver: soleOf(role === 'sender' ? route.from : route.to) ?? '' };
  const shown = open.slice(0, MAX_INLINED).flatMap((own) =>
    termsOf(own, level).map(({ kind, text, brief }): Term => {
      const tier = open.length > 1 ? `under ${quote(own.approval.approvalId)}: ` : '';
      const caveat = gate.isLocked ? '' : ', unless the holder lifts that';
      const span = kind === 'limit' || kind === 'count' ? SHARED : '';
      const source = `This is in the ${role}'s default rule ${quote(own.approval.approvalId)}, ${firmness}.`;
      return { kind, text: `${text} ${source}`, brief: brief && `${tier}${brief}${span}${caveat}` };
    }),
  );
  const choice = sentences(
    open.length > 1 && `Any of ${plural(open.length, 'default rule')} of the ${role} will do, and their limits add up.`,
    shown.length > 0 && `A ${role}'s rule keeps one tally for all of the collection's rules together.`,
  );
  const loose = open.length > 1 && open.find((own) => limitsOn(own, gate.level).length === 0);
  const looseName = loose && quote(loose.approval.approvalId);
  return present<Term>([
    ...shown,
    choice && { kind: 'note', text: choice },
    looseName && {
      kind: 'note',
      text: `The default rule ${looseName} sets no limit.`,
      brief: `under ${looseName}: no limit of the ${role}'s`,
    },
  ]);
}

function meets(own: Route, route: Route): boolean {
  const isAlive = !own.deadBecause && !route.deadBecause;
  return (
    isAlive &&
    setsOverlap(own.signers, route.signers) &&
    setsOverlap(own.to, route.to) &&
    setsOverlap(own.from, route.from) &&
    rangesOverlap(own.approval.tokenIds, route.approval.tokenIds)
  );
}

/** The default outgoing approvals by which someone can move tokens that are not theirs. */
export function standingConsents(routes: readonly Route[], { outgoing }: Gates): Route[] {
  const exits = routes.filter(needsSendersConsent);
  if (exits.length * outgoing.routes.length > MAX_PAIRS) return [...outgoing.routes];
  return outgoing.routes.filter((own) =>
    exits.some(
      (exit) => meets(own, exit) && !isSelfSigned({ ...exit, signers: intersectSets(own.signers, exit.signers) }),
    ),
  );
}
