import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { MINT } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { balanceOf } from '../../protocol/balances.js';
import { MAX_UINT64, smaller, span } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { defineAction, notPossible } from '../action.js';
import { cancelOrder, fillingTransfer, ORDER_SYNONYMS, orderId } from '../orders/actions.js';
import { describeOrder, findOrder } from '../orders/find.js';
import { deletion, ordersOf, placeOrder } from '../orders/order.js';
import { atMost, burning, fixed, minting, payout } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../parts/collection.js';
import { coinAmount, deadlineIn, denom, party } from '../parts/params.js';
import { FROZEN } from '../parts/permissions.js';
import { endOf, mints, tokenIdsUpTo, unmet, usesOf } from '../parts/reading.js';
import type { Scene } from '../scene.js';
import { defineTemplate } from '../template.js';

function conformance(collection: TokenCollection): string[] {
  // It deletes itself with the sale.
  const sales = collection.collectionApprovals.filter(mints);
  return unmet({
    ...tokenIdsUpTo(1n, collection),
    'It must have at most 2 approvals.': collection.collectionApprovals.length <= 2,
    'The mint approval must allow exactly one use overall.': sales.every((sale) => usesOf(sale) === 1n),
    'The mint approval must name the seller as its initiator.': sales.every((sale) => sale.initiatedByListId !== 'All'),
    'The mint approval must come to an end.': sales.every((sale) => endOf(sale) < MAX_UINT64),
  });
}

function saleOf(scene: Scene): CollectionApproval {
  const sale = scene.collection.collectionApprovals.find(mints);
  if (sale) return sale;
  throw notPossible(`The item of auction ${scene.id} is already sold.`, 'A losing bidder can cancel the bid.');
}

const bid = defineAction({
  id: 'bid',
  aliases: ['place-bid'],
  summary:
    "Bids until the deadline, in place of the signer's earlier bids. The coins stay with the bidder until it is accepted.",
  params: { amount: field.amount.describe('The price offered.'), denom },
  synonyms: { price: 'amount' },
  signedBy: ['bidder'],
  async build(params, scene) {
    const sale = saleOf(scene);
    const deadline = sale.transferTimes[0]?.start ?? 0n;
    if (scene.now > deadline)
      throw notPossible(
        `Bidding closed at ${formatTime(deadline)}.`,
        'The seller can now accept one of the bids made.',
      );
    const price = coinAmount(params.amount, params.denom, 'amount');
    const summary = `Bids ${formatCoin(price)}, which the seller can accept until ${formatTime(endOf(sale))}.`;
    const { message, approvalId } = placeOrder(
      {
        kind: 'bid',
        owner: scene.signer,
        collectionId: scene.id,
        level: 'incoming',
        amount: 1n,
        tokenIds: span(1n),
        payments: [payout(price)],
        uses: 1n,
        end: endOf(sale),
      },
      summary,
      scene.context,
    );
    const earlier = ordersOf(scene.signer, await scene.holder(scene.signer)).filter(
      ({ level }) => level === 'incoming',
    );
    return {
      messages: [...earlier.map((order) => deletion(order, scene.id)), message],
      summary,
      details: { order: approvalId },
    };
  },
});

const accept = defineAction({
  id: 'accept',
  aliases: ['accept-bid', 'fill'],
  summary: 'After the deadline, the seller takes one bid: the bidder pays, and gets the token.',
  params: {
    bidder: field.address.optional().describe('Whose bid. Needed, unless the sandbox has just one.'),
    order: orderId,
  },
  synonyms: { ...ORDER_SYNONYMS, owner: 'bidder', winner: 'bidder', to: 'bidder', address: 'bidder', from: 'bidder' },
  signedBy: ['seller'],
  async build(params, scene) {
    saleOf(scene);
    const order = await findOrder(scene, { owner: params.bidder, order: params.order, level: 'incoming' }, 'bidder');
    return {
      messages: [await fillingTransfer(scene, order, MINT)],
      summary: `Accepts the bid by which ${describeOrder(order, scene.collection)}.`,
    };
  },
});

export const auction = defineTemplate({
  id: 'auction',
  summary:
    'Sells one item: bids come in until a deadline, then the seller accepts one and the token is minted to that bidder.',
  params: z.strictObject({
    bidDeadline: deadlineIn('7d', 'The end of bidding'),
    acceptWindow: field.duration.prefault('7d').describe('How long the seller then has to accept. Default: 7d.'),
    seller: party.optional().describe('Who accepts a bid and is paid. Default: the creator.'),
    ...collectionParams,
  }),
  example: { name: 'Signed first print', bidDeadline: '7d', acceptWindow: '7d' },
  tags: ['Auction'],
  conformance,
  actions: [bid, cancelOrder, accept],

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { seller = creator } = params;
    const deadline = params.bidDeadline(await (await context.chain()).now(), 'bidDeadline');
    const end = smaller(deadline + params.acceptWindow, MAX_UINT64 - 1n);
    context.warn({
      code: 'auction_bids_not_escrowed',
      message:
        'Bids are not binding: a bidder can cancel or spend the coins first, and the seller may accept any bid, or none.',
    });

    const summary = `An auction with bids until ${formatTime(deadline)}. ${seller} can then accept one until ${formatTime(end)}.`;
    // With an incoming override, the bid would be skipped and nothing paid.
    const sale = minting(
      'auction-mint-to-winner',
      'The seller accepts a bid.',
      { initiatedByListId: seller, transferTimes: span(deadline, end) },
      {
        predeterminedBalances: fixed(balanceOf(1n)),
        maxNumTransfers: atMost(1n, 'auction-tracker'),
        autoDeletionOptions: { afterOneUse: true, afterOverallMaxNumTransfers: true },
      },
    );
    const message = createCollection(creator, metadataOf(params, { name: 'Auction', description: summary }), {
      manager: params.manager,
      standards: ['Auction'],
      collectionApprovals: [sale, burning('auction-burn', 'The winner gives up the token.', { tokenIds: span(1n) })],
      collectionPermissions: FROZEN,
      invariants: PLAIN_OWNERSHIP,
    });
    return { messages: [message], summary };
  },
});
