import * as field from '../../../arguments/fields.js';
import { coinBalance } from '../../../ledger/bank.js';
import { BURN_ADDRESS, MINT } from '../../../protocol/addresses.js';
import { formatAmount, parseAmount } from '../../../protocol/amounts.js';
import { balanceOf } from '../../../protocol/balances.js';
import { defineAction, notPossible } from '../../action.js';
import { paidIn } from '../../parts/reading.js';
import { via } from '../../parts/transfers.js';
import { goalOf, PROGRESS, partsOf, RECEIPT } from './shape.js';

const contribute = defineAction({
  id: 'contribute',
  aliases: ['back', 'deposit'],
  summary: 'Pays into the escrow before the deadline, for a receipt that refunds it if the goal is missed.',
  params: { amount: field.amount.describe("In the crowdfund's coin.") },
  signedBy: ['backer', 'contributor'],
  async build(params, scene) {
    const parts = partsOf(scene.collection);
    const deposit = scene.require(parts.deposit, 'that takes contributions');
    const progress = scene.require(parts.progress, 'that counts contributions');
    const amount = parseAmount(params.amount, paidIn(deposit), 'params.amount');
    const message = scene.transfer(
      via(deposit, MINT, scene.signer, balanceOf(amount, RECEIPT)),
      via(progress, MINT, progress.toListId, balanceOf(amount, PROGRESS)),
    );
    return { messages: [message], summary: `Contributes ${formatAmount(amount, paidIn(deposit))}.` };
  },
});

const withdraw = defineAction({
  id: 'withdraw',
  aliases: ['claim'],
  summary: 'After the deadline, with the goal met, the crowdfunder takes all that was raised.',
  params: {},
  signedBy: ['crowdfunder'],
  async build(_params, scene) {
    const success = scene.require(partsOf(scene.collection).success, 'that pays the crowdfunder');
    const coin = paidIn(success);
    // It can be used only once, and the progress count may be off, so the escrow itself says how much to take.
    const raised = await scene.read((state) => coinBalance(state, scene.collection.mintEscrowAddress, coin.denom));
    if (raised === 0n)
      throw notPossible(
        `The escrow of collection ${scene.id} is empty.`,
        'Nothing was raised, or it has all been paid out.',
      );
    if (raised < goalOf(success)) {
      throw notPossible(
        `The escrow holds ${formatAmount(raised, coin)}, short of the goal of ${formatAmount(goalOf(success), coin)}.`,
        'If the goal is missed at the deadline, the backers take refunds.',
      );
    }
    const message = scene.transfer(via(success, MINT, BURN_ADDRESS, balanceOf(raised, RECEIPT)));
    return { messages: [message], summary: `Withdraws the ${formatAmount(raised, coin)} that was raised.` };
  },
});

const refund = defineAction({
  id: 'refund',
  summary: 'After the deadline, with the goal missed, a backer takes their contribution back.',
  params: { amount: field.amount.optional().describe('Default: all that the signer contributed.') },
  signedBy: ['backer', 'contributor'],
  async build(params, scene) {
    const approval = scene.require(partsOf(scene.collection).refund, 'that refunds backers');
    const coin = paidIn(approval);
    const amount =
      params.amount === undefined ? await scene.held(scene.signer) : parseAmount(params.amount, coin, 'params.amount');
    if (amount === 0n)
      throw notPossible(
        `${scene.signer} holds no receipt of collection ${scene.id}.`,
        'Only a backer can take a refund, and only once.',
      );
    const message = scene.transfer(via(approval, scene.signer, BURN_ADDRESS, balanceOf(amount, RECEIPT)));
    return { messages: [message], summary: `Takes back ${formatAmount(amount, coin)}.` };
  },
});

export const actions = [contribute, withdraw, refund];
