/** The chain's state, as tables of immutable values. A key is a list of strings; numbers in it are decimal. */
import { flag, list, message, type Schema, uint } from '../protocol/schema/define.js';
import {
  AddressList,
  ApprovalTracker,
  Balance,
  Coin,
  DynamicStore,
  type Infer,
  Params,
  TokenCollection,
  UserBalanceStore,
  VoteProof,
} from '../protocol/schema/index.js';

const Count = message('Count', { value: uint(1) });
const Switch = message('Switch', { value: flag(1) });

export type ApprovalLevel = 'collection' | 'outgoing' | 'incoming';
export type TrackerType = 'overall' | 'to' | 'from' | 'initiatedBy';

/** The approver is empty at the collection level. */
type ApprovalKey = [collectionId: string, approver: string, level: string, approvalId: string];

export interface TableKeys {
  /** Absent in an empty ledger, which has mainnet's. */
  params: [];
  /** Absent until the first is made. */
  nextId: [of: 'collection' | 'dynamicStore'];
  /** Every non-zero bank balance of an address. */
  coins: [address: string];
  collection: [collectionId: string];
  /** Absent for an address that still has the collection's defaults. `Total` is the sum ever minted. */
  holder: [collectionId: string, address: string];
  /** Tokens in circulation: minted or deposited, less withdrawn. Here and in `Total`, entries may overlap, and add up. */
  supply: [collectionId: string];
  /** The latest version given to an approval id, which outlives the approval. */
  approvalVersion: ApprovalKey;
  /** As stored, with no reset applied. The address is empty for the overall tally. */
  tracker: [
    collectionId: string,
    approver: string,
    approvalId: string,
    trackerId: string,
    level: string,
    type: TrackerType,
    address: string,
  ];
  leafUses: [...ApprovalKey, challengeTrackerId: string, leafIndex: string];
  voucherUses: [...ApprovalKey, challengeTrackerId: string, nonce: string];
  vote: [...ApprovalKey, proposalId: string, voter: string];
  quorumTime: [...ApprovalKey, proposalId: string];
  /** Stored lists alone, not the ids that spell out their members. */
  addressList: [listId: string];
  dynamicStore: [storeId: string];
  dynamicStoreValue: [storeId: string, address: string];
  reservedAddress: [address: string];
}

export type Table = keyof TableKeys;

/** Each table's value, which is also the form in which the sandbox stores it. */
export const TABLES = {
  params: Params,
  nextId: Count,
  coins: message('Coins', { coins: list(1, Coin) }),
  collection: TokenCollection,
  holder: UserBalanceStore,
  supply: message('Supply', { balances: list(1, Balance) }),
  approvalVersion: Count,
  tracker: ApprovalTracker,
  leafUses: Count,
  voucherUses: Count,
  vote: VoteProof,
  quorumTime: Count,
  addressList: AddressList,
  dynamicStore: DynamicStore,
  dynamicStoreValue: Switch,
  reservedAddress: Switch,
} satisfies Record<Table, Schema>;

export type TableValue<T extends Table> = Infer<(typeof TABLES)[T]>;

/** Read access to a state. The ledger never lists a table, because a node cannot. */
export interface StateReader {
  get<T extends Table>(table: T, key: TableKeys[T]): TableValue<T> | undefined;
}

/** One row of a table. Among a transaction's writes, a row with no value is a deletion. */
export type Row<T extends Table = Table> = {
  [Name in T]: { readonly table: Name; readonly key: TableKeys[Name]; readonly value: TableValue<Name> | undefined };
}[T];

/** The chain joins key parts with hyphens, so ids that hold hyphens can share a row. Here they do too. */
export function rowId(table: Table, key: readonly string[]): string {
  return `${table}/${key.join('-')}`;
}

export const EMPTY_STATE: StateReader = { get: () => undefined };
