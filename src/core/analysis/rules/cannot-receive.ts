/** Recipients whose own, default settings turn the tokens away. */
import { isPathAddress } from '../../ledger/paths.js';
import { routePath } from '../design.js';
import { firstAllowed } from '../facts/powers.js';
import { burns, issues, type Route } from '../facts/routes.js';
import { collectionRule, nameOf } from './rule.js';

export const cannotReceive = collectionRule(['recipients_cannot_receive'], function* (design, { now }) {
  const { collection } = design;
  const defaults = collection.defaultBalances;
  if (
    design.isFaulty('defaultBalances') ||
    defaults?.autoApproveAllIncomingTransfers ||
    defaults?.incomingApprovals.length
  )
    return;
  const {
    canUpdateAutoApproveAllIncomingTransfers: all,
    canUpdateAutoApproveSelfInitiatedIncomingTransfers: own,
    canUpdateIncomingApprovals: list,
  } = defaults?.userPermissions ?? {};
  const canOptIn = [all, own, list].some((permission) => firstAllowed(permission, now) !== undefined);

  const isTurnedAway = (route: Route): boolean => {
    const { criteria, approval, by } = route;
    if (criteria?.overridesToIncomingApprovals || isPathAddress(collection, approval.toListId)) return false;
    // Where recipients can sign for themselves, that flag is all they need.
    return (
      burns(route) ||
      !(
        defaults?.autoApproveSelfInitiatedIncomingTransfers &&
        (issues(route) ? !by.whitelist || approval.initiatedByListId === approval.toListId : false)
      )
    );
  };
  const turnedAway = design.usable.filter(isTurnedAway);
  const route = turnedAway.find(burns) ?? turnedAway[0];
  if (!route) return;
  const hopeless = burns(route) || !canOptIn;
  const others = turnedAway.length > 1 ? ` The same goes for ${turnedAway.length - 1} more.` : '';
  yield {
    code: 'recipients_cannot_receive',
    severity: hopeless && (issues(route) || route.criteria?.coinTransfers.length) ? 'critical' : 'warning',
    path:
      design.origin === 'updated'
        ? routePath(design, route)
        : design.pathOf('defaultBalances', '.autoApproveAllIncomingTransfers'),
    message: `Transfers through approval ${nameOf(route)} fail, because recipients accept nothing by default${hopeless ? ', and these can never opt in' : ', until each has opted in'}.${others}`,
    fix: 'Set defaultBalances.autoApproveAllIncomingTransfers at creation, or overridesToIncomingApprovals on the approval.',
  };
});
