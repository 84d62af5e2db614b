/** What a transaction costs its signer, read from what the ledger did and never from what the messages are called. */
import type { CoinsMoved, LedgerEvent, TokensMoved } from '../../ledger/outcome.js';
import { backingOf, wrapperAt } from '../../ledger/paths.js';
import { formatCoin } from '../../protocol/amounts.js';
import { type Balances, normalizeBalances } from '../../protocol/balances.js';
import { countPoints, larger } from '../../protocol/ranges.js';
import type { Coin, TokenCollection } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import { amountOf, sumCoins } from '../tally.js';
import { custodiansOf } from './custody.js';
import { dormantCharges } from './dormant.js';
import { grantsOf } from './grants.js';
import { tokensDenom } from './policy.js';
import type { Scene } from './scene.js';

export interface Effect {
  /** What counts against the caps, the gas fee apart. */
  readonly spends: readonly Coin[];
  /** Everyone who is paid, or could take what is deposited. `anyone` stands for an open list. */
  readonly payees: readonly string[];
  /** The same for a person, as phrases that follow "It". */
  readonly actions: readonly string[];
  /** What it gives away that has no amount, as such phrases. */
  readonly unbounded: readonly string[];
}

interface Outflow {
  readonly coin: Coin;
  readonly payees: readonly string[];
  readonly action: string;
  /** `withdrawn` coins reach the account, so paying them on in the same transaction does not count again. */
  readonly kind: 'withdrawn' | 'paid' | 'tokens';
}

export const UNKNOWN_EFFECT: Effect = {
  spends: [],
  payees: [],
  actions: [],
  unbounded: ['has an effect that cannot be worked out beforehand'],
};

export function effectOf(scene: Scene): Effect {
  const outflows = scene.events.flatMap((event) => outflowOf(event, scene) ?? []);
  const total = (kind: Outflow['kind']): Coin[] =>
    sumCoins(outflows.flatMap((flow) => (flow.kind === kind ? flow.coin : [])));
  const [withdrawn, paid] = [total('withdrawn'), total('paid')];
  const kept = withdrawn.map(({ denom, amount }) => ({ denom, amount: larger(amount - amountOf(paid, denom), 0n) }));
  return {
    spends: sumCoins([...paid, ...kept, ...total('tokens')]),
    payees: [...new Set(outflows.flatMap(({ payees }) => payees))],
    actions: outflows.map(({ action }) => action),
    unbounded: [...grantsOf(scene), ...dormantCharges(scene)],
  };
}

function outflowOf(event: LedgerEvent, scene: Scene): Outflow | undefined {
  if (event.type === 'coins') return coinOutflow(event, scene);
  return event.type === 'tokens' ? tokenOutflow(event, scene) : undefined;
}

function coinOutflow({ from, to, denom, amount, reason }: CoinsMoved, scene: Scene): Outflow | undefined {
  const { account } = scene;
  const coin = { denom, amount };
  const shown = formatCoin(coin);
  if (reason === 'backing' && to === account) {
    return { coin, kind: 'withdrawn', payees: [], action: `withdraws ${shown} from a vault` };
  }
  // Deposits and wrapping are judged by where their tokens go.
  if (reason === 'backing' || reason === 'wrapping' || to === account) return undefined;
  if (reason === 'protocolFee') return { coin, kind: 'paid', payees: [], action: `pays a protocol fee of ${shown}` };
  if (from === account) {
    const action = reason === 'escrow' ? `puts ${shown} in the escrow ${to}` : `pays ${shown} to ${to}`;
    return { coin, kind: 'paid', payees: [to], action };
  }
  // An allowance kept in an escrow is spent without ever touching the account.
  if (isEscrow(from, scene))
    return { coin, kind: 'paid', payees: [to], action: `pays ${shown} to ${to} from an escrow` };
  return undefined;
}

function tokenOutflow({ collectionId, from, to, balances }: TokensMoved, scene: Scene): Outflow | undefined {
  const { account } = scene;
  const collection = collectionIn(scene, collectionId);
  if (!collection || balances.length === 0) return undefined;
  const backing = backingOf(collection)?.address;
  const coin = worthOf(balances, collection);
  if (from === backing) {
    const custodians = to === account ? custodiansOf(collection, account, scene.after) : [to];
    if (custodians.length === 0) return undefined;
    const whose = to === account ? `, which ${listOf(custodians, 'or')} can empty or hold back` : ` for ${to}`;
    return {
      coin,
      kind: 'paid',
      payees: custodians,
      action: `deposits ${formatCoin(coin)} in vault ${collectionId}${whose}`,
    };
  }
  // Backed tokens are money, so moving those that another holder entrusted to the account is spending too.
  const isAccounts = from === account || backing !== undefined || wrapperAt(collection, from) !== undefined;
  if (!isAccounts || to === account || to === backing) return undefined;
  const what = backing ? `tokens worth ${formatCoin(coin)}` : `${coin.amount} of the tokens`;
  return { coin, kind: 'tokens', payees: [to], action: `gives ${what} of collection ${collectionId} to ${to}` };
}

/** Backed tokens in their coin, rounded up; others by their number. */
function worthOf(balances: Balances, collection: TokenCollection): Coin {
  const { sideA, sideB = [] } = backingOf(collection)?.conversion ?? {};
  const [count, perUnit] = [countOf(balances), countOf(sideB)];
  if (!sideA || perUnit === 0n) return { denom: tokensDenom(collection.collectionId), amount: count };
  return { denom: sideA.denom, amount: (count * sideA.amount + perUnit - 1n) / perUnit };
}

function countOf(balances: Balances): bigint {
  return normalizeBalances(balances).reduce((sum, { amount, tokenIds }) => sum + amount * countPoints(tokenIds), 0n);
}

function isEscrow(address: string, scene: Scene): boolean {
  return scene.events.some(
    (event) => event.type === 'tokens' && collectionIn(scene, event.collectionId)?.mintEscrowAddress === address,
  );
}

function collectionIn({ before, after }: Scene, id: bigint): TokenCollection | undefined {
  return after.get('collection', [`${id}`]) ?? before.get('collection', [`${id}`]);
}
