import type { Balances } from '../protocol/balances.js';
import { Undecidable } from './refusals.js';

/** The unit is about one comparison of two ranges. */
const LIMIT = 10_000_000;
const PER_BALANCE_CELL = 25;

/** Stands in for gas: it bounds the work of one transaction, so that no input can make the ledger hang. */
export class Effort {
  private spent = 0;

  spend(units: number): void {
    this.spent += units;
    if (this.spent > LIMIT) throw tooMuchWork();
  }

  spendOn(balances: Balances): void {
    this.spend(costOf(balances));
  }
}

export function tooMuchWork(): Undecidable {
  return new Undecidable(
    'It has too many ranges, permissions, proofs or recipients to work out offline, and may well run out of gas. ' +
      'Split it into smaller transactions.',
  );
}

export function isTractable(balances: Balances): boolean {
  return costOf(balances) <= LIMIT;
}

/** Arithmetic on balances can cut every id range at every time range. */
function costOf(balances: Balances): number {
  const idRanges = balances.reduce((count, { tokenIds }) => count + tokenIds.length, 0);
  if (balances.length < 2) return PER_BALANCE_CELL * idRanges * (balances[0]?.ownershipTimes.length ?? 0);
  const times = balances.flatMap(({ ownershipTimes }) => ownershipTimes.map(({ start, end }) => `${start}-${end}`));
  return PER_BALANCE_CELL * idRanges * new Set(times).size;
}
