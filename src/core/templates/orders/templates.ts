import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { formatTokens } from '../../ledger/units.js';
import type { Unit } from '../../protocol/amounts.js';
import { formatAmount, formatCoin, parseAmount } from '../../protocol/amounts.js';
import type { CoinInfo } from '../../protocol/coins.js';
import { span } from '../../protocol/ranges.js';

import { BARE_NUMBER, baseUnits, tokenCount, unitOf } from '../actions/token-params.js';
import { depositOf, SIDES } from '../collections/prediction-market/shape.js';
import { pay, payout } from '../parts/approvals.js';
import { coinAmount, deadlineIn, denom } from '../parts/params.js';
import { paidIn, soleId } from '../parts/reading.js';

import { defineTemplate, type Template } from '../template.js';
import { cancelOrder, fill } from './actions.js';
import { ownerParams, place, type Venue, venueOf, warnIfNotHeld } from './venue.js';

const actions = [fill, cancelOrder];

/** Where swap intents live. The sandbox has no such collection until one is made. */
const INTENT_COLLECTIONS = { mainnet: 81n, testnet: 24n, local: 24n, sandbox: undefined };

const oneToken = field.tokenIds.refine(
  (ids) => soleId(ids) !== undefined,
  'an order is for one token id: build one for each',
);

/** One token as people count it, which is many base units where it has decimals. */
const oneWhole = (unit: Unit): bigint => 10n ** BigInt(unit.decimals);

export const listing = defineTemplate({
  id: 'listing',
  summary: 'Offers a token for sale at a fixed price.',
  params: z.strictObject({
    collectionId: field.id.describe("The token's collection."),
    tokenIds: oneToken.describe('The one token id for sale.'),
    tokenAmount: field.amount.optional().describe('How many each sale gives, in display units. Default: 1.'),
    price: field.amount.describe('For each sale.'),
    denom,
    maxSales: field.count.prefault('1').describe('How many times it can sell. Default: 1.'),
    expiration: deadlineIn('30d', 'When it lapses'),
    ...ownerParams,
  }),
  synonyms: { quantity: 'tokenAmount', seller: 'address' },
  example: { collectionId: '1', tokenIds: '1', price: '12.5', denom: 'USDC' },
  actions,
  async build(params, context) {
    const { tokenIds, maxSales: uses } = params;
    const price = coinAmount(params.price, params.denom, 'price');
    const venue = await venueOf(params, context);
    const unit = unitOf(venue.scene?.collection, tokenIds);
    const amount = parseAmount(params.tokenAmount ?? '1', unit, 'params.tokenAmount');
    await warnIfNotHeld(venue, amount, tokenIds);
    const offer = `Sells ${formatTokens(amount, unit)} of id ${soleId(tokenIds)} for ${formatCoin(price)}${uses > 1n ? `, up to ${uses} times` : ''}`;
    return place(
      venue,
      { kind: 'listing', level: 'outgoing', amount, tokenIds, uses, payments: [pay(price, venue.owner)] },
      offer,
    );
  },
});

export const bid = defineTemplate({
  id: 'bid',
  summary: 'Offers to buy a token, or any token of a collection.',
  params: z.strictObject({
    collectionId: field.id.describe("The token's collection."),
    tokenIds: oneToken.optional().describe('The one token id wanted. Default: any.'),
    tokenAmount: field.amount.optional().describe(`How many. ${BARE_NUMBER} Default: one whole token.`),
    baseUnits,
    price: field.amount.describe('For all of them together.'),
    denom,
    expiration: deadlineIn('7d', 'When it lapses'),
    ...ownerParams,
  }),
  synonyms: { quantity: 'tokenAmount', bidder: 'address' },
  example: { collectionId: '1', tokenIds: '1', price: '10', denom: 'USDC' },
  actions,
  async build(params, context) {
    const { tokenIds } = params;
    const price = coinAmount(params.price, params.denom, 'price');
    const venue = await venueOf(params, context);
    const unit = unitOf(venue.scene?.collection, tokenIds);
    const reading = { path: 'params.tokenAmount', inBaseUnits: params.baseUnits };
    const amount =
      params.tokenAmount === undefined ? oneWhole(unit) : tokenCount(params.tokenAmount, unit, reading, context);
    const offer = `Buys ${formatTokens(amount, unit)} of ${tokenIds ? `id ${soleId(tokenIds)}` : 'any one id'} for ${formatCoin(price)}`;
    return place(
      venue,
      { kind: 'bid', level: 'incoming', amount, tokenIds, uses: 1n, payments: [payout(price)] },
      offer,
    );
  },
});

/** What a market's tokens pay out in, whose decimals they share. */
function marketCoin({ scene, context }: Venue): CoinInfo | undefined {
  const deposit = scene && depositOf(scene.collection);
  if (scene && !deposit)
    context.warn({ code: 'not_a_market', message: `Collection ${scene.id} is not a prediction market.` });
  return deposit && paidIn(deposit);
}

function marketIntent(side: 'buy' | 'sell'): Template {
  return defineTemplate({
    id: `pm-${side}-intent`,
    summary: `Offers to ${side} YES or NO tokens of a prediction market.`,
    params: z.strictObject({
      collectionId: field.id.describe('The market.'),
      token: z.enum(['yes', 'no']).describe('Which side.'),
      amount: field.amount.describe(`How many, such as "10 YES". ${BARE_NUMBER}`),
      baseUnits,
      price: field.amount.describe('For all of them together.'),
      denom,
      expiration: deadlineIn('24h', 'When it lapses'),
      ...ownerParams,
    }),
    synonyms: { side: 'token', outcome: 'token', tokenAmount: 'amount' },
    example: { collectionId: '1', token: 'yes', amount: '10 YES', price: '6', denom: 'USDC' },
    actions,
    async build(params, context) {
      const price = coinAmount(params.price, params.denom, 'price');
      const venue = await venueOf(params, context);
      const coin = marketCoin(venue) ?? params.denom;
      const unit = { symbol: params.token.toUpperCase(), decimals: coin.decimals };
      const amount = tokenCount(params.amount, unit, { path: 'params.amount', inBaseUnits: params.baseUnits }, context);
      const tokenIds = span(SIDES[params.token]);
      if (side === 'sell') await warnIfNotHeld(venue, amount, tokenIds);
      else if (coin.denom === price.denom && price.amount > amount) {
        const message = `${formatAmount(amount, unit)} can never win as much as the ${formatCoin(price)} that is offered for it.`;
        context.warn({ code: 'price_above_payout', message });
      }
      const trade =
        side === 'buy'
          ? { level: 'incoming' as const, payments: [payout(price)] }
          : { level: 'outgoing' as const, payments: [pay(price, venue.owner)] };
      const offer = `${side === 'buy' ? 'Buys' : 'Sells'} ${formatAmount(amount, unit)} for ${formatCoin(price)}`;
      return place(venue, { kind: `pm-${side}`, amount, tokenIds, uses: 1n, ...trade }, offer);
    },
  });
}

export const marketBuy = marketIntent('buy');
export const marketSell = marketIntent('sell');

export const intent = defineTemplate({
  id: 'intent',
  aliases: ['swap-intent'],
  summary: 'Offers to swap one coin for another, with whoever fills it first.',
  params: z.strictObject({
    collectionId: field.id
      .optional()
      .describe("The intent exchange. Default: the network's own; the sandbox has none."),
    payDenom: field.coin.describe('The coin given.'),
    payAmount: field.amount.describe('How much is given.'),
    receiveDenom: field.coin.describe('The coin wanted.'),
    receiveAmount: field.amount.describe('How much is wanted.'),
    expiration: deadlineIn('30d', 'When it lapses'),
    ...ownerParams,
  }),
  example: { collectionId: '1', payDenom: 'USDC', payAmount: '10', receiveDenom: 'BADGE', receiveAmount: '50' },
  actions,
  async build(params, context) {
    const { collectionId = INTENT_COLLECTIONS[context.settings.network] } = params;
    if (!collectionId) {
      throw invalidInput(
        'params.collectionId',
        'the sandbox has no intent exchange of its own.',
        'Deploy a fungible-token with price "0", and give its id.',
      );
    }
    if (params.payDenom === params.receiveDenom)
      throw invalidInput('params.receiveDenom', 'it is also the coin given.', 'A swap needs two coins.');
    const given = coinAmount(params.payAmount, params.payDenom, 'payAmount');
    const wanted = coinAmount(params.receiveAmount, params.receiveDenom, 'receiveAmount');
    const venue = await venueOf({ ...params, collectionId }, context);
    const payments = [pay(wanted, venue.owner), payout(given)];
    const offer = `Gives ${formatCoin(given)} for ${formatCoin(wanted)}`;
    return place(
      venue,
      { kind: 'intent', level: 'outgoing', amount: 1n, tokenIds: span(1n), uses: 1n, payments },
      offer,
    );
  },
});
