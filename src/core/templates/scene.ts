import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { listAdmits } from '../ledger/address-lists.js';
import { executeTransaction } from '../ledger/execute.js';
import { readHolder } from '../ledger/holders.js';
import type { TransactionResult } from '../ledger/outcome.js';
import type { StateReader } from '../ledger/tables.js';
import type { Block } from '../ledger/transaction.js';
import { formatCoin } from '../protocol/amounts.js';
import { amountAt } from '../protocol/balances.js';
import type { Msg } from '../protocol/messages.js';
import { includesPoint } from '../protocol/ranges.js';
import type {
  CollectionApproval,
  Init,
  TokenCollection,
  Transfer,
  UserBalanceStore,
} from '../protocol/schema/index.js';
import { type NetChange, netChanges } from '../simulation/net-changes.js';
import { listOf } from '../text/quote.js';
import { paymentsOf } from './parts/reading.js';
import { transferTokens } from './parts/transfers.js';
import type { Built } from './template.js';

const MOST_TRIES = 20;

/** One collection as it stands now, and who is about to act on it. Each row of state is fetched once. */
export class Scene {
  readonly context: Context;
  readonly collection: TokenCollection;
  readonly signer: string;
  readonly block: Block;
  readonly #state: StateCopy;

  private constructor(context: Context, collection: TokenCollection, signer: string, block: Block, state: StateCopy) {
    this.context = context;
    this.collection = collection;
    this.signer = signer;
    this.block = block;
    this.#state = state;
  }

  static async open(context: Context, collection: TokenCollection, signer: string): Promise<Scene> {
    const chain = await context.chain();
    const [{ chainId }, time] = await Promise.all([chain.identity(), chain.now()]);
    return new Scene(context, collection, signer, { chainId, time }, new StateCopy(chain));
  }

  /** For a template, which may be built before its collection exists. A missing one is warned of. */
  static async ifDeployed(context: Context, collectionId: bigint, signer: string): Promise<Scene | undefined> {
    const collection = await (await context.chain()).read('collection', [`${collectionId}`]);
    if (collection) return Scene.open(context, collection, signer);
    const message = `There is no collection ${collectionId} on the ${context.settings.network} network yet, so its rules were not looked at, and a number of its tokens counts base units.`;
    context.warn({ code: 'collection_missing', message });
    return undefined;
  }

  get now(): bigint {
    return this.block.time;
  }

  get id(): bigint {
    return this.collection.collectionId;
  }

  read<Result>(compute: (state: StateReader) => Result): Promise<Result> {
    return this.#state.run(compute);
  }

  /** The scene as it would be once some messages have run; as it is, if the chain would refuse them. */
  async after(messages: readonly Msg[]): Promise<Scene> {
    const result = await this.#tryOut(messages);
    const state = new StateCopy({ read: (table, key) => this.read((earlier) => earlier.get(table, key)) });
    if (result.outcome === 'success') state.apply(result.writes);
    return new Scene(this.context, this.collection, this.signer, this.block, state);
  }

  holder(address: string): Promise<UserBalanceStore> {
    return this.read((state) => readHolder(state, this.collection, address));
  }

  /** How many of one token an address owns at this moment. */
  async held(address: string, tokenId = 1n): Promise<bigint> {
    return amountAt((await this.holder(address)).balances, tokenId, this.now);
  }

  /** The approval that a standard relies on, found by its shape. */
  require(approval: CollectionApproval | undefined, purpose: string): CollectionApproval {
    if (approval) return approval;
    throw new BadgesmithError('not_conforming', `Collection ${this.id} has no approval ${purpose}.`, {
      hint: 'It does not have the shape of the standard that it claims: check says how it differs.',
    });
  }

  /** The approvals for what an address sends: first those that admit this transfer now, and of them the free ones. */
  approvalsFor(from: string, to: string): Promise<CollectionApproval[]> {
    return this.read((state) => {
      const rank = (approval: CollectionApproval): number =>
        4 *
          Number(
            !listAdmits(approval.toListId, to, state) || !listAdmits(approval.initiatedByListId, this.signer, state),
          ) +
        2 * Number(!includesPoint(approval.transferTimes, this.now)) +
        Number(paymentsOf(approval).length > 0);
      return this.collection.collectionApprovals
        .filter(({ fromListId }) => listAdmits(fromListId, from, state))
        .sort((a, b) => rank(a) - rank(b));
    });
  }

  transfer(...transfers: Init<Transfer>[]): Msg {
    return transferTokens(this.signer, this.id, ...transfers);
  }

  /** The first of some messages that the chain would take, or else the first of all. */
  async firstAccepted(options: readonly [Msg, ...Msg[]]): Promise<Msg> {
    for (const option of options.length > 1 ? options.slice(0, MOST_TRIES) : []) {
      if ((await this.#tryOut([option])).outcome !== 'failure') return option;
    }
    return options[0];
  }

  /** Adds what the messages would cost the signer. A refusal is only a warning, since a draft may be meant for later. */
  async withForecast(built: Built): Promise<Built> {
    if (built.messages.length === 0) return built;
    const result = await this.#tryOut(built.messages);
    if (result.outcome === 'failure') {
      const { message, fix } = result.refusal;
      this.context.warn({
        code: 'would_be_refused',
        message: `As things stand the chain would refuse this. ${message} ${fix}`,
      });
    }
    const cost =
      result.outcome === 'success'
        ? costTo(this.signer, await this.read((state) => netChanges(state, result.events)))
        : '';
    return { ...built, summary: `${built.summary} ${cost}`.trim() };
  }

  #tryOut(messages: readonly Msg[]): Promise<TransactionResult> {
    return this.read((state) => executeTransaction(state, this.block, messages));
  }
}

function costTo(signer: string, changes: readonly NetChange[]): string {
  const clauses = (changes.find(({ address }) => address === signer)?.coins ?? []).map(({ denom, amount }) =>
    amount < 0n ? `pays ${formatCoin({ denom, amount: -amount })}` : `gets ${formatCoin({ denom, amount })}`,
  );
  return clauses.length > 0 ? `In all, apart from gas, the signer ${listOf(clauses)}.` : '';
}
