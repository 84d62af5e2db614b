/** Prices, payouts, fees and royalties. */
import { type Criteria, isPredetermined } from '../../ledger/approvals.js';
import { MINT } from '../../protocol/addresses.js';
import { formatCoin, toDecimal } from '../../protocol/amounts.js';
import { coinOf, knownCoin } from '../../protocol/coins.js';
import type { Coin, CoinTransfer, UserApprovalSettings } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { scalingOf, sumCoins } from '../facts/terms.js';
import type { FlowKind, Party, Term } from './explanation.js';
import { addressParty, ESCROW } from './parties.js';
import { addressName, capital, plural, present, some } from './phrases.js';
import { balancesText, type Level } from './scene.js';

const MAX_PAYMENTS = 12;
const SIGNER: Party = { kind: 'anyone', name: 'the signer' };

export const PROTOCOL_FEE = 'Fee: the signer also pays the chain 0.1% of these coins, on top.';

export interface Payment {
  readonly payer: Party;
  readonly payee: Party;
  /** In display units. */
  readonly coins: string;
}

/** The decimals of a coin that is not in the registry are never guessed. */
export function coinsText(coins: readonly Coin[], factor = 1n): string {
  const one = ({ denom, amount }: Coin): string =>
    knownCoin(denom)
      ? formatCoin({ denom, amount: amount * factor })
      : `${plural(amount * factor, 'base unit')} of the unlisted coin ${quote(denom)}`;
  return some(coins, one) || 'nothing';
}

export function paymentOf(transfer: CoinTransfer, level: Level, factor = 1n, signer = SIGNER): Payment {
  const holder: Party = { kind: 'named', name: level.approver ? addressName(level.approver) : 'the holder' };
  const approver = level.level === 'collection' ? ESCROW : holder;
  const named = transfer.to === MINT ? ESCROW : addressParty(transfer.to, level.collection);
  return {
    payer: transfer.overrideFromWithApproverAddress ? approver : signer,
    payee: transfer.overrideToWithInitiator ? signer : named,
    coins: coinsText(transfer.coins, factor),
  };
}

export function paymentTerms(criteria: Criteria, level: Level, kind: FlowKind): Term[] {
  const { coinTransfers } = criteria;
  const scaling = scalingOf(criteria);
  const factor = scaling ? wholeCoinFactor(coinTransfers[0]?.coins[0]) : 1n;
  const rate = scaling && ` for every ${balancesText(scaling.startBalances, level, factor)}`;
  const isFixed = isPredetermined(criteria.predeterminedBalances);
  const basis = isFixed ? ' on each use' : ' on each use, whatever amount moves';
  const per = rate ?? (isFixed || kind === 'pay' ? '' : ' for any amount');
  const term = (transfer: CoinTransfer): Term => {
    const { payer, payee, coins } = paymentOf(transfer, level, factor);
    if (kind === 'withdraw' && payer === SIGNER && rate === ` for every ${coins}`) return passedOn(payee);
    const [label, verb] = payer === SIGNER ? ['Price', 'costs'] : ['Payout', 'pays out'];
    const text = `${label}: ${payer.name} pays ${coins} to ${payee.name}${rate ?? basis}.`;
    return {
      kind: 'payment',
      text,
      brief: `${verb} ${coins}${per}${payee === SIGNER ? '' : `, ${payer === SIGNER ? 'paid ' : ''}to ${payee.name}`}`,
    };
  };
  const rest = coinTransfers.slice(MAX_PAYMENTS);
  return present<Term>([
    ...coinTransfers.slice(0, MAX_PAYMENTS).map(term),
    rest.length > 0 && restOf(rest, factor),
    coinTransfers.length > 0 && { kind: 'note', text: PROTOCOL_FEE },
    ...(criteria.userApprovalSettings ? resaleTerms(criteria.userApprovalSettings) : []),
  ]);
}

/** A withdrawal that costs what it yields: the way to bind a vault to its payees. */
function passedOn(payee: Party): Term {
  const { name } = payee;
  const text = `The whole amount goes to ${name}: the signer pays it first, from its own coins, and the withdrawal repays the signer.`;
  return { kind: 'payment', text, brief: `only to pay ${name}`, passesTo: payee };
}

/** A rate is set in base units, and reads better for one whole coin. */
function wholeCoinFactor(coin: Coin | undefined): bigint {
  const whole = 10n ** BigInt(coinOf(coin?.denom ?? '').decimals);
  return coin?.amount && whole % coin.amount === 0n ? whole / coin.amount : 1n;
}

function restOf(transfers: readonly CoinTransfer[], factor: bigint): Term {
  const sums = sumCoins(transfers.flatMap(({ coins }) => coins));
  const total = coinsText(
    [...sums].map(([denom, amount]) => ({ denom, amount })),
    factor,
  );
  const brief = `${plural(transfers.length, 'more payment')}, of ${total} in all`;
  return { kind: 'payment', text: `${capital(brief)}.`, brief };
}

function resaleTerms({ userRoyalties, allowedDenoms, disableUserCoinTransfers }: UserApprovalSettings): Term[] {
  const share = `${toDecimal(userRoyalties?.percentage ?? 0n, 2)}%`;
  const symbols = some(allowedDenoms, (denom) => knownCoin(denom)?.symbol ?? quote(denom), 'or');
  return present<Term>([
    userRoyalties?.percentage && {
      kind: 'payment',
      text: `Royalty: ${share} of the price in a holder's listing or bid goes to ${addressName(userRoyalties.payoutAddress)}, out of the seller's share. A transfer that is paid for in another way bears none.`,
      brief: `${share} royalty`,
    },
    disableUserCoinTransfers && { kind: 'condition', text: 'Holders cannot attach a price to such a transfer.' },
    symbols && { kind: 'condition', text: `Holders can set prices only in ${symbols}.` },
  ]);
}
