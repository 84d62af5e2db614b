import type { Warning } from '../core/errors.js';
import { isJsonObject } from '../core/text/json.js';

/** Claude Code refuses a result above 25,000 tokens, and JSON that is full of numbers runs near 3 bytes a token. */
export const MAX_ANSWER_BYTES = 60_000;

const TEXT_PER_ITEM = 100;

export function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

/** Cuts the longest lists and texts until the data fits, and says what was cut. Its shape stays the same. */
export function shorten<Data>(data: Data, warn: (warning: Warning) => void): Data {
  if (sizeOf(data) <= MAX_ANSWER_BYTES) return data;
  for (let items = 400; ; items = Math.floor(items * 0.7)) {
    const cuts: string[] = [];
    const shortened = cut(data, items, 'data', cuts);
    if (sizeOf(shortened) > MAX_ANSWER_BYTES && items > 1) continue;
    const named = cuts.length > 5 ? [...cuts.slice(0, 5), `${cuts.length - 5} more places`] : cuts;
    warn({
      code: 'answer_shortened',
      message: `The answer was too long, and parts were left out: ${named.join('; ')}. The command line prints all of it.`,
    });
    return shortened as Data;
  }
}

function cut(value: unknown, items: number, path: string, cuts: string[]): unknown {
  if (typeof value === 'string' && value.length > items * TEXT_PER_ITEM) {
    cuts.push(`${path} shows ${items * TEXT_PER_ITEM} of ${value.length} characters`);
    return `${value.slice(0, items * TEXT_PER_ITEM)}…`;
  }
  if (Array.isArray(value)) {
    if (value.length > items) cuts.push(`${path} shows ${items} of ${value.length} items`);
    return value.slice(0, items).map((item, index) => cut(item, items, `${path}[${index}]`, cuts));
  }
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, cut(member, items, `${path}.${key}`, cuts)]),
  );
}
