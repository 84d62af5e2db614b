/** The rules for the values that many messages share. */
import { addressFault, isAddress } from '../../protocol/addresses.js';
import type { Balances } from '../../protocol/balances.js';
import { byStart, MAX_UINT64, type Ranges } from '../../protocol/ranges.js';
import type { UintRange } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { assertCountable, isCountable } from '../bank.js';
import { CODES, type Code } from '../codes.js';
import { summed } from '../entries.js';
import type { Place } from '../refusals.js';

export function isUpperCaseAddress(text: string): boolean {
  return text.startsWith('BB1') && text === text.toUpperCase() && isAddress(text.toLowerCase());
}

export function checkAddress(address: string, place: Place, code: Code = CODES.badAddress): void {
  if (isAddress(address)) return;
  const { cause, fix } = addressFault(address);
  place.fault(
    isUpperCaseAddress(address) ? CODES.badAddress : code,
    `${cause.charAt(0).toUpperCase()}${cause.slice(1)}`,
    fix,
  );
}

export function checkUri(uri: string, place: Place): void {
  if (uri === '' || /^\w+:[^\t\n\f\r ]+$/.test(uri)) return;
  const fix = 'Write it like "https://…" or "ipfs://…", with no spaces, or leave it empty.';
  place.fault(CODES.badUri, `${quote(uri)} is not a URI.`, fix);
}

/** The syntax of approval and tracker ids. */
export function checkId(id: string, place: Place): void {
  if (/^[\w-]+$/.test(id)) return;
  const message = id ? `The id ${quote(id)} has a character that ids may not hold.` : 'The id is empty.';
  place.fault(CODES.invalid, message, 'Use letters, digits, "-" and "_".');
}

export function checkNumericId(id: bigint, place: Place): void {
  if (id > MAX_UINT64) place.fault(CODES.invalid, `${id} is above the highest id, ${MAX_UINT64}.`, 'Use a real id.');
}

/** Calls back with the index of each item whose key an earlier item has. */
export function forEachRepeat<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => unknown,
  report: (item: Item, index: number) => void,
): void {
  if (items.length < 2) return;
  const seen = new Set<unknown>();
  items.forEach((item, index) => {
    if (seen.size === seen.add(keyOf(item)).size) report(item, index);
  });
}

export function checkDistinctAddresses(addresses: readonly string[], place: Place): void {
  forEachRepeat(addresses, String, (address, index) => {
    place.at(index).fault(CODES.repeatedAddress, `${quote(address)} is listed twice.`, 'List each address once.');
  });
}

/** A range that shares a point with one that starts no later, if there is one. */
export function findOverlap<Range extends UintRange>(ranges: readonly Range[]): [Range, Range] | undefined {
  if (ranges.length < 2) return undefined;
  const sorted = ranges.filter(({ start, end }) => start <= end).sort(byStart);
  const index = sorted.findIndex((range, at) => at > 0 && range.start <= (sorted[at - 1] as Range).end);
  return index < 0 ? undefined : [sorted[index - 1] as Range, sorted[index] as Range];
}

/** `code` replaces the usual codes where the chain has one for every fault. */
export function checkOrdered({ start, end }: UintRange, place: Place, code: Code = CODES.reversedRange): boolean {
  if (start > end) place.fault(code, `The range ${start}-${end} runs backwards.`, 'Swap its start and end.');
  return start <= end;
}

export function checkNoOverlap(ranges: Ranges, place: Place, code: Code = CODES.overlap): void {
  const [a, b] = findOverlap(ranges) ?? [];
  if (a && b) place.fault(code, `The ranges ${a.start}-${a.end} and ${b.start}-${b.end} overlap.`, 'Join them.');
}

/** Ranges of ids or times. */
export function checkRanges(ranges: Ranges, place: Place, code?: Code): void {
  ranges.forEach((range, index) => {
    if (range.start > 0n && range.start <= range.end && range.end <= MAX_UINT64) return;
    const here = place.at(index);
    if (!checkOrdered(range, here, code)) return;
    if (range.start === 0n) {
      here.fault(code ?? CODES.zero, 'The range starts at 0, but ids and times count from 1.', 'Start it at 1.');
    } else {
      const message = `The range ends at ${range.end}, past the highest id or time.`;
      here.fault(code ?? CODES.tooLarge, message, `End it at ${MAX_UINT64} or before.`);
    }
  });
  checkNoOverlap(ranges, place, code);
}

export function checkBalances(balances: Balances, place: Place): void {
  balances.forEach((balance, index) => {
    const here = place.at(index);
    if (balance.amount === 0n) {
      here.at('amount').fault(CODES.zeroAmount, 'The amount is zero.', 'Use an amount above zero, or drop the entry.');
    }
    for (const axis of ['tokenIds', 'ownershipTimes'] as const) {
      if (balance[axis].length > 0) checkRanges(balance[axis], here.at(axis));
      else
        here.at(axis).fault(CODES.emptyRanges, `A balance needs ${axis}.`, `Give a range; 1 to ${MAX_UINT64} is all.`);
    }
  });
  if (isCountable(balances.reduce((sum, { amount }) => sum + amount, 0n))) return;
  assertCountable(summed(balances).at(-1)?.amount ?? 0n, place);
}
