/** An allowance is an outgoing approval on tokens that their owner keeps, so it can be revoked at any moment. */
import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { backingOf } from '../../ledger/paths.js';
import { formatSome, formatTokens } from '../../ledger/units.js';
import { parseAmount } from '../../protocol/amounts.js';
import { createMessage } from '../../protocol/messages.js';
import { countPoints, MAX_UINT64, span } from '../../protocol/ranges.js';
import { formatPeriod, formatTime } from '../../protocol/time.js';
import { chosenIds, unitOf } from '../actions/token-params.js';
import { recipients, tokenParams } from '../actions/transfer.js';
import { freshId } from '../orders/order.js';
import { approval } from '../parts/approvals.js';
import { EXAMPLE_ADDRESS } from '../parts/examples.js';
import { assertDistinct, deadline, ownerOf, party } from '../parts/params.js';
import { Scene } from '../scene.js';
import { defineTemplate } from '../template.js';
import { allowanceId, revoke, spend } from './allowance-actions.js';

export const allowance = defineTemplate({
  id: 'allowance',
  aliases: ['spending-allowance'],
  summary:
    "Lets an agent spend an owner's tokens, such as a smart-token of USDC, up to a limit. The owner keeps them, and can revoke it.",
  params: z.strictObject({
    collectionId: field.id.describe("The tokens' collection."),
    agent: party.describe('Who may spend.'),
    amount: field.amount.describe('The limit, in display units.'),
    period: field.duration.optional().describe('The limit starts afresh this often, such as "daily". Default: never.'),
    expiration: deadline
      .optional()
      .describe('When it lapses: a duration from now, or an ISO 8601 time. Default: never.'),
    payees: recipients.optional().describe('The only addresses that the agent can send the tokens to. Default: any.'),
    tokenIds: tokenParams.tokenIds,
    owner: field.address.optional().describe('Whose tokens, and who signs. Default: the configured account.'),
    creator: field.address.optional().describe('The same as owner.'),
  }),
  synonyms: { limit: 'amount', spender: 'agent', address: 'owner' },
  example: { collectionId: '1', agent: EXAMPLE_ADDRESS, amount: '20', period: 'daily' },
  actions: [spend, revoke],

  async build(params, context) {
    const { collectionId, agent, period, payees } = params;
    const owner = await ownerOf(params.owner, params.creator, 'owner', context);
    assertDistinct('agent', agent, 'owner', owner);
    const scene = await Scene.ifDeployed(context, collectionId, owner);
    const now = scene?.now ?? (await (await context.chain()).now());

    const tokenIds = scene ? chosenIds(params.tokenIds, scene.collection) : (params.tokenIds ?? span(1n));
    const unit = unitOf(scene?.collection, tokenIds);
    const limit = parseAmount(params.amount, unit, 'params.amount');
    const end = params.expiration?.(now, 'expiration') ?? MAX_UINT64;
    if (scene && payees?.includes(backingOf(scene.collection)?.address ?? '')) {
      throw invalidInput(
        'params.payees',
        'it holds the backing address, which pays whoever withdraws.',
        'Remove it, or leave payees out.',
      );
    }

    const terms = [
      `${agent} may spend ${formatTokens(limit, unit)}${countPoints(tokenIds) > 1n ? ' of each id' : ''} ${period ? formatPeriod(period) : 'in all'}`,
      payees && `only to ${formatSome(payees, String)}`,
      end < MAX_UINT64 && `until ${formatTime(end)}`,
    ]
      .filter(Boolean)
      .join(', ');
    const grant = approval(allowanceId(agent), `${terms}.`, {
      toListId: payees?.join(':') ?? 'All',
      initiatedByListId: agent,
      tokenIds,
      transferTimes: span(1n, end),
      approvalCriteria: {
        approvalAmounts: {
          overallApprovalAmount: limit,
          amountTrackerId: freshId('spent', context),
          resetTimeIntervals: period ? { startTime: now, intervalLength: period } : {},
        },
      },
    });
    const built = {
      messages: [createMessage('SetOutgoingApproval', { creator: owner, collectionId, approval: grant })],
      summary: `From what ${owner} holds in collection ${collectionId}, ${terms}. It replaces any earlier allowance of this agent.`,
    };
    return scene ? scene.withForecast(built) : built;
  },
});
