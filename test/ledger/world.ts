/** A ledger in memory, and short ways to write what is sent to it. */
import { executeTransaction } from '../../src/core/ledger/execute.js';
import { MemoryState } from '../../src/core/ledger/memory-state.js';
import type { Refusal } from '../../src/core/ledger/outcome.js';
import { addressFromBytes, backingAddress } from '../../src/core/protocol/addresses.js';
import { amountAt, balanceOf } from '../../src/core/protocol/balances.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { createMessage, type Msg } from '../../src/core/protocol/messages.js';
import { FULL, span } from '../../src/core/protocol/ranges.js';
import { DAY } from '../../src/core/protocol/time.js';

export function account(number: number) {
  const bytes = Buffer.alloc(20, 7);
  bytes.writeUInt32BE(number);
  return addressFromBytes(bytes);
}

export const [manager, holder, buyer, stranger] = [1, 2, 3, 4].map(account);
export const backing = backingAddress(USDC.denom);

/** A Tuesday, 09:00 UTC. */
export const START = BigInt(Date.UTC(2030, 0, 1, 9));
export const MIDNIGHT = BigInt(Date.UTC(2030, 0, 1));
export const DAILY = { startTime: MIDNIGHT, intervalLength: DAY };
export const FORBIDDEN = { permanentlyForbiddenTimes: FULL };
export const EVERYWHERE = { tokenIds: FULL, transferTimes: FULL, ownershipTimes: FULL };

export const ids = (start: number, end = start) => span(BigInt(start), BigInt(end));
export const tokens = (amount: number | bigint, tokenIds = ids(1), times = FULL) =>
  balanceOf(BigInt(amount), tokenIds, times);
export const badge = (amount: number) => ({ denom: 'ubadge', amount: BigInt(amount) });
export const usdc = (whole: number) => BigInt(whole * 1e6);

/** Lets holders transfer anything. */
export const approval = (approvalId: string, approvalCriteria: any = {}, fields: any = {}) => ({
  ...EVERYWHERE,
  approvalId,
  fromListId: '!Mint',
  toListId: 'All',
  initiatedByListId: 'All',
  approvalCriteria,
  ...fields,
});

export const minting = (criteria: any = {}, fields: any = {}) =>
  approval('mint', { overridesFromOutgoingApprovals: true, ...criteria }, { fromListId: 'Mint', ...fields });

export const create = (fields: any = {}): Msg =>
  createMessage('CreateCollection', {
    creator: manager,
    manager,
    validTokenIds: ids(1, 100),
    collectionApprovals: [minting(), approval('move')],
    defaultBalances: {
      autoApproveSelfInitiatedOutgoingTransfers: true,
      autoApproveSelfInitiatedIncomingTransfers: true,
      autoApproveAllIncomingTransfers: true,
    },
    ...fields,
  });

/** Any message about collection 1, from the manager unless it says otherwise. */
export const message = (type: any, fields: any = {}): Msg =>
  createMessage(type, { creator: manager, collectionId: 1n, ...fields });

export const named = (approvalId: string, approvalLevel = 'collection', approverAddress = '', version = 0n) => ({
  approvalId,
  approvalLevel,
  approverAddress,
  version,
});

/** Signed by the sender, or for a mint by the recipient, unless `by` says otherwise. `via` names collection approvals. */
export function transfer(from: string, to: string | string[], balances: any, options: any = {}) {
  const toAddresses = [to].flat();
  const { by = from === 'Mint' ? toAddresses[0] : from, via = [], collectionId = 1n, ...fields } = options;
  const prioritizedApprovals = [via].flat().map((name) => (typeof name === 'string' ? named(name) : name));
  const transfers = [{ from, toAddresses, balances, prioritizedApprovals, ...fields }];
  return message('TransferTokens', { creator: by, collectionId, transfers });
}

export const mint = (to: string | string[], balances: any = tokens(1), options: any = {}) =>
  transfer('Mint', to, balances, options);

export const BACKED = {
  cosmosCoinBackedPath: { conversion: { sideA: { amount: 1n, denom: USDC.denom }, sideB: tokens(1) } },
};

export function createVault(withdrawal: any = {}, fields: any = {}) {
  const exchange = { allowBackedMinting: true, mustPrioritize: true };
  return create({
    validTokenIds: ids(1),
    invariants: BACKED,
    collectionApprovals: [
      approval('deposit', exchange, { fromListId: backing }),
      approval('withdraw', { ...exchange, ...withdrawal }, { toListId: backing }),
      approval('move'),
    ],
    ...fields,
  });
}

export const dailyLimit = (overallApprovalAmount: bigint) => ({
  approvalAmounts: { overallApprovalAmount, amountTrackerId: 'daily', resetTimeIntervals: DAILY },
});
export const deposit = (by: string, amount: bigint, to = by) =>
  transfer(backing, to, tokens(amount), { by, via: 'deposit' });
export const withdraw = (from: string, amount: bigint, by = from) =>
  transfer(from, backing, tokens(amount), { by, via: 'withdraw' });

export class World {
  readonly state = new MemoryState();
  time = START;

  /** Starts with some messages sent. */
  constructor(...messages: Msg[]) {
    if (messages.length > 0) this.send(...messages);
  }

  /** Runs a transaction, and keeps its writes if it succeeds. */
  run(...messages: Msg[]) {
    const result = executeTransaction(this.state, { time: this.time, chainId: 'test-chain' }, messages);
    if (result.outcome === 'success') this.state.apply(result.writes);
    return result;
  }

  /** The events of a transaction that must succeed. */
  send(...messages: Msg[]) {
    const result = this.run(...messages);
    if (result.outcome === 'success') return result.events;
    throw new Error(result.outcome === 'failure' ? result.refusal.message : result.reason);
  }

  /** The refusal of a transaction that must fail. */
  refusal(...messages: Msg[]): Refusal {
    const result = this.run(...messages);
    if (result.outcome === 'failure') return result.refusal;
    throw new Error(`The outcome is ${result.outcome}, not failure.`);
  }

  /** The approvals that a transaction uses, as `level:id`. */
  used(...messages: Msg[]) {
    const used = this.send(...messages).flatMap((event) => (event.type === 'tokens' ? event.approvalsUsed : []));
    return used.map(({ approvalLevel, approvalId }) => `${approvalLevel}:${approvalId}`);
  }

  fund(address: string, amount: number | bigint, denom = 'ubadge') {
    const others = this.state.get('coins', [address])?.coins ?? [];
    this.state.apply([
      { table: 'coins', key: [address], value: { coins: [...others, { denom, amount: BigInt(amount) }] } },
    ]);
    return this;
  }

  coins(address: string, denom = 'ubadge') {
    return this.state.get('coins', [address])?.coins.find((coin) => coin.denom === denom)?.amount ?? 0n;
  }

  holds(address: string, tokenId = 1, collectionId = '1') {
    return amountAt(this.record(address, collectionId)?.balances ?? [], BigInt(tokenId), this.time);
  }

  record(address: string, collectionId = '1') {
    return this.state.get('holder', [collectionId, address]);
  }

  get collection() {
    return this.state.get('collection', ['1'])!;
  }
}

/** A vault in which the holder has deposited 500 USDC. */
export function fundedVault(withdrawal: any = {}) {
  const world = new World(createVault(withdrawal)).fund(holder, usdc(500), USDC.denom);
  world.send(deposit(holder, usdc(500)));
  return world;
}
