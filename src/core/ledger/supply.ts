/** The two running sums of a collection: what circulates, and what was ever minted. */
import { addBalances, type Balances, excessBalances, normalizeBalances, sliceBalances } from '../protocol/balances.js';
import { mergeRanges, type Ranges } from '../protocol/ranges.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import { assertCountable } from './bank.js';
import { CODES } from './codes.js';
import { highestAmount } from './conditions/limits.js';
import { cellsOf } from './effort.js';
import { readHolder, TOTAL } from './holders.js';
import { refuse } from './refusals.js';
import type { Transaction } from './transaction.js';
import { formatTokenIds, formatTokens, tokenUnit } from './units.js';

const SIMPLE_CELLS = 32;
const MOST_CELLS_TIDIED = 100_000;

export function recordMint(tx: Transaction, collection: TokenCollection, minted: Balances): void {
  tx.effort.spendOn(minted);
  const total = readHolder(tx, collection, TOTAL);
  tx.set('holder', [`${collection.collectionId}`, TOTAL], { ...total, balances: accumulate(total.balances, minted) });
  changeSupply(tx, collection, minted, 'grow');
}

export function changeSupply(tx: Transaction, collection: TokenCollection, by: Balances, way: 'grow' | 'shrink'): void {
  const id = `${collection.collectionId}`;
  const before = tx.get('supply', [id])?.balances ?? [];
  if (way === 'shrink') tx.effort.spendOn(before);
  tx.set('supply', [id], { balances: way === 'grow' ? accumulate(before, by) : excessBalances(before, by) });
}

/** Only the ids that were just minted can have passed the cap. */
export function checkMaxSupply(tx: Transaction, collection: TokenCollection, minted: Balances): void {
  const cap = collection.invariants?.maxSupplyPerId;
  if (!cap || minted.length === 0) return;
  const [ids, times] = [
    minted.flatMap(({ tokenIds }) => tokenIds),
    minted.flatMap(({ ownershipTimes }) => ownershipTimes),
  ].map(mergeRanges) as [Ranges, Ranges];
  const [lowest, highest] = [ids[0]?.start ?? 0n, ids.at(-1)?.end ?? 0n];
  const near = readHolder(tx, collection, TOTAL).balances.filter(({ tokenIds }) =>
    tokenIds.some(({ start, end }) => start <= highest && end >= lowest),
  );
  tx.effort.spendOn(near);
  const over = sliceBalances(near, ids, times).find(({ amount }) => amount > cap);
  if (!over) return;
  const shown = (amount: bigint): string => formatTokens(amount, tokenUnit(collection, over.tokenIds));
  refuse(
    CODES.invalid,
    `The supply of ${formatTokenIds(over.tokenIds)} would reach ${shown(over.amount)}, past its cap of ${shown(cap)}.`,
    `Mint ${shown(over.amount - cap)} less: maxSupplyPerId never changes.`,
  );
}

/**
 * A sum of thousands of subscriptions has thousands of ranges, and adding it up anew at each mint would be quadratic.
 * Entries that overlap add up anyway, so a ragged sum just grows by an entry. Each time that its length doubles, it is
 * tidied if it has become simple again.
 */
function accumulate(sum: Balances, added: Balances): Balances {
  if (isSimple(sum)) {
    const balances = addBalances(sum, added);
    assertCountable(highestAmount(balances));
    return balances;
  }
  const longer = sum.concat(added);
  const doubled = Math.clz32(longer.length) < Math.clz32(sum.length);
  const tidy = doubled && cellsOf(longer) <= MOST_CELLS_TIDIED ? normalizeBalances(longer) : longer;
  return isSimple(tidy) ? tidy : longer;
}

function isSimple(balances: Balances): boolean {
  return balances.length <= SIMPLE_CELLS && cellsOf(balances) <= SIMPLE_CELLS;
}
