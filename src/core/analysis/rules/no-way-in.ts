/** A collection whose tokens can never come into being. */
import { backingOf } from '../../ledger/paths.js';
import { routePath } from '../design.js';
import { issues } from '../facts/routes.js';
import { collectionRule, nameOf } from './rule.js';

export const noWayIn = collectionRule(['deposit_override', 'no_way_in'], function* (design, { messages }) {
  const { collection, routes, usable, whole, origin } = design;
  const deposits = usable.filter(({ kind }) => kind === 'deposit');
  const blocked = deposits.filter(({ criteria }) => criteria?.overridesFromOutgoingApprovals);
  for (const route of blocked) {
    yield {
      code: 'deposit_override',
      severity: blocked.length === deposits.length ? 'critical' : 'warning',
      path: routePath(design, route, 'approvalCriteria.overridesFromOutgoingApprovals'),
      message: `Every deposit through approval ${nameOf(route)} will fail: the chain lets nothing override the backing address's approvals.`,
      fix: 'Clear overridesFromOutgoingApprovals. The backing address approves deposits by itself.',
    };
  }
  // A way in that is there but broken has a finding of its own, and a transaction may mint and then shut the door.
  if (
    origin !== 'created' ||
    !whole ||
    routes.some(issues) ||
    messages.some(({ msg }) => msg.type === 'TransferTokens')
  )
    return;
  const backing = backingOf(collection)?.address;
  yield {
    code: 'no_way_in',
    severity: backing ? 'critical' : 'warning',
    path: design.pathOf('collectionApprovals'),
    message: `No approval ${backing ? 'takes deposits' : 'mints'}, so nobody can get any of its tokens.`,
    fix: backing
      ? `Add an approval from ${backing}, with allowBackedMinting and mustPrioritize.`
      : 'Add an approval from "Mint", with overridesFromOutgoingApprovals.',
  };
});
