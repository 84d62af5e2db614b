import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { balanceOf } from '../../protocol/balances.js';
import { MAX_UINT64, span } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { isJsonObject } from '../../text/json.js';
import { quote } from '../../text/quote.js';
import { defineAction } from '../action.js';
import { burning, minting, pay, scaled } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../parts/collection.js';
import { assertAbsent, coinAmount, deadline, denom, party } from '../parts/params.js';
import { FROZEN } from '../parts/permissions.js';
import {
  burns,
  customDataOf,
  lotOf,
  mints,
  paymentOf,
  priceOf,
  scales,
  tokenIdsUpTo,
  unmet,
} from '../parts/reading.js';
import { via } from '../parts/transfers.js';
import { defineTemplate } from '../template.js';

const PURCHASE = 'spendable-purchase';
const CONSUME = 'spendable-consume';

function approvalIn({ collectionApprovals }: TokenCollection, id: string): CollectionApproval | undefined {
  return collectionApprovals.find(({ approvalId }) => approvalId === id);
}

function conformance(collection: TokenCollection): string[] {
  const [purchase, consume] = [approvalIn(collection, PURCHASE), approvalIn(collection, CONSUME)];
  const { spendableCredit } = customDataOf(collection);
  const { version, provider, serviceId } = isJsonObject(spendableCredit)
    ? spendableCredit
    : ({} as Record<string, unknown>);
  return unmet({
    ...tokenIdsUpTo(1n, collection),
    'Its customData must hold spendableCredit, with version 1, provider and serviceId.':
      version === 1 && provider && serviceId,
    [`The approval ${PURCHASE} must mint packs by amount scaling, and pay the provider.`]:
      purchase && mints(purchase) && scales(purchase) && paymentOf(purchase)?.to === provider,
    [`The approval ${CONSUME} must let only the holder send credits to the burn address.`]:
      consume && burns(consume) && consume.approvalCriteria?.requireFromEqualsInitiatedBy,
    'It must have no other approval.': collection.collectionApprovals.every(
      (each) => each === purchase || each === consume,
    ),
  });
}

const buy = defineAction({
  id: 'buy',
  aliases: ['purchase'],
  summary: 'Buys whole packs of credits.',
  params: {
    packs: field.count.optional().describe('How many packs. Default: 1.'),
    credits: field.count.optional().describe('In place of packs: how many credits, in whole packs.'),
    to: field.address.optional().describe('Who gets them. Default: the signer.'),
  },
  synonyms: { quantity: 'packs' },
  signedBy: ['buyer'],
  build(params, scene) {
    const approval = scene.require(approvalIn(scene.collection, PURCHASE), 'that sells credits');
    const size = lotOf(approval)?.amount ?? 1n;
    if (params.packs) assertAbsent(params, ['credits'], 'packs is given too.', 'Give one or the other.');
    const credits = params.credits ?? (params.packs ?? 1n) * size;
    const hint = `A pack is ${size} credits, for ${formatCoin(priceOf(approval))}.`;
    if (credits % size !== 0n) throw invalidInput('params.credits', 'it is not a whole number of packs.', hint);
    return {
      messages: [scene.transfer(via(approval, MINT, params.to ?? scene.signer, balanceOf(credits)))],
      summary: `Buys ${credits} credits.`,
    };
  },
});

const spend = defineAction({
  id: 'spend',
  aliases: ['consume', 'redeem', 'use'],
  summary: 'The holder uses credits up.',
  params: {
    amount: field.count.describe('How many credits.'),
    memo: z.string().max(256).optional().describe("For the provider: such as a request's id. It is public."),
  },
  synonyms: { credits: 'amount' },
  build({ amount, memo }, scene) {
    const approval = scene.require(approvalIn(scene.collection, CONSUME), 'that consumes credits');
    return {
      messages: [scene.transfer({ ...via(approval, scene.signer, BURN_ADDRESS, balanceOf(amount)), memo })],
      summary: `Uses up ${amount} credits.`,
    };
  },
});

export const spendableCredit = defineTemplate({
  id: 'spendable-credit',
  summary: 'Sells packs of credits for one service, which holders use up on the chain.',
  params: z.strictObject({
    serviceId: z.string().trim().min(1).max(128).describe('Names the service that the credits are for.'),
    price: field.amount.describe('For one pack.'),
    denom,
    creditsPerPack: field.count.prefault('1').describe('Default: 1.'),
    provider: party.optional().describe('Who is paid. Default: the creator.'),
    expiration: deadline
      .optional()
      .describe('When buying and using end: a duration from now, or an ISO 8601 time. Default: never.'),
    ...collectionParams,
  }),
  synonyms: { recipient: 'provider', paymentDenom: 'denom', pricePerPack: 'price' },
  example: { name: 'Image credits', serviceId: 'image-api', price: '5', denom: 'USDC', creditsPerPack: '10' },
  tags: ['Spendable Credit'],
  conformance,
  actions: [buy, spend],

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { provider = creator, serviceId, creditsPerPack } = params;
    const price = coinAmount(params.price, params.denom, 'price');
    const end = params.expiration?.(await (await context.chain()).now(), 'expiration');
    if (end)
      context.warn({
        code: 'credits_expire',
        message: `Credits that are left at ${formatTime(end)} can be neither used nor refunded.`,
      });

    const summary = `Sells credits for the service ${quote(serviceId)}, ${creditsPerPack} for ${formatCoin(price)}, paid to ${provider}. Only their holder can use them.`;
    const scope = { tokenIds: span(1n), transferTimes: span(1n, end ?? MAX_UINT64) };
    const message = createCollection(creator, metadataOf(params, { name: 'Spendable credits', description: summary }), {
      manager: params.manager,
      standards: ['Spendable Credit'],
      customData: JSON.stringify({ spendableCredit: { version: 1, provider, serviceId } }),
      collectionApprovals: [
        minting(PURCHASE, 'Buys packs of credits.', scope, {
          predeterminedBalances: scaled(balanceOf(creditsPerPack)),
          coinTransfers: [pay(price, provider)],
        }),
        burning(CONSUME, 'The holder uses credits up.', {
          ...scope,
          approvalCriteria: { requireFromEqualsInitiatedBy: true },
        }),
      ],
      collectionPermissions: FROZEN,
      invariants: PLAIN_OWNERSHIP,
    });
    return { messages: [message], summary };
  },
});
