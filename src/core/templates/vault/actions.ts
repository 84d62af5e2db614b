/** What can be done with a collection that a coin backs, and what only a vault's owner can do. */

import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { soleMember } from '../../ledger/address-lists.js';
import { formatAmount, parseAmount } from '../../protocol/amounts.js';
import type { Msg } from '../../protocol/messages.js';
import { smaller } from '../../protocol/ranges.js';
import { defineAction, notPossible } from '../action.js';
import { archiving, pause, resume } from '../actions/archive.js';
import { party } from '../parts/params.js';
import { via } from '../parts/transfers.js';
import type { Scene } from '../scene.js';
import type { Built } from '../template.js';
import { tokensFor, type Vault, vaultOf } from './backed.js';
import { planDeposit, planWithdrawal } from './plan.js';
import { balanceIn, withdrawableBy } from './standing.js';

const amount = field.amount.describe('In the backing coin.');

async function moveCoins(
  verb: string,
  plan: typeof planDeposit,
  params: { amount: string; to?: string | undefined },
  scene: Scene,
): Promise<Built> {
  const vault = vaultOf(scene.collection);
  const { to = scene.signer } = params;
  const move = { signer: scene.signer, amount: parseAmount(params.amount, vault.coin, 'params.amount'), to };
  return {
    messages: await scene.read((state) => plan(state, vault, move)),
    summary: `${verb} ${formatAmount(move.amount, vault.coin)} for ${to}.`,
  };
}

const deposit = defineAction({
  id: 'deposit',
  summary: 'Puts coins in, for as many tokens.',
  params: { amount, to: party.optional().describe('Who gets the tokens. Default: the signer.') },
  build: (params, scene) => moveCoins('Deposits', planDeposit, params, scene),
});

const withdraw = defineAction({
  id: 'withdraw',
  aliases: ['pay'],
  summary: 'Gives up tokens for coins, within the limits.',
  params: { amount, to: party.optional().describe('Who gets the coins. Default: the signer.') },
  build: (params, scene) => moveCoins('Withdraws', planWithdrawal, params, scene),
});

const recover = defineAction({
  id: 'recover',
  summary: "The owner or recovery address takes a holder's funds and cashes them out. A paused vault stays paused.",
  params: {
    from: field.address.optional().describe("Whose funds. Default: the vault's agent."),
    amount: field.amount.optional().describe('In the backing coin. Default: all of them.'),
  },
  synonyms: { holder: 'from', agent: 'from' },
  signedBy: ['owner'],
  async build(params, scene) {
    const vault = vaultOf(scene.collection);
    const seizure = scene.collection.collectionApprovals.find(
      ({ approvalCriteria: criteria }) => criteria?.overridesFromOutgoingApprovals && !criteria.allowBackedMinting,
    );
    if (!seizure)
      throw notPossible(
        `Vault ${scene.id} was made with no owner or recovery address.`,
        'Only its holders can take funds out.',
      );
    const from = params.from ?? (await scene.read((state) => soleMember(seizure.fromListId, state)));
    if (!from)
      throw invalidInput(
        'params.from',
        'anyone may hold funds in this vault.',
        'Name the holder whose funds to recover.',
      );
    const taken =
      params.amount === undefined
        ? await scene.read((state) => balanceIn(state, vault, from))
        : parseAmount(params.amount, vault.coin, 'params.amount');
    if (taken === 0n)
      throw notPossible(`${from} has nothing in vault ${scene.id}.`, 'vault_balance shows what an address holds.');

    const paused = scene.collection.isArchived;
    const taking = [
      ...(paused ? [archiving(scene, false)] : []),
      scene.transfer(via(seizure, from, scene.signer, tokensFor(vault, taken))),
    ];
    return {
      messages: [
        ...taking,
        ...(await cashOut(await scene.after(taking), vault, taken)),
        ...(paused ? [archiving(scene, true)] : []),
      ],
      summary: `Recovers ${formatAmount(taken, vault.coin)} from ${from}.${paused ? ' The vault stays paused.' : ''}`,
    };
  },
});

/** In the official vault the recovery address has the same limit as anyone, and keeps the rest as tokens. */
async function cashOut(scene: Scene, vault: Vault, taken: bigint): Promise<Msg[]> {
  const { signer } = scene;
  const { amount: allowed, obstacle } = await scene.read((state) => withdrawableBy(state, vault, scene.block, signer));
  const cashed = smaller(taken, allowed);
  if (cashed < taken && obstacle) {
    const message = `Only ${formatAmount(cashed, vault.coin)} can be cashed out now; the rest stays with ${signer} as vault tokens, to withdraw later. ${obstacle}`;
    scene.context.warn({ code: 'recovery_is_limited', message });
  }
  return cashed > 0n ? scene.read((state) => planWithdrawal(state, vault, { signer, amount: cashed })) : [];
}

export const backedActions = [deposit, withdraw];
export const vaultActions = [...backedActions, pause, resume, recover];
