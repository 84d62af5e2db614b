import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { BURN_ADDRESS, MINT } from '../../../protocol/addresses.js';
import { formatCoin } from '../../../protocol/amounts.js';
import { balanceOf } from '../../../protocol/balances.js';
import { MAX_UINT64, span } from '../../../protocol/ranges.js';
import type { Coin } from '../../../protocol/schema/index.js';
import { formatTime } from '../../../protocol/time.js';
import { type ApprovalInit, atMost, burning, minting, owning, pay, payout, scaled } from '../../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf, PLAIN_OWNERSHIP } from '../../parts/collection.js';
import { coinAmount, deadlineIn, denom, party } from '../../parts/params.js';
import { FROZEN } from '../../parts/permissions.js';
import { defineTemplate } from '../../template.js';
import { actions } from './actions.js';
import { conformance, PROGRESS, RECEIPT } from './shape.js';

export const crowdfund = defineTemplate({
  id: 'crowdfund',
  summary:
    'Collects contributions in escrow until a deadline: the crowdfunder gets them if the goal is met, else backers do.',
  params: z.strictObject({
    goal: field.amount.describe('The amount to raise.'),
    denom,
    crowdfunder: party.optional().describe('Who gets the money. Default: the creator.'),
    deadline: deadlineIn('30d', 'The end of contributions'),
    ...collectionParams,
  }),
  example: { name: 'Community garden', goal: '100', denom: 'USDC', deadline: '30d' },
  tags: ['Crowdfund'],
  conformance,
  actions,

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { crowdfunder = creator } = params;
    const goal = coinAmount(params.goal, params.denom, 'goal');
    if (goal.amount > MAX_UINT64)
      throw invalidInput('params.goal', 'it is more than the chain can compare.', 'Use a smaller goal.');
    const end = params.deadline(await (await context.chain()).now(), 'deadline');
    context.warn({
      code: 'crowdfund_goal_not_enforced',
      message:
        "Backers must trust the crowdfunder. In the standard's shape anyone can raise the progress count without paying, so the crowdfunder can take the money, and anyone can block refunds, although the goal was missed.",
    });

    const summary = `Raises ${formatCoin(goal)} for ${crowdfunder} until ${formatTime(end)}. If the goal is missed, backers take refunds.`;
    const message = createCollection(creator, metadataOf(params, { name: 'Crowdfund', description: summary }), {
      manager: params.manager,
      standards: ['Crowdfund'],
      validTokenIds: span(1n, 2n),
      collectionApprovals: approvalsOf(goal, crowdfunder, end),
      collectionPermissions: FROZEN,
      invariants: PLAIN_OWNERSHIP,
    });
    return { messages: [message], summary };
  },
});

function approvalsOf(goal: Coin, crowdfunder: string, end: bigint): ApprovalInit[] {
  const unit = { denom: goal.denom, amount: 1n };
  const [before, after] = [span(1n, end), span(end + 1n, MAX_UINT64)];
  const receipts = { predeterminedBalances: scaled(balanceOf(1n, RECEIPT)) };
  const paidOut = { ...receipts, coinTransfers: [payout(unit)] };
  return [
    minting(
      'deposit-refund',
      'A backer pays, and gets a receipt.',
      { transferTimes: before },
      { ...receipts, coinTransfers: [pay(unit, MINT)], requireToEqualsInitiatedBy: true },
    ),
    minting(
      'deposit-progress',
      'Counts a contribution toward the goal.',
      { toListId: crowdfunder, tokenIds: PROGRESS, transferTimes: before },
      { predeterminedBalances: scaled(balanceOf(1n, PROGRESS)) },
    ),
    minting(
      'success',
      'The goal was met, and the crowdfunder withdraws.',
      { toListId: BURN_ADDRESS, initiatedByListId: crowdfunder, transferTimes: after },
      {
        ...paidOut,
        mustOwnTokens: [owning(crowdfunder, PROGRESS, { start: goal.amount, end: MAX_UINT64 })],
        maxNumTransfers: atMost(1n, 'crowdfund-success'),
      },
    ),
    burning('refund', 'The goal was missed, and a backer is repaid.', {
      tokenIds: RECEIPT,
      transferTimes: after,
      approvalCriteria: {
        ...paidOut,
        mustOwnTokens: [owning(crowdfunder, PROGRESS, { start: 0n, end: goal.amount - 1n })],
        maxNumTransfers: atMost(MAX_UINT64, 'crowdfund-refund'),
      },
    }),
    // Receipts are left out, since a backer who burned one here would lose the refund.
    burning('burn', 'The crowdfunder clears the count, which lets backers take refunds.', { tokenIds: PROGRESS }),
  ];
}
