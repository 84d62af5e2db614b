/** A holder's own approvals that give away tokens or coins. */
import { NO_ONE, resolveList } from '../../ledger/address-lists.js';
import { isPredetermined } from '../../ledger/approvals.js';
import { formatSome, formatTokenIds } from '../../ledger/units.js';
import { formatCoin } from '../../protocol/amounts.js';
import { countPoints } from '../../protocol/ranges.js';
import { type Order, ordersIn } from '../facts/orders.js';
import { isOnly, isOpen } from '../facts/routes.js';
import { capsOf, fixesAmount, gatesOf, isAmountCap, payoutsOf, priceOf, totalUses } from '../facts/terms.js';
import { flawOfApproval, hasExpired } from '../facts/usability.js';
import { abuseOrder } from '../witness/orders.js';
import { defineRule, type Lead, nameOf, type Scene } from './rule.js';
import { whoText } from './wording.js';

const CODES = [
  'gives_tokens_away',
  'gives_coins_away',
  'unlimited_allowance',
  'sale_pays_another',
  'condition_ignored',
] as const;
type OrderLead = Lead<(typeof CODES)[number]>;

export const holderApprovals = defineRule(CODES, function* (scene) {
  for (const order of ordersIn(scene.messages)) {
    const { approval, path, level } = order;
    if (hasExpired(approval, scene.now) || flawOfApproval(approval, scene.now) || scene.isInDoubt(path)) continue;
    if (approval.approvalCriteria?.evmQueryChallenges.length) {
      const message = `The chain never evaluates the EVM queries of a holder's approval, so ${nameOf(approval)} works without them.`;
      yield {
        code: 'condition_ignored',
        severity: 'warning',
        path: `${path}.approvalCriteria.evmQueryChallenges`,
        message,
        fix: 'Use another condition.',
      };
    }
    const gated = gatesOf(approval.approvalCriteria).some((gate) => gate !== 'contract');
    if (!gated) yield* level === 'outgoing' ? ofTokens(order, scene) : ofCoins(order, scene);
  }
});

function* ofTokens(order: Order, scene: Scene): Generator<OrderLead> {
  const { approval, owner, path } = order;
  const { approvalCriteria: criteria, tokenIds } = approval;
  const by = resolveList(approval.initiatedByListId, scene.state) ?? NO_ONE;
  const [name, what] = [nameOf(approval), formatTokenIds(tokenIds)];
  const price = priceOf(criteria);
  const sharedCaps = capsOf(criteria).filter(
    ({ type }) => type === 'overall' || type === 'from' || (type === 'initiatedBy' && !isOpen(by)),
  );
  const capped =
    sharedCaps.some(isAmountCap) ||
    (fixesAmount(criteria) && (sharedCaps.length > 0 || totalUses(criteria) !== undefined));
  if (isOnly(by, owner)) return;
  if (
    price.length > 0 &&
    !criteria?.coinTransfers.some(({ to, overrideToWithInitiator }) => to === owner && !overrideToWithInitiator)
  ) {
    const message = `Approval ${name} sells your tokens, and none of the price comes to you.`;
    yield {
      code: 'sale_pays_another',
      severity: 'warning',
      path: `${path}.approvalCriteria.coinTransfers`,
      message,
      fix: `Unless that is meant, pay ${owner}.`,
    };
  }
  if (price.length > 0 && (isPredetermined(criteria?.predeterminedBalances) || capped)) return;
  if (!isOpen(by)) {
    if (capped || price.length > 0) return;
    const message = `Approval ${name} lets ${whoText(by)} move all that you hold of ${what}, with no limit.`;
    yield {
      code: 'unlimited_allowance',
      severity: 'warning',
      path,
      message,
      fix: 'Set overallApprovalAmount, with an amountTrackerId.',
    };
    return;
  }
  const terms = price.length > 0 ? `for one payment of ${formatSome(price, formatCoin)}` : 'for nothing';
  // A price for a single id may be that of a token of which there is only one.
  const grave = !capped && (price.length === 0 || countPoints(tokenIds) > 1n);
  const proof = grave ? abuseOrder(order, by, scene) : 'refuted';
  yield {
    code: 'gives_tokens_away',
    severity: proof === 'refuted' ? 'warning' : 'critical',
    path,
    message: `Approval ${name} lets anyone take ${capped ? 'some' : 'all'} that you hold of ${what}, ${terms}.${grave && proof === 'refuted' ? " For now the collection's own rules stand in the way." : ''}`,
    fix: 'Name who may use it in initiatedByListId, or give it a price and predeterminedBalances, as the listing template does.',
    proof,
  };
}

function* ofCoins(order: Order, scene: Scene): Generator<OrderLead> {
  const { approval, path } = order;
  const { approvalCriteria: criteria } = approval;
  const payout = payoutsOf(criteria).flatMap(({ coins }) => coins);
  const [by, from] = [approval.initiatedByListId, approval.fromListId ?? ''].map(
    (listId) => resolveList(listId, scene.state) ?? NO_ONE,
  );
  if (payout.length === 0 || !by || !from || !isOpen(by)) return;
  const counted =
    totalUses(criteria) !== undefined ||
    capsOf(criteria).some(({ type }) => type === 'overall' || type === 'to' || (type === 'from' && !isOpen(from)));
  const fixed = isPredetermined(criteria?.predeterminedBalances);
  if (counted && fixed) return;
  const proof = counted || fixed ? 'refuted' : abuseOrder(order, by, scene);
  yield {
    code: 'gives_coins_away',
    severity: proof === 'refuted' ? 'warning' : 'critical',
    path,
    message: `Approval ${nameOf(approval)} pays ${formatSome(payout, formatCoin)} from your account for each transfer to you${fixed ? '' : ', however small'}${counted ? '' : ', as often as anyone likes'}.`,
    fix: 'Set predeterminedBalances to what you are buying, and overallMaxNumTransfers to how often, as the bid template does.',
    proof,
  };
}
