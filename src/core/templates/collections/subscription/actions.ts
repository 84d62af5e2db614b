import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { nextReset } from '../../../ledger/trackers.js';
import { MINT } from '../../../protocol/addresses.js';
import { formatCoin, parseAmount } from '../../../protocol/amounts.js';
import { amountAt } from '../../../protocol/balances.js';
import { formatIds, includesPoint, larger, sameRanges } from '../../../protocol/ranges.js';
import type { CollectionApproval, UserBalanceStore, UserIncomingApproval } from '../../../protocol/schema/index.js';
import { formatDuration, formatTime } from '../../../protocol/time.js';
import { defineAction, notPossible } from '../../action.js';
import { incrementsOf, paidIn, priceOf, sole, soleId } from '../../parts/reading.js';
import { collectionApprovalId, prescribedBy, throughOwn, via } from '../../parts/transfers.js';
import type { Scene } from '../../scene.js';
import type { Built } from '../../template.js';
import { consent, consentsOf, firstUnpaid, intervalOf, withdrawConsents } from './renewal.js';
import { isFaucet } from './shape.js';

const tier = field.id.optional().describe('The tier, from 1. Default: the only one, or the one that is held.');
const tip = field.amount.optional().describe('Added to each renewal, for whoever charges it. Default: none.');
const bySubscriber = { signedBy: ['subscriber'], synonyms: { tokenId: 'tier' } };

/** Where the signer stands with one tier. */
interface Standing {
  readonly scene: Scene;
  readonly faucet: CollectionApproval;
  readonly holder: UserBalanceStore;
  /** The signer's consent to renew this tier. */
  readonly renewal: UserIncomingApproval | undefined;
  readonly unpaidFrom: bigint;
}

async function standingOf(scene: Scene, wanted: bigint | undefined): Promise<Standing> {
  const holder = await scene.holder(scene.signer);
  const faucets = scene.collection.collectionApprovals.filter(isFaucet);
  scene.require(faucets[0], 'that sells a period');
  const renewalOf = ({ tokenIds }: CollectionApproval): UserIncomingApproval | undefined =>
    consentsOf(holder).find((each) => sameRanges(each.tokenIds, tokenIds));
  const isHeld = ({ tokenIds }: CollectionApproval): boolean => firstUnpaid(holder, tokenIds, scene.now) > scene.now;
  const faucet = wanted
    ? faucets.find(({ tokenIds }) => includesPoint(tokenIds, wanted))
    : (sole(faucets) ?? sole(faucets.filter(renewalOf)) ?? sole(faucets.filter(isHeld)));
  if (faucet)
    return {
      scene,
      faucet,
      holder,
      renewal: renewalOf(faucet),
      unpaidFrom: firstUnpaid(holder, faucet.tokenIds, scene.now),
    };
  const offers = faucets.map((each) => `${formatIds(each.tokenIds)} (${formatCoin(priceOf(each))})`);
  throw invalidInput(
    'params.tier',
    wanted ? `there is no tier ${wanted}.` : 'there are several tiers.',
    `Choose one of: ${offers.join(', ')}.`,
  );
}

/** Pays for the first period that is not paid for. */
function purchase({ scene, faucet, unpaidFrom }: Standing): Built {
  const running = unpaidFrom > scene.now;
  const start = prescribedBy(collectionApprovalId(faucet), running ? { overrideTimestamp: unpaidFrom } : {});
  return {
    messages: [scene.transfer({ ...via(faucet, MINT, scene.signer), ...start })],
    summary: `Buys ${formatDuration(intervalOf(faucet))} of tier ${soleId(faucet.tokenIds)} for ${formatCoin(priceOf(faucet))}${running ? `, from ${formatTime(unpaidFrom)}` : ''}.`,
  };
}

/** Replaces every earlier consent, so that no period and no second tier is charged as well. */
function renewalFrom({ scene, faucet, holder, renewal }: Standing, start: bigint, typedTip: string | undefined): Built {
  const price = priceOf(faucet);
  const earlierTip = renewal ? larger(priceOf(renewal).amount - price.amount, 0n) : 0n;
  const extra =
    typedTip === undefined ? earlierTip : parseAmount(typedTip, paidIn(faucet), 'params.tip', { allowZero: true });
  return {
    messages: [...withdrawConsents(scene, consentsOf(holder)), consent(scene, faucet, start, extra)],
    summary: `From ${formatTime(start)}, tier ${soleId(faucet.tokenIds)} renews at ${formatCoin({ ...price, amount: price.amount + extra })} a period until it is cancelled.`,
  };
}

function purchaseAndRenewal(standing: Standing, typedTip?: string): Built {
  const [first, rest] = [
    purchase(standing),
    renewalFrom(standing, standing.unpaidFrom + intervalOf(standing.faucet), typedTip),
  ];
  return { messages: [...first.messages, ...rest.messages], summary: `${first.summary} ${rest.summary}` };
}

const subscribe = defineAction({
  id: 'subscribe',
  summary: 'Buys the first period and consents to renewals.',
  params: { tier, tip },
  ...bySubscriber,
  async build(params, scene) {
    const standing = await standingOf(scene, params.tier);
    if (standing.unpaidFrom === scene.now) return purchaseAndRenewal(standing, params.tip);
    throw notPossible(
      `${scene.signer} is already subscribed, until ${formatTime(standing.unpaidFrom)}.`,
      'Use renew to keep it going, or buy to pay ahead.',
    );
  },
});

const buy = defineAction({
  id: 'buy',
  aliases: ['claim'],
  summary: 'Buys one period, after any that is already paid for, with no consent to renewals.',
  params: { tier },
  ...bySubscriber,
  async build(params, scene) {
    const standing = await standingOf(scene, params.tier);
    return standing.renewal ? purchaseAndRenewal(standing) : purchase(standing);
  },
});

const renew = defineAction({
  id: 'renew',
  aliases: ['enable-renewal'],
  summary:
    'Turns renewals on for a running subscription, or moves them to another tier. If they are on already, or it has lapsed, it also pays for the next period now.',
  params: { tier, tip },
  ...bySubscriber,
  async build(params, scene) {
    const standing = await standingOf(scene, params.tier);
    const start = firstUnpaid(standing.holder, scene.collection.validTokenIds, scene.now);
    return start > scene.now && !standing.renewal
      ? renewalFrom(standing, start, params.tip)
      : purchaseAndRenewal(standing, params.tip);
  },
});

const cancel = defineAction({
  id: 'cancel',
  aliases: ['unsubscribe'],
  summary: 'Stops renewals. What is paid for runs to its end.',
  params: { tier: field.id.optional().describe('The one tier to stop. Default: any.') },
  ...bySubscriber,
  async build({ tier: wanted }, scene) {
    const consents = consentsOf(await scene.holder(scene.signer));
    const messages = withdrawConsents(
      scene,
      consents.filter(({ tokenIds }) => !wanted || includesPoint(tokenIds, wanted)),
    );
    if (messages.length > 0) return { messages, summary: 'Stops renewals. What is paid for runs to its end.' };
    throw notPossible(
      `${scene.signer} has no renewal ${wanted ? `of tier ${wanted} ` : ''}to cancel in collection ${scene.id}.`,
      'To cancel a listing or a bid, use cancel-order.',
    );
  },
});

const charge = defineAction({
  id: 'charge',
  aliases: ['charge-due'],
  summary:
    "In the last 7 days of a period, anyone buys a subscriber's next one and is repaid by them in the same transaction.",
  params: { subscriber: field.address.optional().describe('Whose period to renew. Default: the signer.') },
  synonyms: { address: 'subscriber', to: 'subscriber', from: 'subscriber' },
  async build(params, scene) {
    const { subscriber = scene.signer } = params;
    const holder = await scene.holder(subscriber);
    const [renewal] = consentsOf(holder);
    const start = nextReset(incrementsOf(renewal)?.recurringOwnershipTimes, scene.now);
    if (!renewal || !start)
      throw notPossible(
        `${subscriber} has not consented to renewals, or has cancelled.`,
        'Name the subscriber, who must subscribe or renew first.',
      );
    const sells = (each: CollectionApproval): boolean => isFaucet(each) && sameRanges(each.tokenIds, renewal.tokenIds);
    const faucet = scene.require(scene.collection.collectionApprovals.find(sells), "that sells the subscriber's tier");
    const [price, repaid] = [priceOf(faucet), priceOf(renewal)];
    if (repaid.denom !== price.denom || repaid.amount < price.amount) {
      throw notPossible(
        `The period costs ${formatCoin(price)}, but ${subscriber} repays only ${formatCoin(repaid)}.`,
        'The subscriber must renew at the present price.',
      );
    }
    if (amountAt(holder.balances, soleId(faucet.tokenIds) ?? 0n, start + intervalOf(faucet) - 1n) > 0n) {
      throw notPossible(`The period from ${formatTime(start)} is already paid for.`, 'Charge again near its end.');
    }
    const transfer = throughOwn(via(faucet, MINT, subscriber), renewal, 'incoming', subscriber);
    return {
      messages: [
        scene.transfer({ ...transfer, ...prescribedBy(collectionApprovalId(faucet), { overrideTimestamp: start }) }),
      ],
      summary: `Renews ${subscriber} from ${formatTime(start)}. The signer advances ${formatCoin(price)} and is repaid ${formatCoin(repaid)}.`,
    };
  },
});

export const actions = [subscribe, buy, renew, charge, cancel];
