import { invalidInput } from '../../errors.js';
import { formatBalances } from '../../ledger/units.js';
import { isAddress } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { includesPoint } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { listOf, quote } from '../../text/quote.js';
import { notPossible } from '../action.js';
import { paymentsOf, sole } from '../parts/reading.js';
import type { Scene } from '../scene.js';
import { isSwap, type Order, ordersOf, takesAnyToken } from './order.js';

const MOST_LISTED = 10;

export interface OrderQuery {
  readonly owner?: string | undefined;
  readonly order?: string | undefined;
  readonly tokenId?: bigint | undefined;
  readonly level?: Order['level'] | undefined;
}

/** The one order that a call means. `ownerName` is the parameter that names its owner. */
export async function findOrder(scene: Scene, query: OrderQuery, ownerName: string): Promise<Order> {
  const { owner, order, tokenId, level } = query;
  const owners = owner ? [owner] : await knownHolders(scene, ownerName);
  const all = (await Promise.all(owners.map(async (address) => ordersOf(address, await scene.holder(address))))).flat();
  const matching = all.filter(
    ({ approval, level: its }) =>
      (!level || its === level) &&
      (!order || approval.approvalId === order.trim()) &&
      (!tokenId || includesPoint(approval.tokenIds, tokenId)),
  );
  const found =
    sole(matching) ?? sole(matching.filter(({ approval }) => includesPoint(approval.transferTimes, scene.now)));
  if (found) return found;

  const listed = (matching.length > 0 ? matching : all)
    .slice(0, MOST_LISTED)
    .map((each) => `${quote(each.approval.approvalId)}: ${describeOrder(each, scene.collection)}`);
  if (matching.length > 0)
    throw invalidInput(
      `params.${owner ? 'order' : ownerName}`,
      `there are ${matching.length} orders.`,
      `Name one. ${listed.join('; ')}.`,
    );
  throw notPossible(
    `Collection ${scene.id} has no ${all.length > 0 ? 'such ' : ''}order${owner ? ` of ${owner}` : ''}.`,
    `An order is gone once it is filled or cancelled.${listed.length > 0 ? ` Still there: ${listed.join('; ')}.` : ''}`,
  );
}

/** Everyone but the signer who could have an order. Only the sandbox can tell. */
async function knownHolders(scene: Scene, ownerName: string): Promise<string[]> {
  const { rows, complete } = await (await scene.context.chain()).holdings();
  if (!complete)
    throw invalidInput(
      `params.${ownerName}`,
      'it is required, since the chain cannot list orders.',
      'Give the address that placed the order.',
    );
  const holders = rows.flatMap((row) => (row.table === 'holder' && row.key[0] === `${scene.id}` ? [row.key[1]] : []));
  return holders.filter((address) => isAddress(address) && address !== scene.signer);
}

export function describeOrder(order: Order, collection: TokenCollection): string {
  const coinsPaid = (byOwner: boolean): string =>
    listOf(
      paymentsOf(order.approval).flatMap((each) =>
        each.overrideFromWithApproverAddress === byOwner ? each.coins.map(formatCoin) : [],
      ),
    ) || 'nothing';
  if (isSwap(order)) return `${order.owner} gives ${coinsPaid(true)} for ${coinsPaid(false)}`;
  const tokens = takesAnyToken(order) ? `${order.lot[0]?.amount} of any token` : formatBalances(order.lot, collection);
  if (order.level === 'outgoing') return `${order.owner} sells ${tokens} for ${coinsPaid(false)}`;
  const charged = paymentsOf(order.approval).some((each) => !each.overrideFromWithApproverAddress)
    ? `, and charges ${coinsPaid(false)}`
    : '';
  return `${order.owner} buys ${tokens} for ${coinsPaid(true)}${charged}`;
}
