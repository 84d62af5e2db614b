/** Names for addresses and for lists of them. */
import { hasMember, parseListId, resolveList, splitNegation } from '../../ledger/address-lists.js';
import { backingOf, wrapperAt } from '../../ledger/paths.js';
import { BURN_ADDRESS, backingAddress, MINT } from '../../protocol/addresses.js';
import { COINS, type CoinInfo, coinOf } from '../../protocol/coins.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import type { Party } from './explanation.js';
import { addressName, some } from './phrases.js';
import type { Setting } from './scene.js';

export const ESCROW: Party = { kind: 'escrow', name: "the collection's escrow" };

let coinsByBacking: ReadonlyMap<string, CoinInfo> | undefined;

/** The coin whose deposits an address holds. */
export function coinBackedAt(address: string, collection?: TokenCollection): CoinInfo | undefined {
  const path = collection && backingOf(collection);
  if (path?.address === address) return coinOf(path.conversion?.sideA?.denom ?? '');
  coinsByBacking ??= new Map(COINS.map((coin) => [backingAddress(coin.denom), coin]));
  return coinsByBacking.get(address);
}

export function addressParty(address: string, collection?: TokenCollection): Party {
  if (address === MINT) return { kind: 'mint', name: 'Mint (new tokens)' };
  if (address === BURN_ADDRESS) return { kind: 'burn', name: 'the burn address' };
  const coin = coinBackedAt(address, collection);
  if (coin) return { kind: 'backing', name: `the ${coin.symbol} reserve` };
  const wrapper = collection && wrapperAt(collection, address);
  if (wrapper) return { kind: 'wrapper', name: `the wrapper of the coin ${quote(wrapper.denom)}` };
  return address !== '' && address === collection?.mintEscrowAddress
    ? ESCROW
    : { kind: 'named', name: addressName(address) };
}

/** Who is in a list. As senders, "everyone" are holders, and it matters whether Mint is among them. */
export function listParty(listId: string, role: 'sender' | 'other', { state, collection, network }: Setting): Party {
  const members = resolveList(listId, state);
  const stored = parseListId(listId) ? '' : `the stored list ${quote(splitNegation(listId).name)}`;
  if (!members) {
    const side = splitNegation(listId).negated ? 'outside' : 'on';
    return { kind: 'named', name: `those ${side} ${stored} (not found on the ${network} network)` };
  }
  const name = (address: string): string => addressParty(address, collection).name;
  const source = stored && ` (${stored})`;
  const listed = [...members.addresses];
  if (members.whitelist) {
    const [first] = listed;
    if (first === undefined) return { kind: 'nobody', name: `nobody${source}` };
    const kind = listed.length === 1 ? addressParty(first, collection).kind : 'named';
    return { kind, name: some(listed, name, 'or') + source };
  }
  const barred = listed.filter((address) => address !== MINT && address !== backingOf(collection)?.address);
  const holders = hasMember(members, MINT) ? 'Mint or any holder' : 'any holder';
  const except = barred.length > 0 ? ` except ${some(barred, name)}` : '';
  return { kind: 'anyone', name: `${role === 'sender' ? holders : 'anyone'}${except}${source}` };
}
