import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { addressOrAccount } from '../../chain/account.js';
import { formatSome, formatTokenIds } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import { mint } from '../actions/mint.js';
import { BARE_NUMBER, baseUnits, chosenIds, requiredAmount, tokenCount, unitOf } from '../actions/token-params.js';
import {
  burn,
  planTransfer,
  recipients,
  sender,
  tokenParams,
  transfer as transferAction,
} from '../actions/transfer.js';
import { EXAMPLE_ADDRESS } from '../parts/examples.js';
import { flag } from '../parts/params.js';
import { transferTokens } from '../parts/transfers.js';
import { Scene } from '../scene.js';
import { defineTemplate } from '../template.js';

export const transfer = defineTemplate({
  id: 'transfer',
  summary: "Transfers or mints a collection's tokens, picking the approvals itself. For coins, use send.",
  params: z.strictObject({
    collectionId: field.id.describe("The tokens' collection."),
    from: sender.optional().describe('An address, or Mint. Default: the creator.'),
    to: recipients.describe('Who gets them; each address gets the whole amount.'),
    amount: field.amount.optional().describe(`How many of each token. ${BARE_NUMBER} For NFTs, default: 1.`),
    baseUnits,
    tokenIds: tokenParams.tokenIds,
    yes: flag('Has no effect, since nothing is ever asked.'),
    creator: field.address.optional().describe('Who signs. Default: from, or else the configured account.'),
  }),
  example: { collectionId: '1', to: EXAMPLE_ADDRESS, amount: '1', tokenIds: '1' },
  actions: [mint, transferAction, burn],

  async build(params, context) {
    const { collectionId, to } = params;
    const named = params.creator ?? (params.from === MINT ? undefined : params.from);
    const creator = await addressOrAccount(context, named, 'params.creator');
    const { from = creator } = params;
    const scene = await Scene.ifDeployed(context, collectionId, creator);
    const collection = scene?.collection;
    const amount = tokenCount(
      requiredAmount(params.amount, collection),
      unitOf(collection, params.tokenIds),
      { path: 'params.amount', inBaseUnits: params.baseUnits },
      context,
    );
    const tokenIds = chosenIds(params.tokenIds, collection);
    if (scene) return scene.withForecast(await planTransfer(scene, { from, to, amount, tokenIds }));
    return {
      messages: [
        transferTokens(creator, collectionId, { from, toAddresses: to, balances: balanceOf(amount, tokenIds) }),
      ],
      summary: `Transfers ${amount} of ${formatTokenIds(tokenIds)} from ${from} to ${formatSome(to, String)}.`,
    };
  },
});
