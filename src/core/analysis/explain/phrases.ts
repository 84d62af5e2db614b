/** Small pieces of English. Every list is bounded, so that no input can make a sentence long. */
import { isAddress } from '../../protocol/addresses.js';
import { FULL, mergeRanges, type Ranges, sameRanges } from '../../protocol/ranges.js';
import { listOf, quote } from '../../text/quote.js';

const LONGEST_LIST = 8;

/** What is left of a list once its conditional items are dropped. */
export function present<Item>(items: readonly (Item | false | undefined | '' | 0 | 0n)[]): Item[] {
  return items.filter(Boolean) as Item[];
}

/** "a, b and 40 more". Only the items shown are worded. */
export function some<Item>(
  items: readonly Item[],
  word: (item: Item) => string,
  conjunction: 'and' | 'or' = 'and',
  longest = LONGEST_LIST,
): string {
  const shown = items.slice(0, longest).map(word);
  return listOf(items.length > longest ? [...shown, `${items.length - longest} more`] : shown, conjunction);
}

export function plural(count: number | bigint, noun: string, many = `${noun}s`): string {
  return `${count} ${BigInt(count) === 1n ? noun : many}`;
}

/** Starts a sentence. An address keeps its case, so that it can be copied. */
export function capital(text: string): string {
  return /^(?:bb1|0x)/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** What stands in an address's place is anyone's text until it proves to be one. */
export function addressName(text: string): string {
  if (isAddress(text)) return text;
  return text === '' ? 'an unnamed address' : `the invalid address ${quote(text)}`;
}

export function numbers(ranges: Ranges, word: (point: bigint) => string = String): string {
  return some(mergeRanges(ranges), ({ start, end }) =>
    start === end ? word(start) : `${word(start)} to ${word(end)}`,
  );
}

export const isEverything = (ranges: Ranges): boolean => sameRanges(ranges, FULL);

/** Joins what is present of some sentences. */
export function sentences(...items: readonly (string | false | undefined)[]): string {
  return present(items).join(' ');
}
