import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { formatSome, formatTokens, tokenUnit } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import { formatCoin, parseAmount } from '../../protocol/amounts.js';
import { balanceOf } from '../../protocol/balances.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { defineAction } from '../action.js';
import { minting, pay, scaled } from '../parts/approvals.js';
import {
  aliasPath,
  collectionParams,
  createCollection,
  creatorOf,
  metadataOf,
  PLAIN_OWNERSHIP,
  symbol,
} from '../parts/collection.js';
import { denom, party } from '../parts/params.js';
import { FROZEN } from '../parts/permissions.js';
import { burns, lotOf, mints, paidIn, paymentsOf, priceOf, scales, tokenIdsUpTo, unmet } from '../parts/reading.js';
import { via } from '../parts/transfers.js';
import { defineTemplate } from '../template.js';

const TAG = 'Credit Token';

function tiersOf({ collectionApprovals }: TokenCollection): CollectionApproval[] {
  return collectionApprovals.filter((each) => each.approvalId.startsWith('credit-') && paymentsOf(each).length > 0);
}

function conformance(collection: TokenCollection): string[] {
  return unmet({
    ...tokenIdsUpTo(1n, collection),
    'A paid approval must have an id that starts with "credit-".': tiersOf(collection).length > 0,
    'No approval may let holders transfer to each other.': collection.collectionApprovals.every(
      (each) => mints(each) || burns(each),
    ),
  });
}

const buy = defineAction({
  id: 'buy',
  aliases: ['purchase'],
  summary: 'Buys credits for an amount of the payment coin. A fixed pack of that price is taken if there is one.',
  params: {
    amount: field.amount.describe('What to pay, in the payment coin; not a number of credits.'),
    to: field.address.optional().describe('Who gets the credits. Default: the signer.'),
  },
  signedBy: ['buyer'],
  build(params, scene) {
    const tiers = tiersOf(scene.collection);
    const coin = paidIn(scene.require(tiers[0], 'that sells credits'));
    const amount = parseAmount(params.amount, coin, 'params.amount');
    const priced = tiers.filter((each) => paidIn(each).denom === coin.denom);
    const tier =
      priced.find((each) => !scales(each) && priceOf(each).amount === amount) ??
      priced.find((each) => scales(each) && amount % priceOf(each).amount === 0n);
    if (!tier) {
      const offers = formatSome(
        priced,
        (each) => `${scales(each) ? 'a multiple of ' : ''}${formatCoin(priceOf(each))}`,
      );
      throw invalidInput('params.amount', 'no tier has that price.', `The prices are ${offers}.`);
    }
    const credits = (lotOf(tier)?.amount ?? 0n) * (amount / priceOf(tier).amount);
    const purchase = via(tier, MINT, params.to ?? scene.signer, scales(tier) ? balanceOf(credits) : undefined);
    return {
      messages: [scene.transfer(purchase)],
      summary: `Buys ${formatTokens(credits, tokenUnit(scene.collection))} for ${formatCoin({ denom: coin.denom, amount })}.`,
    };
  },
});

export const creditToken = defineTemplate({
  id: 'credit-token',
  summary: 'Sells credits at a fixed rate. Balances only grow: your service counts what is used.',
  params: z.strictObject({
    paymentDenom: denom,
    recipient: party.optional().describe('Who is paid. Default: the creator.'),
    symbol: symbol.prefault('CREDIT').describe('Default: CREDIT.'),
    tokensPerUnit: field.count.prefault('100').describe('Credits for one whole coin. Default: 100.'),
    ...collectionParams,
  }),
  synonyms: { denom: 'paymentDenom' },
  example: { name: 'API credits', paymentDenom: 'USDC', tokensPerUnit: '100' },
  tags: [TAG],
  recognises: (collection) => collection.standards.includes(TAG) || tiersOf(collection).length > 0,
  conformance,
  actions: [buy],

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { paymentDenom: coin, recipient = creator, tokensPerUnit } = params;
    const offer = `Sells ${tokensPerUnit} ${params.symbol} for each ${coin.symbol}`;
    const metadata = metadataOf(params, { name: 'Credits', description: `${offer}.` });
    const sale = minting(
      'credit-scaled',
      `${offer}.`,
      {},
      {
        predeterminedBalances: scaled(balanceOf(tokensPerUnit)),
        coinTransfers: [pay({ denom: coin.denom, amount: 1n }, recipient)],
        mustPrioritize: true,
      },
    );
    const message = createCollection(creator, metadata, {
      manager: params.manager,
      standards: [TAG],
      collectionApprovals: [sale],
      collectionPermissions: FROZEN,
      invariants: PLAIN_OWNERSHIP,
      aliasPathsToAdd: [aliasPath(params.symbol, coin.decimals, metadata)],
    });
    return {
      messages: [message],
      summary: `${offer}, paid to ${recipient}. Credits cannot be transferred, and the rate can never be changed.`,
    };
  },
});
