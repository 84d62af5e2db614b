import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { formatSome } from '../../../ledger/units.js';
import { formatAmount } from '../../../protocol/amounts.js';
import { balanceOf } from '../../../protocol/balances.js';
import { type CoinInfo, USDC } from '../../../protocol/coins.js';
import { span } from '../../../protocol/ranges.js';
import type { Coin } from '../../../protocol/schema/index.js';
import { formatPeriod } from '../../../protocol/time.js';
import { fixed, freeTransfer, minting, pay } from '../../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf } from '../../parts/collection.js';
import { assertAbsent, coinAmount, flag, party } from '../../parts/params.js';
import { RULES_LOCKED } from '../../parts/permissions.js';
import { defineTemplate } from '../../template.js';
import { actions } from './actions.js';
import { conformance } from './shape.js';

const MOST_TIERS = 100;

const payoutParams = z.strictObject({
  recipient: party.describe('Who gets this share.'),
  amount: field.amount.describe('The share, each period.'),
  denom: field.coin.optional().describe('The coin, which is the same for all.'),
  tier: field.id.optional().describe('The one tier that pays it. Default: every tier.'),
});

const subscriptionParams = z.strictObject({
  interval: field.duration.describe('The length of a period: daily, monthly, annually, or such as "7d".'),
  price: field.amount.optional().describe('For one period, of any tier. For a price per tier, use prices.'),
  prices: z
    .array(field.amount)
    .min(1)
    .max(MOST_TIERS)
    .optional()
    .describe('In place of price: one for each tier, in order.'),
  denom: field.coin.optional().describe('The coin, by symbol. Default: USDC.'),
  recipient: party.optional().describe('Who is paid. Default: the creator.'),
  payouts: z
    .array(payoutParams)
    .min(1)
    .max(100)
    .optional()
    .describe('In place of price and recipient: shares, as [{recipient, amount, denom}].'),
  tiers: field.count.optional().describe('How many tiers; tier n is token n. Default: one for each price.'),
  transferable: flag('Subscribers may pass their time on. Default: no.'),
  ...collectionParams,
});

type Params = z.output<typeof subscriptionParams>;

interface Share {
  readonly recipient: string;
  readonly coin: Coin;
  readonly tier: bigint | undefined;
}

export const subscription = defineTemplate({
  id: 'subscription',
  summary: 'Sells access by the period, in one or more tiers, with renewals that the subscriber can cancel.',
  params: subscriptionParams,
  example: { name: 'Pro plan', interval: 'monthly', price: '10', denom: 'USDC' },
  tags: ['Subscriptions'],
  conformance,
  actions,

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const coin = params.denom ?? params.payouts?.find(({ denom }) => denom)?.denom ?? USDC;
    const tiers = tiersOf(params, sharesOf(params, coin, creator));
    const faucets = tiers.map((shares, index) => {
      const token = span(BigInt(index + 1));
      return minting(
        `subscription-tier-${index + 1}`,
        `Buys one period of tier ${index + 1}.`,
        { tokenIds: token },
        {
          predeterminedBalances: fixed(balanceOf(1n, token), {
            durationFromTimestamp: params.interval,
            allowOverrideTimestamp: true,
          }),
          coinTransfers: shares.map((share) => pay(share.coin, share.recipient)),
        },
      );
    });

    const prices = formatSome(tiers, (shares) =>
      formatAmount(
        shares.reduce((sum, share) => sum + share.coin.amount, 0n),
        coin,
      ),
    );
    const payees = formatSome([...new Set(tiers.flat().map(({ recipient }) => recipient))], String);
    const offer = `A subscription ${tiers.length > 1 ? `in ${tiers.length} tiers, ` : ''}at ${prices} ${formatPeriod(params.interval)}`;
    const message = createCollection(creator, metadataOf(params, { name: 'Subscription', description: `${offer}.` }), {
      manager: params.manager,
      standards: ['Subscriptions'],
      validTokenIds: span(1n, BigInt(tiers.length)),
      collectionApprovals: [...faucets, ...(params.transferable ? [freeTransfer()] : [])],
      collectionPermissions: RULES_LOCKED,
      invariants: { noForcefulPostMintTransfers: true, disablePoolCreation: true },
    });
    return { messages: [message], summary: `${offer}, paid to ${payees}. The prices can never be changed.` };
  },
});

function sharesOf(params: Params, coin: CoinInfo, creator: string): Share[] {
  const { payouts, price, prices, recipient = creator } = params;
  if (payouts) {
    assertAbsent(
      params,
      ['price', 'prices', 'recipient'],
      'payouts already says who is paid what.',
      'Give one or the other.',
    );
    const stray = payouts.findIndex(({ denom }) => denom && denom !== coin);
    if (stray >= 0)
      throw invalidInput(
        `params.payouts[${stray}].denom`,
        `it is not ${coin.symbol}, and a subscription is paid in one coin.`,
        'Use the same coin throughout.',
      );
    return payouts.map((share, index) => ({
      recipient: share.recipient,
      tier: share.tier,
      coin: coinAmount(share.amount, coin, `payouts[${index}].amount`),
    }));
  }
  if (prices) {
    assertAbsent(params, ['price'], 'prices is given too.', 'Give one or the other.');
    return prices.map((typed, index) => ({
      recipient,
      coin: coinAmount(typed, coin, `prices[${index}]`),
      tier: BigInt(index + 1),
    }));
  }
  if (price !== undefined) return [{ recipient, coin: coinAmount(price, coin, 'price'), tier: undefined }];
  throw invalidInput(
    'params.price',
    'it is required.',
    'Give price, or prices for several tiers, or payouts to split it.',
  );
}

/** The shares that each tier pays. */
function tiersOf(params: Params, shares: readonly Share[]): Share[][] {
  const priced = Math.max(...shares.map(({ tier = 1n }) => Number(tier)));
  const count = Number(params.tiers ?? priced);
  if (count > MOST_TIERS) throw invalidInput('params.tiers', `there would be ${count}.`, `Use at most ${MOST_TIERS}.`);
  const tiers = Array.from({ length: count }, (_, index) =>
    shares.filter(({ tier }) => !tier || Number(tier) === index + 1),
  );
  if (count >= priced && tiers.every((paid) => paid.length > 0)) return tiers;
  throw invalidInput(
    'params.tiers',
    `the prices do not match ${count} tiers.`,
    'Give each tier a price, and none beyond the last.',
  );
}
