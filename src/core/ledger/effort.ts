import type { Balances } from '../protocol/balances.js';
import { identicalRanges } from '../protocol/ranges.js';
import { Undecidable } from './refusals.js';

/** The unit is about one comparison of two ranges. */
const LIMIT = 10_000_000;
export const COSTS = { row: 10, hash: 20, approval: 20, balanceCell: 25, payment: 40, signature: 20_000 } as const;

const TOO_MUCH =
  'It has too many ranges, permissions, proofs or recipients to work out offline, and may well run out of gas. ' +
  'Split it into smaller transactions.';

/** Stands in for gas: it bounds the work of one transaction, so that no input can make the ledger hang. */
export class Effort {
  private spent = 0;

  spend(units: number): void {
    this.spent += units;
    if (this.spent > LIMIT) throw new Undecidable(TOO_MUCH);
  }

  spendOn(balances: Balances): void {
    this.spend(COSTS.balanceCell * cellsOf(balances));
  }
}

/** Into how many cells arithmetic can cut some balances: every id range, at every distinct time range. */
export function cellsOf(balances: Balances): number {
  const times = balances[0]?.ownershipTimes ?? [];
  const idRanges = balances.reduce((count, { tokenIds }) => count + tokenIds.length, 0);
  if (balances.every(({ ownershipTimes }) => identicalRanges(ownershipTimes, times))) return idRanges * times.length;
  const [starts, ends] = [new Set<bigint>(), new Set<bigint>()];
  for (const { start, end } of balances.flatMap(({ ownershipTimes }) => ownershipTimes)) {
    starts.add(start);
    ends.add(end);
  }
  const idEdges = new Set(balances.flatMap(({ tokenIds }) => tokenIds.flatMap(({ start, end }) => [start, end + 1n])));
  return Math.max(balances.length, Math.min(idRanges, idEdges.size) * Math.max(starts.size, ends.size));
}
