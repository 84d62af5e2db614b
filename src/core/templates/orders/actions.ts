import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import type { Msg } from '../../protocol/messages.js';
import { span } from '../../protocol/ranges.js';
import type { Init, Transfer } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { defineAction, notPossible } from '../action.js';
import { planTransfer } from '../actions/transfer.js';
import { soleId } from '../parts/reading.js';
import { ownApprovalId, prescribedBy, throughOwn, via } from '../parts/transfers.js';
import type { Scene } from '../scene.js';
import type { Action } from '../template.js';
import { describeOrder, findOrder } from './find.js';
import { deletion, isSwap, type Order, takesAnyToken } from './order.js';

export const orderId = z.string().optional().describe("The order's approval id. Default: the only one.");
export const ORDER_SYNONYMS = { approvalId: 'order', orderId: 'order' };

/** The transfer that fills an order. `other` is the party opposite its owner. */
export async function fillingTransfer(scene: Scene, order: Order, other: string, tokenId?: bigint): Promise<Msg> {
  const { owner, level, approval, lot } = order;
  const [from, to] = level === 'outgoing' ? [owner, other] : [other, owner];
  // An approval that overrides the owner's own would move the tokens and skip the payment.
  const override = level === 'outgoing' ? 'overridesFromOutgoingApprovals' : 'overridesToIncomingApprovals';
  const usable = (await scene.approvalsFor(from, to)).filter(({ approvalCriteria }) => !approvalCriteria?.[override]);
  const choice = takesAnyToken(order) ? chosenToken(scene, order, tokenId) : {};
  const [first, ...others] = usable.map((each) =>
    scene.transfer({ ...throughOwn(via(each, from, to, lot), approval, level, owner), ...choice }),
  );
  if (first) return scene.firstAccepted([first, ...others]);
  throw notPossible(
    `Collection ${scene.id} has no approval by which ${from} can sell tokens.`,
    'Orders can be filled only where holders may transfer.',
  );
}

function chosenToken(
  { collection }: Scene,
  { approval, level, owner }: Order,
  given: bigint | undefined,
): Init<Transfer> {
  const tokenId = given ?? soleId(collection.validTokenIds);
  if (!tokenId) throw invalidInput('params.tokenId', 'the bid is for any token.', 'Say which one to sell.');
  return { balances: [], ...prescribedBy(ownApprovalId(approval, level, owner), { tokenIdsOverride: span(tokenId) }) };
}

/** The token is minted to the owner, taken through the intent, and burned. */
async function swapMessages(scene: Scene, order: Order): Promise<Msg[]> {
  const { amount = 1n, tokenIds = span(1n) } = order.lot[0] ?? {};
  const minting = (await planTransfer(scene, { from: MINT, to: [order.owner], amount, tokenIds })).messages;
  const earlier = [...minting, await fillingTransfer(await scene.after(minting), order, scene.signer)];
  const burning = await planTransfer(await scene.after(earlier), {
    from: scene.signer,
    to: [BURN_ADDRESS],
    amount,
    tokenIds,
  });
  return [...earlier, ...burning.messages];
}

/** With a level, it sees only the orders that sell or only those that buy, and so never takes the wrong side. */
function fillAction(naming: Pick<Action, 'id' | 'aliases' | 'summary'>, level?: Order['level']): Action {
  return defineAction({
    ...naming,
    params: {
      owner: field.address.optional().describe('Who placed the order. Needed, but in the sandbox.'),
      order: orderId,
      tokenId: field.id.optional().describe('Picks the order for this token; for a bid on any token, the one to sell.'),
    },
    synonyms: {
      ...ORDER_SYNONYMS,
      ...(level !== 'incoming' && { seller: 'owner' }),
      ...(level !== 'outgoing' && { bidder: 'owner' }),
      address: 'owner',
      from: 'owner',
      maker: 'owner',
      approverAddress: 'owner',
      tokenIds: 'tokenId',
    },
    async build(params, scene) {
      if (params.owner === scene.signer)
        throw invalidInput('params.owner', 'it is the signer.', 'Sign as the other side, or cancel the order.');
      const order = await findOrder(scene, { ...params, level }, 'owner');
      const messages = isSwap(order)
        ? await swapMessages(scene, order)
        : [await fillingTransfer(scene, order, scene.signer, params.tokenId)];
      return { messages, summary: `Fills the order by which ${describeOrder(order, scene.collection)}.` };
    },
  });
}

export const fill = fillAction({ id: 'fill', summary: "Takes the other side of someone's listing, bid or intent." });

export const fillListing = fillAction({ id: 'buy', summary: "Buys what a holder's listing offers." }, 'outgoing');

export const acceptBid = fillAction(
  { id: 'accept', aliases: ['accept-bid'], summary: "Sells the signer's tokens to a bidder." },
  'incoming',
);

export const cancelOrder = defineAction({
  id: 'cancel',
  aliases: ['cancel-order', 'cancel-bid', 'cancel-listing'],
  summary: "Takes back one of the signer's listings, bids or intents.",
  params: { order: orderId },
  synonyms: ORDER_SYNONYMS,
  async build(params, scene) {
    const order = await findOrder(scene, { ...params, owner: scene.signer }, 'creator');
    return {
      messages: [deletion(order, scene.id)],
      summary: `Cancels ${quote(order.approval.approvalId)}, by which ${describeOrder(order, scene.collection)}.`,
    };
  },
});
