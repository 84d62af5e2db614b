/** Approvals whose conditions no transfer can meet. */
import { type Design, routePath } from '../design.js';
import { ordersIn } from '../facts/orders.js';
import { issues, type Route } from '../facts/routes.js';
import { type Flaw, flawOfApproval } from '../facts/usability.js';
import { defineRule, type Lead, nameOf } from './rule.js';

export const unreachable = defineRule(['approval_unusable'], function* ({ designs, messages, now, hasErrorAt }) {
  const lead = (name: string, path: string, { cause, fix }: Flaw, grave: boolean): Lead<'approval_unusable'>[] => {
    const message = `Approval ${name} can never be used: ${cause}.`;
    return hasErrorAt(path)
      ? []
      : [{ code: 'approval_unusable', severity: grave ? 'critical' : 'warning', path, message, fix }];
  };
  for (const design of designs) {
    const issuable = design.usable.some(issues);
    for (const [route, flaw] of design.flaws) {
      yield* lead(nameOf(route), routePath(design, route, flaw.field), flaw, defeatsPurpose(route, design, issuable));
    }
  }
  for (const { approval, path } of ordersIn(messages)) {
    const flaw = !hasErrorAt(path) && flawOfApproval(approval, now);
    if (flaw) yield* lead(nameOf(approval), `${path}.${flaw.field}`, flaw, false);
  }
});

/** A new collection is pointless if it cannot take or pay the money that it names, or cannot issue a token. */
function defeatsPurpose(route: Route, { origin }: Design, issuable: boolean): boolean {
  return origin === 'created' && (Boolean(route.criteria?.coinTransfers.length) || (issues(route) && !issuable));
}
