import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { addressOrAccount } from '../core/chain/account.js';
import { requireCollection } from '../core/chain/collections.js';
import { StateCopy } from '../core/chain/state-copy.js';
import { readHolder } from '../core/ledger/holders.js';
import { displayCoin } from '../core/protocol/amounts.js';
import { toJson } from '../core/protocol/codec/write-json.js';
import { UserBalanceStore } from '../core/protocol/schema/index.js';
import { displayTokens } from '../core/simulation/display.js';
import { amountOutput, jsonOutput } from './outputs.js';
import { defineTool } from './tool.js';

export const getBalance = defineTool({
  name: 'get_balance',
  title: 'Get a balance',
  description: "Gives an address's coins and, given a collection, its tokens and its own approvals there.",
  toolset: 'query',
  effect: 'read',
  input: z.strictObject({
    collectionId: field.id.optional(),
    address: field.address.optional().describe('Default: the configured account.'),
  }),
  output: z.object({
    address: z.string(),
    coins: z.array(amountOutput),
    tokens: z.array(jsonOutput).optional(),
    balances: z.array(jsonOutput).optional(),
    holder: jsonOutput.optional(),
  }),
  async run({ collectionId, address: given }, context) {
    const address = await addressOrAccount(context, given, 'address');
    const chain = await context.chain();
    const coins = ((await chain.read('coins', [address]))?.coins ?? []).map(displayCoin);
    if (collectionId === undefined) return { address, coins };

    const collection = await requireCollection(context, collectionId);
    const record = await new StateCopy(chain).run((state) => readHolder(state, collection, address));
    const { balances = [], ...holder } = toJson(UserBalanceStore, record, { sparse: true });
    const tokens = displayTokens(collectionId, collection, record.balances).map((entry) => ({ ...entry }));
    return { address, coins, tokens, balances: balances as Record<string, unknown>[], holder };
  },
});
