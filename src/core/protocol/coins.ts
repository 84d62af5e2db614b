import { BadgesmithError } from '../errors.js';
import { quote } from '../text/quote.js';

export interface CoinInfo {
  readonly symbol: string;
  readonly denom: string;
  readonly decimals: number;
}

export const BADGE: CoinInfo = { symbol: 'BADGE', denom: 'ubadge', decimals: 9 };

/** By way of Injective. */
export const USDC: CoinInfo = {
  symbol: 'USDC',
  denom: 'ibc/E1116484B327AEE59CDC3DA73D319834781A13DB2A7DFC1F38A30CD45ABF58B8',
  decimals: 6,
};

/** By way of Noble: still spendable, but deprecated, and never interchangeable with {@link USDC}. */
export const USDC_NOBLE: CoinInfo = {
  symbol: 'USDC.n',
  denom: 'ibc/F082B65C88E4B6D5EF1DB243CDA1D331D002759E938A0F5CD3FFDC5D53B3E349',
  decimals: 6,
};

/** The coins that approvals may move on mainnet. */
export const COINS: readonly CoinInfo[] = [
  BADGE,
  USDC,
  USDC_NOBLE,
  { symbol: 'ATOM', denom: 'ibc/A4DB47A9D3CF9A068D454513891B526702455D3EF08FB9EB558C561F9DC2B701', decimals: 6 },
  { symbol: 'OSMO', denom: 'ibc/ED07A3391A112B175915CD8FAF43A2DA8E4790EDE12566649D0C2F97716B8518', decimals: 6 },
  { symbol: 'CHAOS', denom: 'badges:49:chaosnet', decimals: 9 },
];

/** BADGE's denom from chain release v37. */
const ATTO_BADGE: CoinInfo = { symbol: 'BADGE', denom: 'abadge', decimals: 18 };

export function knownCoin(denom: string): CoinInfo | undefined {
  return denom === ATTO_BADGE.denom ? ATTO_BADGE : COINS.find((coin) => coin.denom === denom);
}

/** How to show a denom. The decimals of an unknown one are not guessed: it is shown in base units. */
export function coinOf(denom: string): CoinInfo {
  return knownCoin(denom) ?? { symbol: /^[\w/:.{}-]{1,128}$/.test(denom) ? denom : quote(denom), denom, decimals: 0 };
}

export function coinBySymbol(symbol: string): CoinInfo | undefined {
  const wanted = symbol.toLowerCase();
  return wanted === 'usdc.noble' ? USDC_NOBLE : COINS.find((coin) => coin.symbol.toLowerCase() === wanted);
}

/** Reads the coin in which a person's amounts are given: a symbol in any case, or a known `ibc/…` denom. */
export function parseCoin(typed: string, path: string): CoinInfo {
  const text = typed.trim();
  const refuse = (cause: string, hint: string): BadgesmithError =>
    new BadgesmithError('unknown_token', `${path}: ${cause}`, { path, hint });

  const whole = /^[ua]/i.test(text) ? coinBySymbol(text.slice(1)) : undefined;
  if (whole) {
    throw refuse(
      `${quote(text)} names a base unit, so an amount beside it could mean either unit.`,
      `Write "${whole.symbol}", and give amounts in whole ${whole.symbol}.`,
    );
  }
  const coin = coinBySymbol(text) ?? COINS.find(({ denom }) => denom.toLowerCase() === text.toLowerCase());
  if (coin) return coin;
  const symbols = COINS.map(({ symbol }) => symbol).join(', ');
  throw refuse(`${quote(text)} is not a coin on BitBadges.`, `Use one of: ${symbols}.`);
}
