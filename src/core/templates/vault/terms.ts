/** The vault's parameters, and the terms that they come to once checked against each other. */
import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { readArguments } from '../../arguments/read-arguments.js';
import { invalidInput } from '../../errors.js';
import { parseAmount } from '../../protocol/amounts.js';
import { type CoinInfo, USDC } from '../../protocol/coins.js';
import { MAX_UINT64 } from '../../protocol/ranges.js';
import type { UintRange } from '../../protocol/schema/index.js';
import { DAY, formatTime } from '../../protocol/time.js';
import { quote } from '../../text/quote.js';
import { collectionParams, symbol } from '../parts/collection.js';
import { party } from '../parts/params.js';

const MAX_PAYEES = 100;

/** From the start of one UTC hour to the start of another, which may be on the next day. */
export interface Hours {
  readonly opens: bigint;
  readonly closes: bigint;
}

function parseHours(typed: string, path: string): Hours {
  const [, opens, closes] = /^(\d\d?)(?::00)?\s*[-–]\s*(\d\d?)(?::00)?(?:\s*UTC)?$/i.exec(typed.trim()) ?? [];
  if (opens && closes && Number(opens) < 24 && Number(closes) <= 24 && Number(opens) !== Number(closes) % 24) {
    return { opens: BigInt(opens), closes: BigInt(closes) % 24n };
  }
  throw invalidInput(path, `${quote(typed)} is not a part of the day.`, 'Write two whole UTC hours, such as "09-17".');
}

export const vaultParams = z.strictObject({
  backingCoin: field.coin.optional().describe('The coin that it holds. Default: USDC.'),
  dailyWithdrawLimit: field.amount.optional().describe('The most that can leave in one UTC day. Default: no limit.'),
  maxWithdrawals: field.count.optional().describe('The most withdrawals in one period.'),
  period: field.duration.optional().describe('The period of maxWithdrawals, such as "1h" or "7d". Default: a day.'),
  withdrawFrom: field.time.optional().describe('No withdrawal before this ISO 8601 time.'),
  withdrawUntil: field.time.optional().describe('No withdrawal after this time. Needs an owner, to take out the rest.'),
  withdrawHours: field.parsedText(parseHours).optional().describe('Withdrawals only in these UTC hours: "09-17".'),
  require2fa: field.id.optional().describe('A 2FA collection whose token the agent must hold when it withdraws.'),
  twoFactorAbove: field.amount.optional().describe('With require2fa: the amount a day that needs no 2FA token.'),
  agent: party.optional().describe('The one address that holds and spends the funds. Default: the creator.'),
  owner: party.optional().describe('Can pause the vault and take all funds back. Default: nobody can.'),
  emergencyRecovery: party.optional().describe('Like owner, but cannot pause.'),
  payees: field.addresses.optional().describe('The only addresses that can be paid; the chain enforces it.'),
  symbol: symbol.optional().describe('The symbol of the vault token. Default: v and the coin, as in vUSDC.'),
  ...collectionParams,
});

type VaultParams = z.output<typeof vaultParams>;

export interface VaultTerms {
  readonly coin: CoinInfo;
  readonly agent: string;
  /** Who can take the funds back. */
  readonly recovery: string | undefined;
  /** Who can pause. */
  readonly owner: string | undefined;
  readonly dailyLimit: bigint | undefined;
  readonly countLimit: { readonly count: bigint; readonly period: bigint } | undefined;
  readonly window: UintRange;
  readonly hours: Hours | undefined;
  readonly twoFactor: { readonly collectionId: bigint; readonly freeAmount: bigint | undefined } | undefined;
  readonly payees: readonly string[];
}

export function termsOf(params: VaultParams, creator: string, now: bigint): VaultTerms {
  const coin = params.backingCoin ?? USDC;
  const agent = params.agent ?? creator;
  const recovery = recoveryOf(params, agent);
  const amountOf = (name: 'dailyWithdrawLimit' | 'twoFactorAbove'): bigint | undefined =>
    params[name] === undefined ? undefined : parseAmount(params[name], coin, `params.${name}`);
  const dailyLimit = amountOf('dailyWithdrawLimit');
  const terms = {
    coin,
    agent,
    recovery,
    owner: params.owner,
    dailyLimit,
    countLimit: countLimitOf(params),
    window: windowOf(params, now, recovery),
    hours: params.withdrawHours,
    twoFactor: twoFactorOf(params, amountOf('twoFactorAbove'), dailyLimit),
    payees: payeesOf(params, agent),
  };
  if (terms.payees.length > 1 && terms.twoFactor?.freeAmount && terms.countLimit) {
    throw invalidInput(
      'params.maxWithdrawals',
      'the chain cannot keep one count across several payees and a free 2FA amount.',
      'Leave out maxWithdrawals or twoFactorAbove, or make a vault for each payee.',
    );
  }
  return terms;
}

function recoveryOf({ owner, emergencyRecovery, manager }: VaultParams, agent: string): string | undefined {
  const name = owner ? 'owner' : 'emergencyRecovery';
  const recovery = owner ?? emergencyRecovery;
  if (owner && emergencyRecovery && owner !== emergencyRecovery) {
    throw invalidInput(
      'params.emergencyRecovery',
      'it differs from owner, who recovers the funds.',
      'Give only one of the two.',
    );
  }
  if (owner && manager && owner !== manager) {
    throw invalidInput(
      'params.manager',
      'it differs from owner, who must be the manager in order to pause.',
      'Leave manager out.',
    );
  }
  if (recovery === agent) {
    throw invalidInput(
      `params.${name}`,
      'it is also the agent, who could then take everything past any limit.',
      'Name another address as agent, which by default is the creator.',
    );
  }
  return recovery;
}

function countLimitOf({ maxWithdrawals, period }: VaultParams): VaultTerms['countLimit'] {
  if (maxWithdrawals) return { count: maxWithdrawals, period: period ?? DAY };
  if (period)
    throw invalidInput(
      'params.period',
      'it is the period of maxWithdrawals, which is not set.',
      'Give maxWithdrawals too. dailyWithdrawLimit is always for a day.',
    );
  return undefined;
}

function windowOf({ withdrawFrom, withdrawUntil }: VaultParams, now: bigint, recovery: string | undefined): UintRange {
  const window = { start: withdrawFrom ?? 1n, end: withdrawUntil ?? MAX_UINT64 };
  if (window.end <= now || window.end <= window.start) {
    throw invalidInput(
      'params.withdrawUntil',
      `${formatTime(window.end)} is already past, or is not after withdrawFrom.`,
      'Give a later time.',
    );
  }
  if (withdrawUntil && !recovery) {
    throw invalidInput(
      'params.withdrawUntil',
      'whatever is left at that time would be locked in for ever.',
      'Name an owner, who can take it out.',
    );
  }
  return window;
}

function twoFactorOf(
  { require2fa }: VaultParams,
  freeAmount: bigint | undefined,
  dailyLimit: bigint | undefined,
): VaultTerms['twoFactor'] {
  if (freeAmount && !require2fa) {
    throw invalidInput(
      'params.twoFactorAbove',
      'no 2FA collection is named.',
      'Give require2fa, the id of a custom-2fa collection.',
    );
  }
  if (freeAmount && dailyLimit && freeAmount >= dailyLimit) {
    throw invalidInput(
      'params.twoFactorAbove',
      'it is not below dailyWithdrawLimit, so 2FA would never be asked for.',
      'Lower it.',
    );
  }
  return require2fa ? { collectionId: require2fa, freeAmount } : undefined;
}

function payeesOf({ payees }: VaultParams, agent: string): readonly string[] {
  if (!payees) return [];
  if (payees.length === 0 || payees.length > MAX_PAYEES) {
    throw invalidInput(
      'params.payees',
      `it lists ${payees.length} addresses.`,
      `List from 1 to ${MAX_PAYEES}, or leave it out to allow any.`,
    );
  }
  if (payees.includes(agent)) {
    throw invalidInput(
      'params.payees',
      'it includes the agent, who could then pass the money on to anyone.',
      'Remove the agent from the list.',
    );
  }
  for (const payee of payees) readArguments(party, payee, 'params.payees');
  return payees;
}
