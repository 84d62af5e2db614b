import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { formatCoin } from '../../protocol/amounts.js';
import { span } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { listOf } from '../../text/quote.js';
import { defineAction } from '../action.js';
import { pay } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../parts/collection.js';
import { EXAMPLE_ADDRESS } from '../parts/examples.js';
import { assertDistinct, coinAmount, deadlineIn, denom, party } from '../parts/params.js';
import { FROZEN } from '../parts/permissions.js';
import { allAlike, endOf, paymentOf, paymentsOf, sole, unmet, voterOf } from '../parts/reading.js';
import { ending, endingFaults, endWith } from '../parts/settlement.js';
import { defineTemplate } from '../template.js';

function conformance(collection: TokenCollection): string[] {
  const approvals = collection.collectionApprovals;
  const paying = sole(approvals.filter((approval) => paymentsOf(approval).length > 0));
  const payment = paymentOf(paying);
  const own = unmet({
    'Both approvals must be for the same payer.': allAlike(approvals.map(({ initiatedByListId }) => initiatedByListId)),
    'Both approvals must be open from the start until the same time.':
      allAlike(approvals.map(endOf)) && approvals.every(({ transferTimes }) => sole(transferTimes)?.start === 1n),
    'Exactly one approval must make a payment, from the payer to someone else.':
      payment &&
      !payment.overrideFromWithApproverAddress &&
      !payment.overrideToWithInitiator &&
      payment.to !== paying?.initiatedByListId,
    'No approval may need a vote.': !approvals.some(voterOf),
  });
  return [...endingFaults(collection, 2), ...own];
}

const actions = [
  defineAction({
    id: 'pay',
    aliases: ['accept', 'approve'],
    summary: 'The payer pays the request.',
    params: {},
    signedBy: ['payer'],
    async build(_params, scene) {
      const approval = scene.require(scene.collection.collectionApprovals.find(paymentOf), 'that makes a payment');
      const payments = paymentsOf(approval).flatMap(({ to, coins }) =>
        coins.map((coin) => `${formatCoin(coin)} to ${to}`),
      );
      return { messages: [await endWith(scene, approval, 'payment request')], summary: `Pays ${listOf(payments)}.` };
    },
  }),
  defineAction({
    id: 'deny',
    aliases: ['reject', 'decline'],
    summary: 'The payer turns the request down.',
    params: {},
    signedBy: ['payer'],
    async build(_params, scene) {
      const denial = scene.collection.collectionApprovals.find((approval) => paymentsOf(approval).length === 0);
      const message = await endWith(scene, scene.require(denial, 'to deny the request'), 'payment request');
      return { messages: [message], summary: 'Denies the request. No coins move.' };
    },
  }),
];

export const paymentRequest = defineTemplate({
  id: 'payment-request',
  summary: 'Asks one payer for an amount, which they pay or deny once, before a deadline. Nothing is escrowed.',
  params: z.strictObject({
    amount: field.amount.describe('What is asked for.'),
    denom,
    payer: party.describe('Who is asked.'),
    recipient: party.optional().describe('Who is paid. Default: the creator.'),
    expiration: deadlineIn('30d', 'When the request lapses'),
    context: z.string().optional().describe('Why it is owed, for the payer to read. 100 characters or more is best.'),
    ...collectionParams,
  }),
  example: {
    name: 'January hosting',
    amount: '25',
    denom: 'USDC',
    payer: EXAMPLE_ADDRESS,
    context:
      'Hosting of the staging cluster for January, at the rate agreed in the service order. Payment is due within 30 days.',
  },
  tags: ['PaymentRequest'],
  conformance,
  actions,

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { payer, recipient = creator } = params;
    assertDistinct('payer', payer, 'recipient', recipient);
    const price = coinAmount(params.amount, params.denom, 'amount');
    const end = params.expiration(await (await context.chain()).now(), 'expiration');
    const byPayer = { initiatedByListId: payer, transferTimes: span(1n, end) };

    const summary = `Asks ${payer} to pay ${formatCoin(price)} to ${recipient} by ${formatTime(end)}. A denial is final.`;
    const description = [params.description, params.context].filter(Boolean).join('\n\n') || undefined;
    const metadata = metadataOf({ ...params, description }, { name: 'Payment request', description: summary });
    const message = createCollection(creator, metadata, {
      manager: params.manager,
      standards: ['PaymentRequest'],
      collectionApprovals: [
        ending('payment-request-pay', 'The payer pays.', byPayer, { coinTransfers: [pay(price, recipient)] }),
        ending('payment-request-deny', 'The payer declines.', byPayer),
      ],
      collectionPermissions: FROZEN,
      invariants: PLAIN_OWNERSHIP,
    });
    return { messages: [message], summary };
  },
});
