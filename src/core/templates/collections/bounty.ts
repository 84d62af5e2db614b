import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { formatCoin } from '../../protocol/amounts.js';
import { fingerprint } from '../../protocol/hash.js';
import { MAX_UINT64, span } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { defineAction } from '../action.js';
import { type ApprovalInit, decidedBy, payout } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../parts/collection.js';
import { EXAMPLE_ADDRESS, OTHER_EXAMPLE_ADDRESS } from '../parts/examples.js';
import { warnIfShort } from '../parts/funds.js';
import { assertDistinct, coinAmount, deadlineIn, denom, party } from '../parts/params.js';
import { FROZEN } from '../parts/permissions.js';
import { allAlike, endOf, paymentOf, unmet, voterOf } from '../parts/reading.js';
import { ending, endingFaults, endWith } from '../parts/settlement.js';
import { votesFor } from '../parts/transfers.js';
import type { Scene } from '../scene.js';
import { type Built, defineTemplate } from '../template.js';

type Branch = 'accept' | 'deny' | 'expire';

function branchesOf({ collectionApprovals }: TokenCollection): Record<Branch, CollectionApproval | undefined> {
  const voted = collectionApprovals.filter((approval) => voterOf(approval));
  const expire = collectionApprovals.find((approval) => !voterOf(approval));
  const deny = voted.find((approval) => paymentOf(approval)?.to === paymentOf(expire)?.to);
  return { accept: deny && voted.find((approval) => approval !== deny), deny, expire };
}

function conformance(collection: TokenCollection): string[] {
  const { accept, deny, expire } = branchesOf(collection);
  const payments = collection.collectionApprovals.map(paymentOf);
  const own = unmet({
    'Every approval must make one payment, from the escrow.': payments.every(
      (each) => each?.overrideFromWithApproverAddress,
    ),
    'Every approval must pay the same amount of the same coin.': allAlike(
      payments.map((each) => `${each?.amount} ${each?.denom}`),
    ),
    'Two approvals must need a vote: one pays the recipient, the other the same address as the refund.':
      accept && paymentOf(accept)?.to !== paymentOf(deny)?.to,
    'Both votes must have the same verifier and end at the same time.':
      !accept || (voterOf(accept) === voterOf(deny) && endOf(accept) === endOf(deny)),
    'One approval must need no vote, and begin after the votes end.': expire?.transferTimes.every(
      ({ start }) => start > endOf(deny),
    ),
  });
  return [...endingFaults(collection, 3), ...own];
}

async function settle(branch: Branch, scene: Scene): Promise<Built> {
  const approval = scene.require(branchesOf(scene.collection)[branch], `to ${branch} the bounty`);
  const payment = paymentOf(approval);
  const verb = { accept: 'Accepts the work', deny: 'Denies the work', expire: 'Ends the expired bounty' }[branch];
  return {
    messages: [...votesFor(scene.signer, scene.id, approval), await endWith(scene, approval, 'bounty')],
    summary: `${verb}${payment ? `, and pays ${formatCoin(payment)} from the escrow to ${payment.to}` : ''}.`,
  };
}

const signedBy = ['verifier', 'voter'];
const IN_FAVOUR = ['accept', 'approve', 'yes', 'true'];

const actions = [
  defineAction({
    id: 'accept',
    aliases: ['approve'],
    summary: 'The verifier votes for the work, and the recipient is paid.',
    params: {},
    signedBy,
    build: (_params, scene) => settle('accept', scene),
  }),
  defineAction({
    id: 'deny',
    aliases: ['reject'],
    summary: 'The verifier votes against the work, and the submitter is repaid.',
    params: {},
    signedBy,
    build: (_params, scene) => settle('deny', scene),
  }),
  defineAction({
    id: 'vote',
    summary: 'Accept or deny, chosen by a parameter.',
    params: {
      outcome: z
        .enum([...IN_FAVOUR, 'deny', 'reject', 'no', 'false'])
        .describe('accept pays the recipient; deny repays the submitter.'),
    },
    synonyms: { vote: 'outcome', decision: 'outcome', choice: 'outcome', accept: 'outcome', approve: 'outcome' },
    signedBy,
    build: ({ outcome }, scene) => settle(IN_FAVOUR.includes(outcome) ? 'accept' : 'deny', scene),
  }),
  defineAction({
    id: 'refund',
    aliases: ['expire', 'claim-refund'],
    summary: 'After the expiration, anyone returns the reward to the submitter.',
    params: {},
    build: (_params, scene) => settle('expire', scene),
  }),
];

export const bounty = defineTemplate({
  id: 'bounty',
  summary: 'Escrows a reward that a verifier releases or denies. It goes back if nobody decides in time.',
  params: z.strictObject({
    amount: field.amount.describe('The reward, which the creator escrows at once.'),
    denom,
    verifier: party.describe('Who accepts or denies the work.'),
    recipient: party.describe('Who is paid if it is accepted.'),
    submitter: party.optional().describe('Who is repaid if it is denied or expires. Default: the creator.'),
    expiration: deadlineIn('30d', 'The end of voting'),
    ...collectionParams,
  }),
  example: {
    name: 'Fix the login bug',
    amount: '50',
    denom: 'USDC',
    verifier: EXAMPLE_ADDRESS,
    recipient: OTHER_EXAMPLE_ADDRESS,
  },
  tags: ['Bounty'],
  conformance,
  actions,

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { verifier, recipient, submitter = creator } = params;
    assertDistinct('recipient', recipient, 'submitter', submitter);
    if (verifier === recipient) {
      context.warn({
        code: 'verifier_is_recipient',
        message: 'The recipient is also the verifier, and so can take the reward at will.',
      });
    }
    const reward = coinAmount(params.amount, params.denom, 'amount');
    await warnIfShort(context, creator, reward);
    const end = params.expiration(await (await context.chain()).now(), 'expiration');
    const mark = fingerprint([reward, verifier, recipient, submitter, end], 16);
    const voted = (id: string, description: string, payee: string): ApprovalInit =>
      ending(
        id,
        description,
        { transferTimes: span(1n, end) },
        { ...decidedBy(verifier, `${id}-${mark}`), coinTransfers: [payout(reward, payee)] },
      );

    const summary = `A bounty of ${formatCoin(reward)}, escrowed at creation. ${verifier} can release it to ${recipient} until ${formatTime(end)}; if it is denied or expires, it goes to ${submitter}.`;
    const message = createCollection(creator, metadataOf(params, { name: 'Bounty', description: summary }), {
      manager: params.manager,
      standards: ['Bounty'],
      collectionApprovals: [
        voted('bounty-accept', 'The verifier accepts, and the recipient is paid.', recipient),
        voted('bounty-deny', 'The verifier denies, and the submitter is repaid.', submitter),
        ending(
          'bounty-expire',
          'Nobody decided in time, and the submitter is repaid.',
          { transferTimes: span(end + 1n, MAX_UINT64) },
          { coinTransfers: [payout(reward, submitter)] },
        ),
      ],
      mintEscrowCoinsToTransfer: [reward],
      collectionPermissions: FROZEN,
      invariants: PLAIN_OWNERSHIP,
    });
    return { messages: [message], summary };
  },
});
