import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { readTextFile } from '../input/files.js';
import { parseAddress } from '../protocol/addresses.js';
import { isJsonObject, looksLikeJson, parseJson } from '../text/json.js';
import { describeValue, quote } from '../text/quote.js';

/** Addresses by BitClout key or username. An empty one says that the recipient is to stay unmapped. */
export type AddressTable = ReadonlyMap<string, string>;

const FORMS = 'Give {"BC1YL…": "bb1…"}, or a file of that, or a CSV file of two columns: recipient, address.';

/** Takes an object, a list of pairs, JSON or CSV text, or a file of one of those. */
export async function readAddressTable(context: Context, given: unknown, path: string): Promise<AddressTable> {
  const isFile = typeof given === 'string' && !looksLikeJson(given) && !/\n|[,;\t] *(?:bb1|0x)/i.test(given);
  const table = new Map<string, string>();
  for (const row of rowsOf(isFile ? await readTextFile(context, given, path) : given, path)) {
    const [recipient, typed, ...more] = row;
    if (typeof recipient !== 'string' || more.some(Boolean)) {
      throw invalidInput(path, `the row of ${describeValue(recipient)} is not a recipient and an address.`, FORMS);
    }
    const [key, at] = [tableKey(recipient), `${path}[${quote(recipient)}]`];
    const address = typed === null || typed === undefined || typed === '' ? '' : parseAddress(String(typed), at);
    if ((table.get(key) ?? address) !== address) throw invalidInput(at, 'it has two addresses.', 'Keep one of them.');
    table.set(key, address);
  }
  return table;
}

/** A username is the same in any case and with or without its @. A key, which is far longer, is exact. */
export function tableKey(recipient: string): string {
  const text = recipient.trim().replace(/^@/, '');
  return text.length > 40 ? text : text.toLowerCase();
}

function rowsOf(value: unknown, path: string): unknown[][] {
  if (typeof value === 'string') return looksLikeJson(value) ? rowsOf(parseJson(value, path), path) : csvRows(value);
  if (isJsonObject(value)) return Object.entries(value);
  if (!Array.isArray(value)) throw invalidInput(path, `expected a table but found ${describeValue(value)}.`, FORMS);
  return value.map((row: unknown) => {
    if (!isJsonObject(row)) return [row].flat();
    const { address, ...recipient } = row;
    return 'address' in row ? [...Object.values(recipient), address] : Object.values(row);
  });
}

/** Neither column can hold a separator, so quotes need no more care than stripping. */
function csvRows(text: string): string[][] {
  const rows = text
    .split(/[\r\n]+/)
    .map((line) => line.split(/[,;\t]/).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')))
    .filter((cells) => cells.some(Boolean));
  const [name = '', address = ''] = rows[0] ?? [];
  const hasHeading = address !== '' && !/^BC1YL/.test(name) && !/^(?:bb1|0x)\w{20}/i.test(address);
  return hasHeading ? rows.slice(1) : rows;
}
