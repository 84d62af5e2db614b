/** `explain` given an address or a coin: its other forms, and the addresses derived from it. */
import {
  BURN_ADDRESS,
  backingAddress,
  COMMUNITY_POOL_ADDRESS,
  GOVERNANCE_ADDRESS,
  mintEscrowAddress,
  parseAddress,
  toHexAddress,
  wrapperAddress,
} from '../../protocol/addresses.js';
import { COINS, coinBySymbol, knownCoin, USDC, USDC_NOBLE } from '../../protocol/coins.js';
import { quote } from '../../text/quote.js';
import { coinBackedAt } from './parties.js';
import { present } from './phrases.js';

/** The facts in prose and by name. It has the shape of an explanation of no messages. */
export interface Lookup {
  readonly kind: 'address' | 'coin';
  readonly messages: [];
  readonly fullText: string;
  readonly address?: string;
  readonly hexAddress?: string;
  readonly role?: string;
  readonly symbol?: string;
  readonly denom?: string;
  readonly decimals?: number;
  readonly backingAddress?: string;
  readonly wrapperAddress?: string;
}

const ADDRESS = /^(?:0x[\da-z]*|[a-z]{2,12}1[\da-z]{30,90}|bb1[\da-z]*)$/i;
const DENOM = /^(?:ibc\/[\da-f]{64}|badges(?:lp)?:\d{1,20}:[\w{}-]{1,64})$/i;

/** How many escrow addresses are tried when naming a derived address: a few milliseconds' worth. */
const ESCROWS_TRIED = 2000n;

const WELL_KNOWN = new Map([
  [BURN_ADDRESS, 'the burn address'],
  [COMMUNITY_POOL_ADDRESS, "the community pool, which receives the chain's fees"],
  [GOVERNANCE_ADDRESS, "the chain's governance account"],
]);

/** Undefined for an input that is neither an address nor a coin. */
export function lookUp(input: unknown): Lookup | undefined {
  if (typeof input !== 'string') return undefined;
  const text = input.trim().replace(/^"(.*)"$/, '$1');
  if (ADDRESS.test(text)) return addressLookup(parseAddress(text, 'input'));
  const listed =
    coinBySymbol(text) ?? knownCoin(text) ?? COINS.find(({ denom }) => denom.toLowerCase() === text.toLowerCase());
  return listed || DENOM.test(text) ? coinLookup(listed?.denom ?? text) : undefined;
}

function addressLookup(address: string): Lookup {
  const hexAddress = toHexAddress(address);
  const role = WELL_KNOWN.get(address) ?? (hexAddress ? undefined : derivedRole(address));
  const lines = [
    `Address: ${address}. Messages take this form alone.`,
    hexAddress
      ? `Its 0x form: ${hexAddress}. Both are the same 20 bytes, and so the same account. But one private key gives one address in an Ethereum wallet and another in a Cosmos wallet: converting does not turn one into the other.`
      : 'It is a derived address of 32 bytes. It has no 0x form, and nobody holds a key to it.',
    role && `It is ${role}.`,
  ];
  return { kind: 'address', messages: [], fullText: present(lines).join('\n'), address, hexAddress, role };
}

function derivedRole(address: string): string | undefined {
  const coin = coinBackedAt(address);
  if (coin) return `the backing address of ${coin.symbol}. Coins sent to it directly are lost; use vault_deposit`;
  for (let id = 1n; id <= ESCROWS_TRIED; id++) {
    if (mintEscrowAddress(id) === address) return `the mint escrow of collection ${id}`;
  }
  return undefined;
}

function coinLookup(denom: string): Lookup {
  const { symbol, decimals } = knownCoin(denom) ?? {};
  const [, alias, id, pathDenom] = /^badges(lp)?:(\d+):(.+)$/.exec(denom) ?? [];
  const backing = alias ? undefined : backingAddress(denom);
  const wrapper = pathDenom && !alias ? wrapperAddress(pathDenom) : undefined;
  const lines = [
    symbol
      ? `${symbol} has the denom ${denom} and ${decimals} decimals: 1 ${symbol} is ${10n ** BigInt(decimals ?? 0)} base units.`
      : `The coin ${quote(denom, 100)} is not in the registry, so its decimals are not known.`,
    denom === USDC_NOBLE.denom && `It is deprecated, and never interchangeable with ${USDC.symbol}.`,
    alias && `It is an alias for tokens of collection ${id}. No bank coin stands behind it, and it has no address.`,
    backing &&
      `Its backing address is ${backing}, which every collection backed by it shares. Coins sent there directly are lost.`,
    wrapper && `It is wrapped tokens of collection ${id}. Its wrapper address is ${wrapper}.`,
  ];
  const facts = { symbol, denom, decimals, backingAddress: backing, wrapperAddress: wrapper };
  return { kind: 'coin', messages: [], fullText: present(lines).join('\n'), ...facts };
}
