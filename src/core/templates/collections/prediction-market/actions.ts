import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { approvalKey, COLLECTION_LEVEL } from '../../../ledger/approvals.js';
import { BURN_ADDRESS, MINT } from '../../../protocol/addresses.js';
import { formatAmount, parseAmount } from '../../../protocol/amounts.js';
import { balanceOf } from '../../../protocol/balances.js';
import { smaller, span } from '../../../protocol/ranges.js';
import { listOf } from '../../../text/quote.js';
import { defineAction, notPossible } from '../../action.js';
import { paidIn } from '../../parts/reading.js';
import { via, votesFor } from '../../parts/transfers.js';
import type { Scene } from '../../scene.js';
import type { Built } from '../../template.js';
import { depositOf, PAIR, redemptionOf, type Settlement, SIDES, settlementsOf } from './shape.js';

/** The settlements that their voters have opened. */
function approvedIn(scene: Scene): Promise<Settlement[]> {
  return scene.read((state) =>
    settlementsOf(scene.collection).filter(({ approval }) =>
      approval.approvalCriteria?.votingChallenges.every(({ proposalId, voters }) =>
        voters.some(
          ({ address }) =>
            state.get('vote', [...approvalKey(scene.id, COLLECTION_LEVEL, approval.approvalId), proposalId, address])
              ?.yesWeight,
        ),
      ),
    ),
  );
}

const deposit = defineAction({
  id: 'deposit',
  aliases: ['mint'],
  summary: 'Pays into the escrow, for as many YES as NO tokens.',
  params: { amount: field.amount.describe("In the market's coin: 10 gives 10 YES and 10 NO.") },
  build(params, scene) {
    const approval = scene.require(depositOf(scene.collection), 'that mints pairs');
    const amount = parseAmount(params.amount, paidIn(approval), 'params.amount');
    return {
      messages: [scene.transfer(via(approval, MINT, scene.signer, balanceOf(amount, PAIR)))],
      summary: `Deposits ${formatAmount(amount, paidIn(approval))} for as many YES and NO tokens.`,
    };
  },
});

const redeem = defineAction({
  id: 'redeem',
  summary:
    'Gives back equal numbers of YES and NO for the deposit. With no amount, a resolved market pays as in claim.',
  params: {
    amount: field.amount.optional().describe("In the market's coin: 10 gives up 10 YES and 10 NO. Default: all pairs."),
  },
  async build(params, scene) {
    if (params.amount === undefined && (await approvedIn(scene)).length > 0) return winnings(scene);
    const approval = scene.require(redemptionOf(scene.collection), 'that redeems pairs');
    const amount =
      params.amount === undefined
        ? smaller(await scene.held(scene.signer, SIDES.yes), await scene.held(scene.signer, SIDES.no))
        : parseAmount(params.amount, paidIn(approval), 'params.amount');
    if (amount === 0n)
      throw notPossible(
        `${scene.signer} holds no pair of YES and NO.`,
        'One side alone pays once the market is resolved.',
      );
    return {
      messages: [scene.transfer(via(approval, scene.signer, BURN_ADDRESS, balanceOf(amount, PAIR)))],
      summary: `Redeems pairs of YES and NO for ${formatAmount(amount, paidIn(approval))}.`,
    };
  },
});

const resolve = defineAction({
  id: 'resolve',
  aliases: ['vote'],
  summary: 'The verifier declares the outcome.',
  params: { outcome: z.enum(['yes', 'no', 'push']).describe('The side that won; a push pays both sides half.') },
  synonyms: { token: 'outcome', side: 'outcome', winner: 'outcome', result: 'outcome', vote: 'outcome' },
  signedBy: ['verifier', 'resolver'],
  async build({ outcome }, scene) {
    const approved = await approvedIn(scene);
    const settlements = settlementsOf(scene.collection).filter((each) => each.outcome === outcome);
    scene.require(settlements[0]?.approval, `that settles for ${outcome}`);
    // Half a push can still be completed.
    const earlier =
      approved.find((each) => each.outcome !== outcome) ?? (approved.length === settlements.length && approved[0]);
    if (earlier)
      throw notPossible(
        `The market is already resolved as ${earlier.outcome}.`,
        'A second outcome would pay out more than the escrow holds.',
      );
    return {
      messages: settlements.flatMap(({ approval }) => votesFor(scene.signer, scene.id, approval)),
      summary: `Resolves the market as ${outcome}. Holders can claim at once.`,
    };
  },
});

const claim = defineAction({
  id: 'claim',
  summary: "Once the market is resolved, turns all of the signer's winning tokens into coins.",
  params: {},
  build: (_params, scene) => winnings(scene),
});

async function winnings(scene: Scene): Promise<Built> {
  const approved = await approvedIn(scene);
  if (approved.length === 0)
    throw notPossible('The market is not resolved yet.', 'Wait for the verifier, or redeem pairs.');
  const held = await Promise.all(approved.map(({ tokenId }) => scene.held(scene.signer, tokenId)));
  const claims = approved
    .map((settlement, index) => ({ ...settlement, lots: (held[index] ?? 0n) / settlement.lot }))
    // Where the verifier opened both a win and a push, a token is claimed once, by the better.
    .filter(
      ({ lots, lot, tokenId }) => lots > 0n && !approved.some((other) => other.tokenId === tokenId && other.lot < lot),
    );
  const outcomes = listOf([...new Set(approved.map(({ outcome }) => outcome))]);
  if (claims.length === 0)
    throw notPossible(
      `The market resolved as ${outcomes}, and ${scene.signer} holds nothing that it pays.`,
      'Winning tokens are claimed once.',
    );
  const transfers = claims.map(({ approval, lots, lot, tokenId }) =>
    via(approval, scene.signer, BURN_ADDRESS, balanceOf(lots * lot, span(tokenId))),
  );
  return { messages: [scene.transfer(...transfers)], summary: `Claims for the outcome ${outcomes}.` };
}

export const actions = [deposit, redeem, resolve, claim];
