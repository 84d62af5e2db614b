/** The grammar of list ids, and the algebra of the sets that they name. */
import { isAddress, MINT } from '../protocol/addresses.js';
import type { AddressList } from '../protocol/schema/index.js';
import type { StateReader } from './tables.js';

/** Those named, or with `whitelist` false everyone but them. The members may be approval ids too. */
export interface MemberSet {
  readonly addresses: ReadonlySet<string>;
  readonly whitelist: boolean;
}

export const EVERYONE: MemberSet = { addresses: new Set(), whitelist: false };
export const NO_ONE: MemberSet = { addresses: new Set(), whitelist: true };

const ALL_WITHOUT = 'AllWithout';
const REMEMBERED = 10_000;
const spelledLists = new Map<string, MemberSet>();
const storedLists = new WeakMap<AddressList, MemberSet>();

export function only(...members: readonly string[]): MemberSet {
  return { addresses: new Set(members), whitelist: true };
}

/** Takes `!X` and `!(X)` apart. */
export function splitNegation(listId: string): { negated: boolean; name: string } {
  if (listId.startsWith('!(') && listId.endsWith(')')) return { negated: true, name: listId.slice(2, -1) };
  const negated = listId.length > 1 && listId.startsWith('!') && !listId.endsWith(')');
  return { negated, name: negated ? listId.slice(1) : listId };
}

/** What stands between the colons of an id, whether or not those parts are addresses. */
export function listedNames(listId: string): string[] {
  const { name } = splitNegation(listId);
  return (name.startsWith(ALL_WITHOUT) ? name.slice(ALL_WITHOUT.length) : name).split(':');
}

/** The members of an id that spells them out. Undefined for any other, which can only name a stored list. */
export function parseListId(listId: string): MemberSet | undefined {
  const known = spelledLists.get(listId);
  if (known) return known;
  const members = parse(listId, isParty);
  if (spelledLists.size >= REMEMBERED) spelledLists.clear();
  if (members) spelledLists.set(listId, members);
  return members;
}

/** The approval ids that a permission's `approvalId` names. */
export function parseApprovalIds(pattern: string): MemberSet | undefined {
  return parse(pattern, () => true);
}

/** The members of any list id, or undefined if it names a stored list that does not exist. */
export function resolveList(listId: string, state: StateReader): MemberSet | undefined {
  const spelled = parseListId(listId);
  if (spelled) return spelled;
  const { negated, name } = splitNegation(listId);
  const stored = isStorableName(name) ? state.get('addressList', [name]) : undefined;
  if (!stored) return undefined;
  const members = storedLists.get(stored) ?? { addresses: new Set(stored.addresses), whitelist: stored.whitelist };
  storedLists.set(stored, members);
  return negated ? complement(members) : members;
}

export function isStorableName(name: string): boolean {
  return /^[a-zA-Z0-9]+$/.test(name) && name !== 'Manager';
}

/** A list that does not exist admits no one. */
export function listAdmits(listId: string, address: string, state: StateReader): boolean {
  return hasMember(resolveList(listId, state) ?? NO_ONE, address);
}

/** The one member of a list that names exactly one, once. */
export function soleMember(listId: string, state: StateReader): string | undefined {
  const members = resolveList(listId, state);
  if (!members?.whitelist || members.addresses.size !== 1 || listId.includes(':')) return undefined;
  return members.addresses.values().next().value;
}

export function hasMember({ addresses, whitelist }: MemberSet, member: string): boolean {
  return addresses.has(member) === whitelist;
}

export function isEmptySet({ addresses, whitelist }: MemberSet): boolean {
  return whitelist && addresses.size === 0;
}

export function complement({ addresses, whitelist }: MemberSet): MemberSet {
  return { addresses, whitelist: !whitelist };
}

export function intersectSets(a: MemberSet, b: MemberSet): MemberSet {
  if (a.addresses.size === 0) return a.whitelist ? a : b;
  if (b.addresses.size === 0) return b.whitelist ? b : a;
  if (!a.whitelist && !b.whitelist) return { addresses: new Set([...a.addresses, ...b.addresses]), whitelist: false };
  const [listed, other] = shorterWhitelistFirst(a, b);
  return { addresses: new Set([...listed.addresses].filter((member) => hasMember(other, member))), whitelist: true };
}

export function setsOverlap(a: MemberSet, b: MemberSet): boolean {
  if (!a.whitelist && !b.whitelist) return true;
  const [listed, other] = shorterWhitelistFirst(a, b);
  for (const member of listed.addresses) if (hasMember(other, member)) return true;
  return false;
}

function shorterWhitelistFirst(a: MemberSet, b: MemberSet): [MemberSet, MemberSet] {
  return a.whitelist && (!b.whitelist || a.addresses.size <= b.addresses.size) ? [a, b] : [b, a];
}

function isParty(text: string): boolean {
  return text === MINT || isAddress(text);
}

function parse(id: string, isMember: (text: string) => boolean): MemberSet | undefined {
  const { negated, name } = splitNegation(id);
  if (name === 'All' || name === 'AllWithMint') return negated ? NO_ONE : EVERYONE;
  if (name === 'None') return negated ? EVERYONE : NO_ONE;
  const excludes = name.startsWith(ALL_WITHOUT);
  const names = listedNames(id);
  if (!names.every(excludes ? isParty : isMember)) return undefined;
  return { addresses: new Set(names), whitelist: excludes === negated };
}
