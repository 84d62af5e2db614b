import { type Fields, flag, list, message, optional, required, text, texts, uint } from './schema/define.js';
import {
  AddressList,
  ApprovalTracker,
  CollectionStats,
  DynamicStore,
  DynamicStoreValue,
  Params,
  TokenCollection,
  UserBalanceStore,
  VoteProof,
} from './schema/index.js';

function query<Request extends Fields, Response extends Fields>(name: string, request: Request, response: Response) {
  return {
    path: `/tokenization.Query/${name}`,
    request: message(`Query${name}Request`, request),
    response: message(`Query${name}Response`, response),
  };
}

const collection = { collectionId: text(1) };
const level = { ...collection, approvalLevel: text(2), approverAddress: text(3) };
const proposal = { ...level, approvalId: text(4), proposalId: text(5) };

/** What the tokenization module answers over ABCI or gRPC. Ids in requests are plain strings. */
export const QUERIES = {
  Params: query('Params', {}, { params: required(1, Params) }),
  GetCollection: query('GetCollection', collection, { collection: optional(1, TokenCollection) }),
  GetCollectionStats: query('GetCollectionStats', collection, { stats: optional(1, CollectionStats) }),
  GetAddressList: query('GetAddressList', { listId: text(1) }, { list: optional(1, AddressList) }),
  GetBalance: query('GetBalance', { ...collection, address: text(2) }, { balance: optional(1, UserBalanceStore) }),
  GetBalanceForToken: query(
    'GetBalanceForToken',
    { ...collection, address: text(2), tokenId: text(3), time: text(4) },
    { balance: text(1) },
  ),
  GetWrappableBalances: query('GetWrappableBalances', { denom: text(1), address: text(2) }, { amount: uint(1) }),
  GetApprovalTracker: query(
    'GetApprovalTracker',
    {
      amountTrackerId: text(1),
      approvalLevel: text(2),
      approverAddress: text(3),
      trackerType: text(4),
      collectionId: text(5),
      approvedAddress: text(6),
      approvalId: text(7),
    },
    { tracker: optional(1, ApprovalTracker) },
  ),
  GetChallengeTracker: query(
    'GetChallengeTracker',
    { ...level, challengeTrackerId: text(4), leafIndex: text(5), approvalId: text(6) },
    { numUsed: text(1) },
  ),
  GetETHSignatureTracker: query(
    'GetETHSignatureTracker',
    { ...level, approvalId: text(4), challengeTrackerId: text(5), signature: text(6) },
    { numUsed: text(1) },
  ),
  GetVote: query('GetVote', { ...proposal, voterAddress: text(6) }, { vote: optional(1, VoteProof) }),
  GetVotes: query('GetVotes', proposal, { votes: list(1, VoteProof) }),
  GetDynamicStore: query('GetDynamicStore', { storeId: text(1) }, { store: optional(1, DynamicStore) }),
  GetDynamicStoreValue: query(
    'GetDynamicStoreValue',
    { storeId: text(1), address: text(2) },
    { value: optional(1, DynamicStoreValue) },
  ),
  IsAddressReservedProtocol: query('IsAddressReservedProtocol', { address: text(1) }, { isReservedProtocol: flag(1) }),
  GetAllReservedProtocolAddresses: query('GetAllReservedProtocolAddresses', {}, { addresses: texts(1) }),
};
