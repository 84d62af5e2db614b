/** The operator's caps and payees, as they are written in the settings. */
import { BadgesmithError, invalidSetting } from '../../errors.js';
import { parseAddress } from '../../protocol/addresses.js';
import { formatCoin, parseAmount } from '../../protocol/amounts.js';
import { type CoinInfo, coinOf, knownCoin, parseCoin } from '../../protocol/coins.js';
import type { Coin } from '../../protocol/schema/index.js';
import { asList } from '../../settings/define.js';
import { listOf, quote } from '../../text/quote.js';

export interface Cap extends Coin {
  /** A day is any 24 hours, so midnight never doubles the cap. */
  readonly per: 'tx' | 'day';
}

export interface Policy {
  readonly spendLimit: readonly Cap[];
  /** Undefined where anyone may be paid. */
  readonly payees: readonly string[] | undefined;
}

const LONGEST = 2000;
const EXAMPLE = 'Write it like "50 USDC/tx, 200 USDC/day".';
/** Amounts may hold commas, so a cap ends at its period and not at a comma. */
const CAP = /\s*(\S.*?)(?:\s*\/\s*|\s+(?:per|an?)\s+)(tx|transaction|day|d|24h)\b\s*(?:[,;]|and\b)?\s*/giy;
const AMOUNT_AND_UNIT = /^([\d.](?:[\d.,_' ]*\d)?)\s*([a-z]\S*)$/i;

/** What the guard counts a collection's tokens in, where no coin backs them. */
export function tokensDenom(collectionId: bigint): string {
  return `tokens:${collectionId}`;
}

export function readCaps(text: string | undefined, name: string): readonly Cap[] {
  if (text === undefined) return [];
  if (text.length > LONGEST) throw invalidSetting(name, `it is longer than ${LONGEST} characters.`, EXAMPLE);
  const matches = [...text.matchAll(CAP)];
  const rest = text.slice(matches.reduce((length, [whole]) => length + whole.length, 0));
  if (rest) throw invalidSetting(name, `${quote(rest)} ends in neither /tx nor /day.`, EXAMPLE);
  const caps = matches.map(([, quantity = '', period = '']): Cap => {
    const [, amount, unit] = AMOUNT_AND_UNIT.exec(quantity) ?? [];
    if (!amount || !unit) throw invalidSetting(name, `${quote(quantity)} is not one amount and its coin.`, EXAMPLE);
    const coin = asSetting(() => unitOf(unit, name));
    const per = /^t/i.test(period) ? 'tx' : 'day';
    return { denom: coin.denom, amount: asSetting(() => parseAmount(amount, coin, name, { allowZero: true })), per };
  });
  const twice = caps.find((cap) =>
    caps.some((other) => other !== cap && other.denom === cap.denom && other.per === cap.per),
  );
  if (twice) throw invalidSetting(name, `it has two caps of ${coinOf(twice.denom).symbol}/${twice.per}.`, 'Keep one.');
  return caps;
}

export function readPayees(text: string | undefined, name: string): readonly string[] | undefined {
  if (text === undefined) return undefined;
  if (text.toLowerCase() === 'none') return [];
  const payees = asList(text.replace(/[[\]"']/g, ' ')).map((payee) => asSetting(() => parseAddress(payee, name)));
  if (payees.length > 0) return payees;
  throw invalidSetting(name, 'it names no address.', 'List addresses, write "none" to pay nobody, or unset it.');
}

export function formatCap(cap: Cap): string {
  return `${formatCoin(cap)} ${cap.per === 'tx' ? 'a transaction' : 'a day'}`;
}

/** The policy in a sentence or two. */
export function describeGuard({ spendLimit, payees }: Policy): string {
  const caps = spendLimit.length
    ? `The key spends at most ${listOf(spendLimit.map(formatCap))}, and nothing else.`
    : "No cap is set, so off the sandbox all spending needs the person's approval.";
  return payees ? `${caps} It pays ${payees.length ? `only ${listOf(payees)}` : 'nobody'}.` : caps;
}

/** A coin with no symbol, and a collection's tokens, are capped in base units. */
function unitOf(unit: string, name: string): CoinInfo {
  const isUnnamed = /^(?:tokens:[1-9]\d*|badges:\d+:\S+|ibc\/[\dA-F]{64})$/.test(unit) && !knownCoin(unit);
  return isUnnamed ? coinOf(unit) : parseCoin(unit, name);
}

function asSetting<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadgesmithError ? new BadgesmithError('invalid_setting', error.message, error) : error;
  }
}
