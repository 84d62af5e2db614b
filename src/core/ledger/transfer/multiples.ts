import { type Balances, balanceDifference, scaleBalances } from '../../protocol/balances.js';
import { includesPoint } from '../../protocol/ranges.js';
import { CODES, type Code } from '../codes.js';
import { agreedBalances } from '../entries.js';

/**
 * The whole k from 1 for which the balances are k times a unit, or else the code with which the chain refuses them.
 * The chain guesses k from their first point, so its code depends on whether the guess falls short.
 */
export function multipleOf(balances: Balances, unit: Balances): bigint | Code {
  const [first] = balances;
  const [id, time] = [first?.tokenIds[0]?.start, first?.ownershipTimes[0]?.start];
  if (!first || id === undefined || time === undefined) return CODES.invalid;
  const base = unit.find((entry) => includesPoint(entry.tokenIds, id) && includesPoint(entry.ownershipTimes, time));
  const multiple = base?.amount ? first.amount / base.amount : 0n;
  if (multiple === 0n) return CODES.badConversion;
  const agreed = agreedBalances(unit);
  if (!agreed) return CODES.underflow;
  const rest = balanceDifference(scaleBalances(agreed, multiple), balances);
  if (rest.some(({ amount }) => amount < 0n)) return CODES.underflow;
  return rest.length > 0 ? CODES.badConversion : multiple;
}
