/** An approval that names another coin's backing address, where tokens are lost and no coin comes out. */
import { backingOf } from '../../ledger/paths.js';
import { coinOf } from '../../protocol/coins.js';
import { routePath } from '../design.js';
import { backedCoinAt } from '../facts/addresses.js';
import { collectionRule, nameOf } from './rule.js';

export const wrongBacking = collectionRule(['wrong_backing_address'], function* (design) {
  const backing = backingOf(design.collection);
  for (const route of design.routes) {
    for (const field of ['fromListId', 'toListId'] as const) {
      const address = route.approval[field];
      const coin = address === backing?.address ? undefined : backedCoinAt(address);
      if (!coin) continue;
      const own = backing
        ? `${coinOf(backing.conversion?.sideA?.denom ?? '').symbol} backs this collection`
        : 'no coin backs this collection';
      yield {
        code: 'wrong_backing_address',
        severity: 'critical',
        path: routePath(design, route, field),
        message: `Approval ${nameOf(route)} names the backing address of ${coin.symbol}, but ${own}. No coin moves through it, and tokens sent there are lost.`,
        fix: backing
          ? `Write ${backing.address}, with allowBackedMinting and mustPrioritize.`
          : 'Set invariants.cosmosCoinBackedPath when creating the collection.',
      };
    }
  }
});
