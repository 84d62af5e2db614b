import { secp256k1 } from '@noble/curves/secp256k1.js';
import type { Warning } from '../errors.js';
import { addressOfKey } from '../signing/keys.js';
import { quote } from '../text/quote.js';
import { type AddressTable, tableKey } from './address-table.js';
import type { Badge } from './badge.js';
import { bitcloutKeyBytes } from './bitclout-key.js';

export interface Mapped {
  readonly address: string;
  readonly from: 'table' | 'key';
}

export type Placement = Mapped | { readonly reason: string };

export interface Mapping {
  readonly table: AddressTable;
  /** Whether a recipient whom the table lacks gets the address of their BitClout key. */
  readonly fromKeys: boolean;
}

const WHICH_WALLET =
  'Only the BitClout private key itself, imported as a raw key into a Cosmos wallet such as Keplr, controls such an address. ' +
  'The BitClout seed phrase gives a different address in Keplr, and so does the same key in MetaMask. ' +
  'The badges cannot be moved afterwards, so ask the recipients for addresses where you can.';

/** Where each recipient's badges go, or why they go nowhere yet. */
export function placeRecipients(
  badges: readonly Badge[],
  { table, fromKeys }: Mapping,
  warn: (warning: Warning) => void,
): ReadonlyMap<string, Placement> {
  const unused = new Set(table.keys());
  const placements = new Map<string, Placement>();
  for (const [recipient, usernames] of usernamesByRecipient(badges)) {
    const rows = [recipient, ...usernames].map(tableKey).filter((key) => table.has(key));
    for (const row of rows) unused.delete(row);
    placements.set(recipient, placementOf(recipient, rows[0] === undefined ? undefined : table.get(rows[0]), fromKeys));
  }

  const derived = [...placements.values()].filter((placement) => 'from' in placement && placement.from === 'key');
  if (derived.length > 0) {
    const message = `${derived.length} of the addresses were derived from BitClout public keys. ${WHICH_WALLET}`;
    warn({ code: 'addresses_derived', message });
  }
  if (unused.size > 0) {
    const named = [...unused].slice(0, 5).map((key) => quote(key));
    const message = `${unused.size} of the table's rows match no recipient and may be mistyped, among them ${named.join(', ')}.`;
    warn({ code: 'table_rows_unused', message });
  }
  return placements;
}

function usernamesByRecipient(badges: readonly Badge[]): Map<string, Set<string>> {
  const usernames = new Map<string, Set<string>>();
  for (const { recipients, recipientsUsernames } of badges) {
    // Names go with keys by position, which holds only while the lists are equally long.
    const names = recipientsUsernames?.length === recipients.length ? recipientsUsernames : [];
    recipients.forEach((recipient, index) => {
      const [known, name] = [usernames.get(recipient) ?? new Set<string>(), names[index]];
      usernames.set(recipient, name ? known.add(name) : known);
    });
  }
  return usernames;
}

function placementOf(recipient: string, listed: string | undefined, fromKeys: boolean): Placement {
  if (listed !== undefined) return listed ? { address: listed, from: 'table' } : { reason: 'left blank in the table' };
  if (!fromKeys) return { reason: 'not in the table' };
  const bytes = bitcloutKeyBytes(recipient);
  if (!bytes || !secp256k1.utils.isValidPublicKey(bytes)) return { reason: 'not a valid BitClout public key' };
  return { address: addressOfKey({ style: 'cosmos', bytes }), from: 'key' };
}
