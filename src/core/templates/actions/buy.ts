import * as field from '../../arguments/fields.js';
import { fillListing } from '../orders/actions.js';
import { type Action, paramsObject } from '../template.js';
import { mintAction } from './mint.js';

const ORDER_PARAMS = ['seller', 'owner', 'order', 'orderId', 'approvalId'];

const fromSale = mintAction({
  id: 'buy',
  aliases: ['purchase'],
  summary: "Buys new tokens from the sale. Given a seller, it fills that holder's listing instead.",
});

export const buyTokens: Action = {
  ...fromSale,
  params: fromSale.params.extend({
    seller: field.address.optional().describe('In place of amount and to: whose listing to fill.'),
  }),
  build(params, collection, context) {
    const given = paramsObject(params);
    return (ORDER_PARAMS.some((name) => name in given) ? fillListing : fromSale).build(given, collection, context);
  },
};
