/** The addresses that play the parts in a witness. */
import { hasMember, type MemberSet } from '../../ledger/address-lists.js';
import { addressFromBytes, BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { sha256 } from '../../protocol/hash.js';

export type Role = 'creator' | 'holder' | 'stranger' | 'second';

const made = new Map<string, string>();

/** An address to which nobody has the key, the same in every run. */
export function standIn(role: Role, attempt = 0): string {
  const seed = `badgesmith ${role} ${attempt}`;
  const address = made.get(seed) ?? addressFromBytes(sha256(seed).subarray(0, 20));
  if (attempt === 0) made.set(seed, address);
  return address;
}

/** The first preferred address that a set admits; else a stand-in if it is open, or a member if it is not. */
export function pick(set: MemberSet, role: Role, ...preferred: readonly string[]): string | undefined {
  const liked = preferred.find((address) => hasMember(set, address));
  if (liked) return liked;
  if (set.whitelist) {
    const members = [...set.addresses].filter((member) => member !== MINT);
    return members.find((member) => member !== BURN_ADDRESS) ?? members[0];
  }
  // A list that shuts out our stand-in by name is no less open.
  for (let attempt = 0; ; attempt++) if (hasMember(set, standIn(role, attempt))) return standIn(role, attempt);
}
