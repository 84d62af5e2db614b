/** A display unit that makes tokens look like more or less than the coins that they stand for. */
import { backingOf } from '../../ledger/paths.js';
import { type CoinInfo, knownCoin } from '../../protocol/coins.js';
import { type Ranges, rangesOverlap } from '../../protocol/ranges.js';
import type { AliasPath } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { claims, type Design } from '../design.js';
import { priceOf, scalingOf } from '../facts/terms.js';
import { collectionRule } from './rule.js';

/** `coins` base units of a coin go with `tokens` of some ids. */
interface Peg {
  readonly coin: CoinInfo;
  readonly coins: bigint;
  readonly tokens: bigint;
  readonly tokenIds: Ranges;
}

export const wrongDecimals = collectionRule(['wrong_decimals'], function* (design) {
  const peg = pegOf(design);
  if (!peg) return;
  for (const field of ['aliasPaths', 'cosmosCoinWrapperPaths'] as const) {
    const earlier = design.before?.[field].length ?? 0;
    for (const [index, path] of design.collection[field].entries()) {
      const expected = decimalsFor(path, peg);
      const marked = path.denomUnits.findIndex(({ isDefaultDisplay }) => isDefaultDisplay);
      const at =
        marked >= 0
          ? marked
          : Math.max(
              path.denomUnits.findIndex(({ decimals }) => decimals === expected),
              0,
            );
      const unit = path.denomUnits[at];
      if (!unit || expected === undefined || unit.decimals === expected) continue;
      const isNew = index >= earlier;
      const gap = unit.decimals > expected ? unit.decimals - expected : expected - unit.decimals;
      yield {
        code: 'wrong_decimals',
        // Where the exchange is not one for one, the unit may be meant to be worth more or less than a coin.
        severity: isNew && peg.coins === peg.tokens ? 'critical' : 'warning',
        path: isNew
          ? design.pathOf(field, `[${index - earlier}].denomUnits[${at}].decimals`)
          : design.pathOf('collectionId'),
        message: `${quote(unit.symbol, 32)} has ${unit.decimals} decimals, but ${peg.coin.symbol} calls for ${expected}: every amount is shown 10^${gap} times too ${unit.decimals > expected ? 'small' : 'large'}.`,
        fix: `Set decimals to ${expected}. A path cannot be changed once it is added.`,
      };
    }
  }
});

function pegOf(design: Design): Peg | undefined {
  const { sideA, sideB = [] } = backingOf(design.collection)?.conversion ?? {};
  const [backed] = sideB;
  if (sideA && backed) {
    const coin = knownCoin(sideA.denom);
    return coin && { coin, coins: sideA.amount, tokens: backed.amount, tokenIds: backed.tokenIds };
  }
  // These standards give their tokens the decimals of the coin that buys them, whatever the price.
  const sale = claims(design, 'Credit Token', 'Prediction Market')
    ? design.routes.find(({ kind, criteria }) => kind === 'mint' && scalingOf(criteria))
    : undefined;
  const [price] = priceOf(sale?.criteria);
  const coin = price?.amount === 1n ? knownCoin(price.denom) : undefined;
  return sale && coin && { coin, coins: 1n, tokens: 1n, tokenIds: sale.approval.tokenIds };
}

/** The decimals at which one display unit is one whole coin, if any are. */
function decimalsFor({ conversion }: AliasPath, peg: Peg): bigint | undefined {
  const [side] = conversion?.sideB ?? [];
  if (!side || !conversion?.sideA || !rangesOverlap(side.tokenIds, peg.tokenIds)) return undefined;
  const [above, below] = [
    10n ** BigInt(peg.coin.decimals) * peg.tokens * conversion.sideA.amount,
    peg.coins * side.amount,
  ];
  const perCoin = below > 0n && above % below === 0n ? `${above / below}` : '';
  return /^10+$/.test(perCoin) ? BigInt(perCoin.length - 1) : undefined;
}
