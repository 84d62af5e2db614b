/** A stranger turns a holder's own approval against them. */
import { hasMember, type MemberSet } from '../../ledger/address-lists.js';
import { MINT } from '../../protocol/addresses.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import { FULL } from '../../protocol/ranges.js';
import { OPEN_HOLDERS } from '../../templates/parts/collection.js';
import type { Order } from '../facts/orders.js';
import { issues, without } from '../facts/routes.js';
import type { Scene } from '../rules/rule.js';
import { pick, standIn } from './cast.js';
import { obtain, recipientFor, routesIn, wholeTokens } from './holders.js';
import { move } from './moves.js';
import type { Proof } from './prover.js';
import type { Trial } from './trial.js';

const ROUTES_TRIED = 4;
const NOTE = 'The witness uses a plain collection in place of the real one.';

/** Plays on the real collection where it can, and else on one in which tokens move freely. */
export function abuseOrder(order: Order, initiators: MemberSet, scene: Scene): Proof {
  const stranger = pick(without(initiators, MINT, order.owner), 'stranger') ?? '';
  const play = (trial: Trial): boolean | undefined => abuse(trial, order, stranger);
  const creations = scene.designs.filter(({ origin }) => origin === 'created').length;
  const target = order.collectionId === 0n ? { creation: creations - 1 } : { id: order.collectionId };
  const proof = scene.prove(() => ({ ...scene.start, target }), play);
  if (proof !== 'untried') return proof;
  const own = { ...order.msg, value: { ...order.msg.value, collectionId: 0n } } as Msg;
  return scene.prove(
    () => ({ messages: [plainCollection(), own], onNetwork: false, target: { creation: 0 }, note: NOTE }),
    play,
  );
}

function abuse(trial: Trial, { approval, level, owner }: Order, by: string): boolean | undefined {
  const { collection } = trial;
  const from = level === 'outgoing' ? owner : by;
  const amount = collection && (level === 'outgoing' ? wholeTokens(collection, 100n) : 2n);
  if (!amount || !obtain(trial, from, { tokenIds: approval.tokenIds, amount })) return undefined;
  const order = { level, approvalId: approval.approvalId };
  const ways = routesIn(trial).filter(
    (route) => !issues(route) && hasMember(route.from, from) && hasMember(route.by, by),
  );
  return ways.slice(0, ROUTES_TRIED).some((route) => {
    const plan = { approvalId: route.approval.approvalId, from, by, order };
    if (level === 'incoming') return move(trial, { ...plan, to: owner, amount: 1n, times: 2 });
    const to =
      approval.toListId && hasMember(route.to, approval.toListId) && approval.toListId.startsWith('bb1')
        ? approval.toListId
        : recipientFor(route, by, from);
    return to !== undefined && move(trial, { ...plan, to, amount });
  });
}

function plainCollection(): Msg {
  const creator = standIn('creator');
  const scope = { toListId: 'All', transferTimes: FULL, tokenIds: FULL, ownershipTimes: FULL };
  const overrides = { overridesFromOutgoingApprovals: true, overridesToIncomingApprovals: true };
  return createMessage('CreateCollection', {
    creator,
    validTokenIds: FULL,
    defaultBalances: OPEN_HOLDERS,
    collectionApprovals: [
      { ...scope, approvalId: 'mint', fromListId: MINT, initiatedByListId: creator, approvalCriteria: overrides },
      { ...scope, approvalId: 'transfer', fromListId: `!${MINT}`, initiatedByListId: 'All' },
    ],
  });
}
