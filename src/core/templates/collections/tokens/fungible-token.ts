import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { formatTokens, PLAIN_TOKENS } from '../../../ledger/units.js';
import { parseAmount, type Unit } from '../../../protocol/amounts.js';
import { balanceOf } from '../../../protocol/balances.js';
import { coinBySymbol } from '../../../protocol/coins.js';
import type { AliasPath, CollectionMetadata, Init } from '../../../protocol/schema/index.js';
import { buyTokens } from '../../actions/buy.js';
import { mint } from '../../actions/mint.js';
import { transfer } from '../../actions/transfer.js';
import { type CriteriaInit, scaled } from '../../parts/approvals.js';
import { aliasPath, createCollection, metadataOf, PLAIN_OWNERSHIP, symbol } from '../../parts/collection.js';
import { countOrZero } from '../../parts/params.js';
import { tokenIdsUpTo, unmet } from '../../parts/reading.js';
import { defineTemplate } from '../../template.js';
import { issuanceOf } from './issuance.js';
import { issuanceParams, type Sale, type Stock } from './terms.js';

export const fungibleToken = defineTemplate({
  id: 'fungible-token',
  aliases: ['token', 'fungible'],
  summary: 'A token of one kind, with an optional cap, sale, allowlist and first mint.',
  params: z.strictObject({
    supply: field.amount.optional().describe('The most that can ever exist. Default: no cap.'),
    symbol: symbol.optional().describe('Letters alone, such as PTS.'),
    decimals: countOrZero.prefault('0').describe('Up to 18; needs symbol. Default: 0, for whole tokens.'),
    ...issuanceParams,
  }),
  synonyms: { maxSupply: 'supply', totalSupply: 'supply' },
  example: { name: 'Loyalty points', supply: '1000000' },
  tags: ['Fungible Tokens'],
  conformance: (collection) => unmet(tokenIdsUpTo(1n, collection)),
  actions: [mint, buyTokens, transfer],

  async build(params, context) {
    const unit = unitOf(params.symbol, params.decimals);
    const supply = params.supply === undefined ? undefined : parseAmount(params.supply, unit, 'params.supply');
    if (!supply)
      context.warn({
        code: 'supply_uncapped',
        message: 'No supply was given, so minting has no end. A cap cannot be added later.',
      });
    const { creator, fields, messages, summary } = await issuanceOf(params, stockOf(unit, supply), context);

    const headline = `A fungible token with ${supply ? `a supply of at most ${formatTokens(supply, unit)}` : 'no cap'}.`;
    const metadata = metadataOf(params, { name: params.symbol ?? 'Token', description: headline });
    const creation = createCollection(creator, metadata, {
      ...fields,
      standards: ['Fungible Tokens'],
      invariants: { ...PLAIN_OWNERSHIP, maxSupplyPerId: supply, disablePoolCreation: params.transferable === false },
      aliasPathsToAdd: params.symbol ? [aliasOf(unit, metadata)] : [],
    });
    return { messages: [creation, ...messages], summary: `${headline} ${summary}` };
  },
});

function unitOf(tokenSymbol: string | undefined, decimals: bigint): Unit {
  if (decimals > 18n) throw invalidInput('params.decimals', 'it is above 18.', 'Use at most 18.');
  if (tokenSymbol && coinBySymbol(tokenSymbol))
    throw invalidInput(
      'params.symbol',
      'it is the symbol of a real coin.',
      'Choose another. For a token that the coin backs, use smart-token.',
    );
  if (tokenSymbol) return { symbol: tokenSymbol, decimals: Number(decimals) };
  if (decimals === 0n) return PLAIN_TOKENS;
  throw invalidInput('params.symbol', 'the chain keeps decimals with a symbol, and none is given.', 'Give symbol too.');
}

/** A display unit must have decimals, so a symbol for whole tokens goes on the path itself. */
function aliasOf(unit: Unit, metadata: CollectionMetadata): Init<AliasPath> {
  const path = aliasPath(unit.symbol, unit.decimals, metadata);
  return unit.decimals > 0 ? path : { ...path, symbol: unit.symbol, denomUnits: [] };
}

function stockOf(unit: Unit, supply: bigint | undefined): Stock {
  return {
    unit,
    supply,
    first: (count) => balanceOf(count),
    rest: (reserved, sale) => ({
      scope: {},
      criteria: {
        approvalAmounts: {
          overallApprovalAmount: supply && supply - reserved,
          perInitiatedByAddressApprovalAmount: sale?.perWallet,
          amountTrackerId: 'minted',
          resetTimeIntervals: {},
        },
        ...(sale && priced(sale, unit)),
      },
    }),
  };
}

/** Tokens are sold in multiples of the smallest lot that costs a whole number of the coin's base units. */
function priced({ price, paying }: Sale, unit: Unit): CriteriaInit {
  if (price.amount === 0n) return {};
  const whole = 10n ** BigInt(unit.decimals);
  const lots = greatestCommonDivisor(whole, price.amount);
  return {
    predeterminedBalances: scaled(balanceOf(whole / lots)),
    ...paying({ ...price, amount: price.amount / lots }),
  };
}

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestCommonDivisor(b, a % b);
}
