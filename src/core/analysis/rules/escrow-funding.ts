/** A mint escrow that holds less than its approvals promise, or coins that none of them pays out. */
import { only } from '../../ledger/address-lists.js';
import { coinBalance } from '../../ledger/bank.js';
import { asUpdate } from '../../ledger/collection/update.js';
import { currentTally, trackerKey } from '../../ledger/trackers.js';
import { MINT, mintEscrowAddress } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { coinOf } from '../../protocol/coins.js';
import type { Coin } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { type Design, routePath } from '../design.js';
import { denomsOf, inflowOf, outflowOf } from '../facts/escrow.js';
import { approvalOpenings } from '../facts/powers.js';
import type { Route } from '../facts/routes.js';
import { scalingOf, sumCoins, totalUses } from '../facts/terms.js';
import { collectionRule, type Lead, nameOf, type Scene } from './rule.js';

export const escrowFunding = collectionRule(['escrow_underfunded', 'escrow_stranded'], function* (design, scene) {
  const { collection, usable, origin } = design;
  if (origin === 'pasted' || design.isFaulty('mintEscrowCoinsToTransfer')) return;
  const added = addedCoins(design, scene);
  const inflows = usable.flatMap((route) => inflowOf(route, collection));
  yield* shortfalls(design, scene, sumCoins(added), denomsOf(inflows));
  if (!design.whole) return;

  const paidOut = denomsOf(design.routes.flatMap(outflowOf));
  const editable = approvalOpenings(collection, { from: only(MINT) }, scene.now, scene.state).length > 0;
  for (const denom of denomsOf([...added, ...inflows].filter(({ amount }) => amount > 0n))) {
    if (paidOut.has(denom)) continue;
    yield {
      code: 'escrow_stranded',
      severity: editable ? 'warning' : 'critical',
      path: design.pathOf(
        added.some((coin) => coin.denom === denom) ? 'mintEscrowCoinsToTransfer' : 'collectionApprovals',
      ),
      message: `${coinOf(denom).symbol} goes into the mint escrow, and no approval pays it out${editable ? ' until the manager adds one' : ', now or ever'}.`,
      fix: 'Pay a real address, or add an approval that pays this denom with overrideFromWithApproverAddress.',
    };
  }
});

/** Approvals that pay out are taken as alternatives, as a bounty's are, so each is held against the whole escrow. */
function* shortfalls(
  design: Design,
  scene: Scene,
  added: ReadonlyMap<string, bigint>,
  refilled: ReadonlySet<string>,
): Generator<Lead<'escrow_underfunded'>> {
  const { collection, origin } = design;
  const worst = new Map<string, { route: Route; due: bigint; uses: bigint }>();
  for (const route of design.usable) {
    for (const [denom, each] of sumCoins(outflowOf(route))) {
      const uses = usesLeft(route, design, scene);
      if (!refilled.has(denom) && each * uses > (worst.get(denom)?.due ?? 0n))
        worst.set(denom, { route, due: each * uses, uses });
    }
  }
  for (const [denom, { route, due, uses }] of worst) {
    const held =
      (added.get(denom) ?? 0n) +
      (origin === 'created' ? 0n : coinBalance(scene.state, collection.mintEscrowAddress, denom));
    if (held >= due) continue;
    const [promised, there, lacking] = [due, held, due - held].map((amount) => formatCoin({ denom, amount }));
    const never = held * uses < due ? ', so it can never pay' : '';
    yield {
      code: 'escrow_underfunded',
      // A live escrow may be empty because another of its approvals has paid.
      severity: origin === 'created' ? 'critical' : 'warning',
      path: origin === 'created' ? design.pathOf('mintEscrowCoinsToTransfer') : routePath(design, route),
      message: `Approval ${nameOf(route)} pays ${promised}${uses > 1n ? ` over ${uses} uses` : ''} from the mint escrow, which holds ${there}${never}.`,
      fix: `Add ${lacking} to mintEscrowCoinsToTransfer: amount "${due - held}" more of denom ${quote(denom)}.`,
    };
  }
}

/** An approval with no bound on its uses promises only the next one. */
function usesLeft({ approval, criteria }: Route, { collection, origin }: Design, { state, now }: Scene): bigint {
  const total = scalingOf(criteria) ? undefined : totalUses(criteria);
  if (total === undefined || origin === 'created') return total ?? 1n;
  const trackerId = criteria?.maxNumTransfers?.amountTrackerId ?? '';
  const name = { collectionId: collection.collectionId, approvalId: approval.approvalId, trackerId };
  const tracker = state.get(
    'tracker',
    trackerKey({ ...name, level: 'collection', approver: '', type: 'overall', address: '' }),
  );
  return total - currentTally(tracker, undefined, now).numTransfers;
}

function addedCoins({ sources, collection, creation }: Design, { messages, state }: Scene): Coin[] {
  const sends = messages.flatMap(({ msg }) => (msg.type === 'Send' ? [msg.value] : []));
  const expectedId = (): bigint => (state.get('nextId', ['collection'])?.value ?? 1n) + BigInt(creation ?? 0);
  const escrow = sends.length > 0 && (collection.mintEscrowAddress || mintEscrowAddress(expectedId()));
  return [
    ...sources.flatMap(({ msg }) => asUpdate(msg)?.mintEscrowCoinsToTransfer ?? []),
    ...sends.flatMap(({ toAddress, amount }) => (toAddress === escrow ? amount : [])),
  ];
}
