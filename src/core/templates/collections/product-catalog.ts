import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { formatSome } from '../../ledger/units.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { balanceOf } from '../../protocol/balances.js';
import { includesPoint, span } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { defineAction } from '../action.js';
import { atMost, burning, fixed, minting, pay } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../parts/collection.js';
import { coinAmount, countOrZero, denom, flag, party } from '../parts/params.js';
import { FROZEN } from '../parts/permissions.js';
import {
  burns,
  customDataOf,
  lotOf,
  mints,
  overridesBoth,
  paymentOf,
  paymentsOf,
  priceOf,
  sole,
  soleId,
  unmet,
} from '../parts/reading.js';
import { repeated, via } from '../parts/transfers.js';
import { defineTemplate } from '../template.js';

const productParams = z.strictObject({
  name: z.string().trim().min(1).describe('Shown to buyers.'),
  price: field.amount.describe('For one.'),
  denom,
  maxSupply: countOrZero.prefault('0').describe('How many can be sold. Default: 0, which is no limit.'),
  burn: flag('It is used up on purchase, so the buyer gets no token.'),
  description: collectionParams.description,
  image: collectionParams.image,
  uri: collectionParams.uri,
});

function conformance({ collectionApprovals, validTokenIds, invariants }: TokenCollection): string[] {
  const products = collectionApprovals.filter(mints);
  const isChallenged = ({ approvalCriteria: criteria }: CollectionApproval): boolean =>
    Boolean(
      criteria?.merkleChallenges.length || criteria?.votingChallenges.length || criteria?.dynamicStoreChallenges.length,
    );
  return unmet({
    'Its valid token ids must start at 1.': includesPoint(validTokenIds, 1n),
    'noCustomOwnershipTimes must be on.': invariants?.noCustomOwnershipTimes,
    'It must have a mint approval for each product, and at least one.': products.length > 0,
    'Every purchase must be open to all, and lead to All or to the burn address.': products.every(
      (each) => each.initiatedByListId === 'All' && (each.toListId === 'All' || burns(each)),
    ),
    'Every purchase must give 1 of one token id.': products.every(
      (each) => soleId(each.tokenIds) && lotOf(each)?.amount === 1n,
    ),
    'Every purchase must override both outgoing and incoming approvals.': products.every(overridesBoth),
    'Every purchase must make exactly one payment, by the buyer.': products.every(
      (each) => paymentOf(each)?.overrideFromWithApproverAddress === false,
    ),
    'No purchase may have a merkle, vote or dynamic store challenge.': !products.some(isChallenged),
    'No approval for burning may move coins.': collectionApprovals.every(
      (each) => mints(each) || paymentsOf(each).length === 0,
    ),
  });
}

/** A product's name, where its metadata is inline. */
function nameOf({ tokenMetadata }: TokenCollection, product: CollectionApproval): string | undefined {
  const entry = tokenMetadata.find(({ tokenIds }) => includesPoint(tokenIds, soleId(product.tokenIds) ?? 0n));
  const { name } = customDataOf(entry);
  return typeof name === 'string' ? name : undefined;
}

function findProduct(collection: TokenCollection, typed: string | undefined): CollectionApproval {
  const products = collection.collectionApprovals.filter(mints);
  const wanted = typed
    ?.trim()
    .replace(/^#(?=\d+$)/, '')
    .toLowerCase();
  const matches = (each: CollectionApproval): boolean =>
    [`${soleId(each.tokenIds)}`, each.approvalId, nameOf(collection, each)].some(
      (name) => name?.toLowerCase() === wanted,
    );
  const found = sole(wanted === undefined ? products : products.filter(matches));
  if (found) return found;
  const offers = formatSome(
    products,
    (each) => `${soleId(each.tokenIds)} (${quote(nameOf(collection, each) ?? each.approvalId)})`,
  );
  const cause =
    typed === undefined
      ? `there are ${products.length} products.`
      : `${quote(typed)} does not name exactly one product.`;
  throw invalidInput('params.product', cause, `Choose from ${offers}.`);
}

const buy = defineAction({
  id: 'buy',
  aliases: ['purchase'],
  summary: 'Buys a product.',
  params: {
    product: z.string().optional().describe('Its number, from 1, or its name. Default: the only one.'),
    quantity: field.count.prefault('1').describe('How many. Default: 1.'),
    to: field.address.optional().describe('Who gets the token. Default: the signer.'),
  },
  synonyms: { tokenId: 'product', tokenIds: 'product', productId: 'product', name: 'product', amount: 'quantity' },
  signedBy: ['buyer'],
  build({ product, quantity, to }, scene) {
    const approval = findProduct(scene.collection, product);
    if (to && burns(approval)) throw invalidInput('params.to', 'this product is used up on purchase.', 'Leave to out.');
    const purchase = via(approval, MINT, burns(approval) ? BURN_ADDRESS : (to ?? scene.signer));
    return {
      messages: [scene.transfer(...repeated(purchase, quantity, 'params.quantity'))],
      summary: `Buys ${quantity} of product ${soleId(approval.tokenIds)}, at ${formatCoin(priceOf(approval))} each.`,
    };
  },
});

export const productCatalog = defineTemplate({
  id: 'product-catalog',
  aliases: ['products'],
  summary: 'A shop: each product has a price and an optional stock, and a purchase mints its token as the receipt.',
  params: z.strictObject({
    products: z
      .array(productParams)
      .min(1)
      .max(200)
      .describe('As [{name, price, denom, maxSupply, burn}]. Product n is token n.'),
    storeAddress: party.optional().describe('Who is paid. Default: the creator.'),
    ...collectionParams,
  }),
  example: {
    name: 'Merch shop',
    products: [
      { name: 'T-shirt', price: '25', denom: 'USDC', maxSupply: '100' },
      { name: 'Coffee', price: '3.5', denom: 'USDC', burn: true },
    ],
  },
  tags: ['Products'],
  conformance,
  actions: [buy],

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { storeAddress = creator } = params;
    const products = params.products.map((product, index) => {
      const [approvalId, tokenIds] = [`product-purchase-${index + 1}`, span(BigInt(index + 1))];
      const price = coinAmount(product.price, product.denom, `products[${index}].price`);
      const purchase = minting(
        approvalId,
        `Buys ${quote(product.name)}.`,
        { tokenIds, toListId: product.burn ? BURN_ADDRESS : 'All' },
        {
          overridesToIncomingApprovals: true,
          predeterminedBalances: fixed(balanceOf(1n, tokenIds)),
          coinTransfers: [pay(price, storeAddress)],
          maxNumTransfers: atMost(product.maxSupply, approvalId),
        },
      );
      const shown = metadataOf(
        { image: params.image, ...product },
        { name: product.name, description: product.name },
        `params.products[${index}]`,
      );
      return { purchase, metadata: { ...shown, tokenIds }, offer: `${quote(product.name)} at ${formatCoin(price)}` };
    });

    const validTokenIds = span(1n, BigInt(products.length));
    const offers = formatSome(products, ({ offer }) => offer);
    const message = createCollection(
      creator,
      metadataOf(params, { name: 'Product catalog', description: `Sells ${offers}.` }),
      {
        manager: params.manager,
        standards: ['Products'],
        validTokenIds,
        tokenMetadata: products.map(({ metadata }) => metadata),
        collectionApprovals: [
          ...products.map(({ purchase }) => purchase),
          burning('product-burn', 'A buyer gives up a token.', { tokenIds: validTokenIds }),
        ],
        collectionPermissions: FROZEN,
        invariants: PLAIN_OWNERSHIP,
      },
    );
    return {
      messages: [message],
      summary: `Sells ${offers}, paid to ${storeAddress}. Products and prices can never be changed.`,
    };
  },
});
