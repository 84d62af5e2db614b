import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { formatCoin } from '../../../protocol/amounts.js';
import { balanceOf } from '../../../protocol/balances.js';
import { span } from '../../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../../protocol/schema/index.js';
import { atMost, burning, fixed, minting, payout } from '../../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../../parts/collection.js';
import { warnIfShort } from '../../parts/funds.js';
import { coinAmount, denom } from '../../parts/params.js';
import { RULES_LOCKED } from '../../parts/permissions.js';
import {
  incrementsOf,
  mints,
  movesOneToken,
  paymentsOf,
  paysInitiator,
  sole,
  tokenIdsUpTo,
  unmet,
  usesOf,
} from '../../parts/reading.js';
import { defineTemplate } from '../../template.js';
import { actions } from './actions.js';
import { CodeBook } from './codes.js';

const APPROVAL_ID = 'quests-approval';
const MOST_CLAIMS = 10_000n;

function isQuest(approval: CollectionApproval): boolean {
  const criteria = approval.approvalCriteria;
  const challenge = sole(criteria?.merkleChallenges ?? []);
  if (!criteria || !mints(approval) || challenge?.maxUsesPerLeaf !== 1n || challenge.useCreatorAddressAsLeaf)
    return false;
  const plain = movesOneToken(approval) && !incrementsOf(approval)?.durationFromTimestamp;
  const open = criteria.mustOwnTokens.length === 0 && !criteria.requireToEqualsInitiatedBy;
  return plain && open && usesOf(approval) > 0n && (paymentsOf(approval).length === 0 || paysInitiator(approval));
}

function conformance(collection: TokenCollection): string[] {
  return unmet({
    ...tokenIdsUpTo(1n, collection),
    'An approval must mint one token for a single-use code, under an overall limit, paying at most one reward from the escrow to the claimer, with no must-own condition or requireToEqualsInitiatedBy.':
      collection.collectionApprovals.some(isQuest),
  });
}

export const quest = defineTemplate({
  id: 'quest',
  aliases: ['quests'],
  summary: 'Hands out a badge and an escrowed reward for single-use claim codes, which it makes for you.',
  params: z.strictObject({
    reward: field.amount.describe('For each claim; "0" for the badge alone. All rewards are escrowed at once.'),
    denom,
    maxClaims: field.count.describe(`How many codes to make, up to ${MOST_CLAIMS}.`),
    ...collectionParams,
  }),
  example: { name: 'Launch quest', reward: '1', denom: 'USDC', maxClaims: '5' },
  tags: ['Quests'],
  conformance,
  actions,

  async build(params, context) {
    const { maxClaims } = params;
    if (maxClaims > MOST_CLAIMS)
      throw invalidInput('params.maxClaims', `it is above ${MOST_CLAIMS}.`, 'Build several quests.');
    const creator = await creatorOf(params, context);
    const reward = coinAmount(params.reward, params.denom, 'reward', { allowZero: true });
    const escrow = { ...reward, amount: reward.amount * maxClaims };
    const prize = reward.amount > 0n ? `a badge and ${formatCoin(reward)}` : 'a badge';
    const metadata = metadataOf(params, { name: 'Quest', description: `Each claim code gives ${prize}.` });
    await warnIfShort(context, creator, escrow);
    const book = await CodeBook.create(context, Number(maxClaims));
    context.warn({
      code: 'quest_codes_are_bearer_secrets',
      message:
        'Whoever sees a code can claim with it, even from a claim that is still waiting for its block. Unclaimed rewards come back only by claiming the spare codes yourself.',
    });

    const claim = minting(
      APPROVAL_ID,
      'A claim code is spent.',
      {},
      {
        predeterminedBalances: fixed(balanceOf(1n)),
        maxNumTransfers: atMost(maxClaims, APPROVAL_ID),
        coinTransfers: reward.amount > 0n ? [payout(reward)] : [],
        merkleChallenges: [
          {
            root: book.root,
            expectedProofLength: BigInt(book.depth),
            maxUsesPerLeaf: 1n,
            challengeTrackerId: APPROVAL_ID,
          },
        ],
      },
    );
    const message = createCollection(creator, metadata, {
      manager: params.manager,
      standards: ['Quests'],
      collectionApprovals: [
        claim,
        burning('burnable-approval', 'A holder gives up the badge.', { tokenIds: span(1n) }),
      ],
      mintEscrowCoinsToTransfer: reward.amount > 0n ? [escrow] : [],
      collectionPermissions: RULES_LOCKED,
      invariants: PLAIN_OWNERSHIP,
    });
    const escrowed = reward.amount > 0n ? `; ${formatCoin(escrow)} is escrowed at creation` : '';
    const more =
      book.pages > 1
        ? `details has page 1 of ${book.pages}: once it is deployed, the action codes gives each page`
        : 'details has them all';
    return {
      messages: [message],
      summary: `A quest with ${maxClaims > 1n ? `${maxClaims} codes, each` : 'one code,'} for ${prize}${escrowed}. The codes are stored here, and ${more}.`,
      details: book.page(1),
    };
  },
});
