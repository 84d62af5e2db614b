import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { listAdmits } from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { formatSome } from '../../ledger/units.js';
import { formatCoin } from '../../protocol/amounts.js';
import { createMessage } from '../../protocol/messages.js';
import { defineAction, notPossible } from '../action.js';
import { planTransfer, tokenParams, tokensOf } from '../actions/transfer.js';
import { deletion } from '../orders/order.js';
import { party } from '../parts/params.js';

const PREFIX = 'allowance-';

export const allowanceId = (agent: string): string => `${PREFIX}${agent}`;

export const spend = defineAction({
  id: 'spend',
  aliases: ['spend-allowance'],
  summary:
    "The agent spends from an owner's allowance. Where a coin backs the tokens and the allowance has no payees, coins are paid.",
  params: {
    owner: field.address.describe('Who granted the allowance.'),
    to: party.optional().describe('Who is paid. Default: the signer.'),
    ...tokenParams,
  },
  synonyms: { from: 'owner' },
  async build(params, scene) {
    const { owner, to = scene.signer } = params;
    const move = { from: owner, ...tokensOf(params, scene) };
    const { outgoingApprovals } = await scene.holder(owner);
    const grant = outgoingApprovals.find(({ approvalId }) => approvalId === allowanceId(scene.signer));
    if (!grant)
      throw notPossible(
        `${scene.signer} has no allowance from ${owner} in collection ${scene.id}.`,
        'It was revoked or never granted. The owner builds one with the allowance template.',
      );

    const { address: backing, conversion } = backingOf(scene.collection) ?? {};
    const isOneForOne = conversion?.sideA?.amount === conversion?.sideB[0]?.amount;
    const denom = isOneForOne ? conversion?.sideA?.denom : undefined;
    if (!backing || !denom || !(await scene.read((state) => listAdmits(grant.toListId, backing, state))))
      return planTransfer(scene, { ...move, to: [to] });

    // A withdrawal pays its initiator, who passes the coins on.
    const coin = { denom, amount: move.amount };
    const withdrawal = await planTransfer(scene, { ...move, to: [backing] });
    const onward =
      to === scene.signer ? [] : [createMessage('Send', { fromAddress: scene.signer, toAddress: to, amount: [coin] })];
    return {
      messages: [...withdrawal.messages, ...onward],
      summary: `Pays ${formatCoin(coin)} to ${to}, out of the tokens of ${owner}.`,
    };
  },
});

export const revoke = defineAction({
  id: 'revoke',
  summary: 'The owner ends an allowance, with effect from its block.',
  params: { agent: field.address.optional().describe('Whose allowance. Default: the only one.') },
  synonyms: { spender: 'agent' },
  async build({ agent }, scene) {
    const { outgoingApprovals } = await scene.holder(scene.signer);
    const grants = outgoingApprovals.filter(({ approvalId }) =>
      agent ? approvalId === allowanceId(agent) : approvalId.startsWith(PREFIX),
    );
    const [approval] = grants;
    if (!approval)
      throw notPossible(
        `${scene.signer} has granted ${agent ?? 'nobody'} ${agent ? 'no' : 'an'} allowance in collection ${scene.id}.`,
        'Sign as the owner who granted it.',
      );
    if (grants.length > 1) {
      throw invalidInput(
        'params.agent',
        `there are ${grants.length} allowances.`,
        `Name one: ${formatSome(grants, ({ approvalId }) => approvalId.slice(PREFIX.length))}.`,
      );
    }
    return {
      messages: [deletion({ owner: scene.signer, level: 'outgoing', approval }, scene.id)],
      summary: `Revokes the allowance of ${approval.approvalId.slice(PREFIX.length)}. What it has already spent stays spent.`,
    };
  },
});
