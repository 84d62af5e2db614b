import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { parseAddress } from '../../protocol/addresses.js';
import { parseAmount } from '../../protocol/amounts.js';
import { create, InvariantsAddObject, UserBalanceStore } from '../../protocol/schema/index.js';
import { assertNew, defineOperation, patched, withFields } from '../operation.js';

export const setStandards = defineOperation({
  op: 'set_standards',
  summary: 'Replaces the tags by which the site recognises the collection.',
  params: z.strictObject({ standards: z.array(z.string()) }),
  example: { standards: ['Membership'] },
  apply: (design, { standards }) => withFields(design, { standards }),
});

export const setTokenIds = defineOperation({
  op: 'set_token_ids',
  summary: 'Sets the valid token ids: one range from 1.',
  params: z.strictObject({ tokenIds: field.tokenIds }),
  example: { tokenIds: '1-100' },
  apply: (design, { tokenIds }) => withFields(design, { validTokenIds: tokenIds }),
});

export const setManager = defineOperation({
  op: 'set_manager',
  summary: 'Sets the manager. With "none" nobody can ever change the collection again.',
  params: z.strictObject({
    manager: field.parsedText((typed, path) =>
      typed.trim().toLowerCase() === 'none' ? '' : parseAddress(typed, path),
    ),
  }),
  example: { manager: 'none' },
  apply: (design, { manager }) => withFields(design, { manager }),
});

export const setCustomData = defineOperation({
  op: 'set_custom_data',
  summary: "Replaces the collection's free text. An object is stored as JSON.",
  params: z.strictObject({ customData: field.textOrObject }),
  example: { customData: { season: 1 } },
  apply: (design, { customData }) =>
    withFields(design, { customData: typeof customData === 'string' ? customData : JSON.stringify(customData) }),
});

export const setArchived = defineOperation({
  op: 'set_archived',
  summary: 'Archives the collection, which stops every transfer, or brings it back.',
  params: z.strictObject({ archived: z.boolean() }),
  example: { archived: false },
  apply: (design, { archived }) => withFields(design, { isArchived: archived }),
});

export const setEscrow = defineOperation({
  op: 'set_escrow',
  summary: 'Sets how much of one coin this transaction moves from the creator into the mint escrow; 0 for none.',
  params: z.strictObject({ amount: field.amount, coin: field.coin }),
  example: { amount: '0', coin: 'USDC' },
  apply(design, { amount, coin }, path) {
    const others = design.fields.mintEscrowCoinsToTransfer.filter(({ denom }) => denom !== coin.denom);
    const coins = [
      ...others,
      { denom: coin.denom, amount: parseAmount(amount, coin, `${path}.amount`, { allowZero: true }) },
    ];
    // The bank takes coins only in the order of their denoms.
    const sorted = coins.filter((held) => held.amount > 0n).sort((a, b) => (a.denom < b.denom ? -1 : 1));
    return withFields(design, { mintEscrowCoinsToTransfer: sorted });
  },
});

export const setInvariants = defineOperation({
  op: 'set_invariants',
  summary: 'Changes the named invariants, in proto JSON. Only before creation.',
  params: z.strictObject({ invariants: field.anyObject }),
  example: { invariants: { maxSupplyPerId: '1', noForcefulPostMintTransfers: true } },
  apply(design, { invariants }, path) {
    assertNew(design, path, 'invariants');
    const present = design.fields.invariants ?? create(InvariantsAddObject, {});
    return withFields(design, { invariants: patched(InvariantsAddObject, present, invariants, `${path}.invariants`) });
  },
});

export const setDefaultBalances = defineOperation({
  op: 'set_default_balances',
  summary: "Changes the named parts of every holder's starting approvals, flags and permissions. Only before creation.",
  params: z.strictObject({ defaultBalances: field.anyObject }),
  example: { defaultBalances: { autoApproveAllIncomingTransfers: true } },
  apply(design, { defaultBalances }, path) {
    assertNew(design, path, 'default balances');
    const present = design.fields.defaultBalances ?? create(UserBalanceStore, {});
    return withFields(design, {
      defaultBalances: patched(UserBalanceStore, present, defaultBalances, `${path}.defaultBalances`),
    });
  },
});
