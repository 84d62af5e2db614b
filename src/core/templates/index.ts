import { BadgesmithError } from '../errors.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import { quote } from '../text/quote.js';
import { nearest, suggest } from '../text/suggest.js';
import { actionOf } from './action.js';
import { pause, resume } from './actions/archive.js';
import { mint } from './actions/mint.js';
import { burn, transfer as transferAction } from './actions/transfer.js';
import { addressList } from './collections/address-list.js';
import { auction } from './collections/auction.js';
import { bounty } from './collections/bounty.js';
import { creditToken } from './collections/credit-token.js';
import { crowdfund } from './collections/crowdfund/index.js';
import { custom2fa } from './collections/custom-2fa.js';
import { paymentRequest } from './collections/payment-request.js';
import { predictionMarket } from './collections/prediction-market/index.js';
import { productCatalog } from './collections/product-catalog.js';
import { quest } from './collections/quest/index.js';
import { backedConformance, smartToken } from './collections/smart-token.js';
import { spendableCredit } from './collections/spendable-credit.js';
import { subscription } from './collections/subscription/index.js';
import { fungibleToken } from './collections/tokens/fungible-token.js';
import { nftCollection } from './collections/tokens/nft-collection.js';
import { acceptBid, cancelOrder, fill } from './orders/actions.js';
import { bid, intent, listing, marketBuy, marketSell } from './orders/templates.js';
import { allowance } from './others/allowance.js';
import { revoke, spend } from './others/allowance-actions.js';
import { dynamicStore } from './others/dynamic-store.js';
import { send } from './others/send.js';
import { storedAddressList } from './others/stored-address-list.js';
import { transfer } from './others/transfer.js';
import { type Action, findNamed, type Template } from './template.js';
import { backedActions, vaultActions } from './vault/actions.js';
import { vault } from './vault/index.js';

/** Where a collection is of two standards, the earlier is the more specific. */
export const TEMPLATES: readonly Template[] = [
  { ...vault, tags: ['Vault'], conformance: backedConformance, actions: vaultActions },
  { ...smartToken, actions: backedActions },
  subscription,
  bounty,
  paymentRequest,
  crowdfund,
  auction,
  productCatalog,
  {
    ...predictionMarket,
    actions: [...(predictionMarket.actions ?? []), actionOf(marketBuy, 'buy'), actionOf(marketSell, 'sell')],
  },
  creditToken,
  spendableCredit,
  custom2fa,
  addressList,
  quest,
  fungibleToken,
  nftCollection,
  listing,
  bid,
  intent,
  marketBuy,
  marketSell,
  transfer,
  send,
  storedAddressList,
  dynamicStore,
  allowance,
];

/** What any collection has, unless its standard gives the word a meaning of its own. */
const GENERAL_ACTIONS: readonly Action[] = [
  mint,
  transferAction,
  burn,
  actionOf(listing, 'list'),
  actionOf(bid, 'bid'),
  fill,
  acceptBid,
  cancelOrder,
  spend,
  revoke,
  pause,
  resume,
];

export function findTemplate(name: string): Template {
  const template = findNamed(TEMPLATES, name);
  if (template) return template;
  const hint = suggest(
    name,
    TEMPLATES.map(({ id }) => id),
  );
  throw new BadgesmithError('unknown_template', `template: there is no template ${quote(name)}.`, {
    path: 'template',
    hint,
  });
}

/** The actions of the standards that a collection follows, then the general ones. */
export function actionsOf(collection: TokenCollection): Action[] {
  const standards = TEMPLATES.filter((template) => template.recognises?.(collection));
  return [...new Set([...standards.flatMap(({ actions = [] }) => actions), ...GENERAL_ACTIONS])];
}

export function findAction(collection: TokenCollection, name: string): Action {
  const actions = actionsOf(collection);
  const action = findNamed(actions, name);
  if (action) return action;
  const ids = [...new Set(actions.map(({ id }) => id))];
  const likely = nearest(name, ids);
  throw new BadgesmithError(
    'unknown_action',
    `action: collection ${collection.collectionId} has no action ${quote(name)}. It has: ${ids.join(', ')}.`,
    {
      path: 'action',
      hint: `${likely ? `Did you mean "${likely}"? ` : ''}list_templates gives the parameters of each.`,
    },
  );
}
