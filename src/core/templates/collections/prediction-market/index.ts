import { z } from 'zod';
import { MINT } from '../../../protocol/addresses.js';
import { balanceOf } from '../../../protocol/balances.js';
import { fingerprint } from '../../../protocol/hash.js';
import { MAX_UINT64, type Ranges, span } from '../../../protocol/ranges.js';
import type { CollectionMetadata } from '../../../protocol/schema/index.js';
import {
  type ApprovalInit,
  atMost,
  burning,
  decidedBy,
  freeTransfer,
  minting,
  pay,
  payout,
  scaled,
} from '../../parts/approvals.js';
import {
  aliasPath,
  collectionParams,
  createCollection,
  creatorOf,
  metadataOf,
  PLAIN_OWNERSHIP,
} from '../../parts/collection.js';
import { denom, party } from '../../parts/params.js';
import { FROZEN } from '../../parts/permissions.js';
import { defineTemplate } from '../../template.js';
import { actions } from './actions.js';
import { conformance, PAIR, SIDES } from './shape.js';

export const predictionMarket = defineTemplate({
  id: 'prediction-market',
  summary: 'A yes-or-no market: a deposit mints one YES and one NO, and a verifier decides which side is paid.',
  params: z.strictObject({
    verifier: party.optional().describe('Who declares the outcome. Default: the creator.'),
    denom,
    ...collectionParams,
  }),
  synonyms: { resolver: 'verifier' },
  example: { name: 'Will it ship by June?', denom: 'USDC' },
  tags: ['Prediction Market'],
  conformance,
  actions,

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { verifier = creator, denom: coin } = params;
    context.warn({
      code: 'verifier_can_approve_several_outcomes',
      message:
        'Traders must trust the verifier. The chain cannot stop it from approving more than one outcome or changing its vote, and then the first to claim empty the escrow. The resolve action refuses to do so.',
    });

    const summary = `A market in ${coin.symbol} that ${verifier} resolves. Each winning token pays 1 ${coin.symbol}; in a push, both sides are paid half.`;
    const metadata = metadataOf(params, { name: 'Prediction market', description: summary });
    const sides = Object.entries(SIDES).map(([side, id]) => ({ symbol: side.toUpperCase(), tokenIds: span(id) }));
    const shownAs = (symbol: string): CollectionMetadata =>
      metadataOf(
        { image: params.image },
        { name: symbol, description: `Pays 1 ${coin.symbol} if the outcome is ${symbol}.` },
      );
    const message = createCollection(creator, metadata, {
      manager: params.manager,
      standards: ['Prediction Market'],
      validTokenIds: PAIR,
      tokenMetadata: sides.map(({ symbol, tokenIds }) => ({ ...shownAs(symbol), tokenIds })),
      aliasPathsToAdd: sides.map(({ symbol, tokenIds }) => aliasPath(symbol, coin.decimals, shownAs(symbol), tokenIds)),
      collectionApprovals: approvalsOf(verifier, coin.denom),
      collectionPermissions: FROZEN,
      invariants: { ...PLAIN_OWNERSHIP, disablePoolCreation: false },
    });
    return { messages: [message], summary };
  },
});

function approvalsOf(verifier: string, coinDenom: string): ApprovalInit[] {
  const unit = { denom: coinDenom, amount: 1n };
  const idOf = (name: string): string => `pm-${name}-${fingerprint([verifier, coinDenom], 16)}`;
  // The usual limit of one claim an address would strand whatever a holder gets after claiming.
  const payingOut = (name: string, description: string, tokenIds: Ranges, lot: bigint): ApprovalInit =>
    burning(idOf(name), description, {
      tokenIds,
      approvalCriteria: {
        predeterminedBalances: scaled(balanceOf(lot, tokenIds)),
        coinTransfers: [payout(unit)],
        maxNumTransfers: atMost(MAX_UINT64, idOf(name)),
        ...(tokenIds !== PAIR && decidedBy(verifier, idOf(name))),
      },
    });
  const sides = Object.entries(SIDES);
  return [
    minting(
      idOf('mint'),
      'A deposit mints a pair.',
      { tokenIds: PAIR },
      {
        predeterminedBalances: scaled(balanceOf(1n, PAIR)),
        coinTransfers: [pay(unit, MINT)],
        requireToEqualsInitiatedBy: true,
      },
    ),
    freeTransfer(idOf('transfer'), { tokenIds: PAIR }),
    payingOut('redeem', 'A pair is redeemed for its deposit.', PAIR, 1n),
    ...sides.map(([side, id]) => payingOut(`settle-${side}`, `The outcome was ${side}.`, span(id), 1n)),
    ...sides.map(([side, id]) => payingOut(`settle-push-${side}`, `A push pays ${side} half.`, span(id), 2n)),
  ];
}
