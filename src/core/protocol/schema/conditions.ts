/** What an approval can demand of a transfer, at any level. */
import { Balance, Coin, UintRange } from './basics.js';
import { flag, type Infer, list, message, optional, text, texts, uint } from './define.js';

export const ResetTimeIntervals = message('ResetTimeIntervals', { startTime: uint(1), intervalLength: uint(2) });
export type ResetTimeIntervals = Infer<typeof ResetTimeIntervals>;

const tracked = { amountTrackerId: text(6), resetTimeIntervals: optional(7, ResetTimeIntervals) };

export const ApprovalAmounts = message('ApprovalAmounts', {
  overallApprovalAmount: uint(1),
  perToAddressApprovalAmount: uint(2),
  perFromAddressApprovalAmount: uint(3),
  perInitiatedByAddressApprovalAmount: uint(4),
  ...tracked,
});
export type ApprovalAmounts = Infer<typeof ApprovalAmounts>;

export const MaxNumTransfers = message('MaxNumTransfers', {
  overallMaxNumTransfers: uint(1),
  perToAddressMaxNumTransfers: uint(2),
  perFromAddressMaxNumTransfers: uint(3),
  perInitiatedByAddressMaxNumTransfers: uint(4),
  ...tracked,
});
export type MaxNumTransfers = Infer<typeof MaxNumTransfers>;

export const ApprovalTracker = message('ApprovalTracker', {
  numTransfers: uint(1),
  amounts: list(2, Balance),
  lastUpdatedAt: uint(3),
});
export type ApprovalTracker = Infer<typeof ApprovalTracker>;

export const IncrementedBalances = message('IncrementedBalances', {
  startBalances: list(1, Balance),
  incrementTokenIdsBy: uint(2),
  incrementOwnershipTimesBy: uint(3),
  durationFromTimestamp: uint(4),
  allowOverrideTimestamp: flag(5),
  recurringOwnershipTimes: optional(
    6,
    message('RecurringOwnershipTimes', { startTime: uint(1), intervalLength: uint(2), chargePeriodLength: uint(3) }),
  ),
  allowOverrideWithAnyValidToken: flag(7),
  allowAmountScaling: flag(8),
  maxScalingMultiplier: uint(9),
});
export type IncrementedBalances = Infer<typeof IncrementedBalances>;

export const PredeterminedBalances = message('PredeterminedBalances', {
  manualBalances: list(1, message('ManualBalances', { balances: list(1, Balance) })),
  incrementedBalances: optional(2, IncrementedBalances),
  orderCalculationMethod: optional(
    3,
    message('PredeterminedOrderCalculationMethod', {
      useOverallNumTransfers: flag(1),
      usePerToAddressNumTransfers: flag(2),
      usePerFromAddressNumTransfers: flag(3),
      usePerInitiatedByAddressNumTransfers: flag(4),
      useMerkleChallengeLeafIndex: flag(5),
      challengeTrackerId: text(6),
    }),
  ),
});
export type PredeterminedBalances = Infer<typeof PredeterminedBalances>;

export const CoinTransfer = message('CoinTransfer', {
  to: text(1),
  coins: list(2, Coin),
  overrideFromWithApproverAddress: flag(3),
  overrideToWithInitiator: flag(4),
});
export type CoinTransfer = Infer<typeof CoinTransfer>;

export const AutoDeletionOptions = message('AutoDeletionOptions', {
  afterOneUse: flag(1),
  afterOverallMaxNumTransfers: flag(2),
  allowCounterpartyPurge: flag(3),
  allowPurgeIfExpired: flag(4),
});

export const MustOwnTokens = message('MustOwnTokens', {
  collectionId: uint(1),
  amountRange: optional(2, UintRange),
  ownershipTimes: list(3, UintRange),
  tokenIds: list(4, UintRange),
  overrideWithCurrentTime: flag(5),
  mustSatisfyForAllAssets: flag(6),
  ownershipCheckParty: text(7),
});
export type MustOwnTokens = Infer<typeof MustOwnTokens>;

export const MerkleChallenge = message('MerkleChallenge', {
  root: text(1),
  expectedProofLength: uint(2),
  useCreatorAddressAsLeaf: flag(3),
  maxUsesPerLeaf: uint(4),
  uri: text(5),
  customData: text(6),
  challengeTrackerId: text(7),
  leafSigner: text(8),
});
export type MerkleChallenge = Infer<typeof MerkleChallenge>;

export const DynamicStoreChallenge = message('DynamicStoreChallenge', {
  storeId: uint(1),
  ownershipCheckParty: text(2),
});

export const ETHSignatureChallenge = message('ETHSignatureChallenge', {
  signer: text(1),
  challengeTrackerId: text(2),
  uri: text(3),
  customData: text(4),
});
export type ETHSignatureChallenge = Infer<typeof ETHSignatureChallenge>;

export const EVMQueryChallenge = message('EVMQueryChallenge', {
  contractAddress: text(1),
  calldata: text(2),
  expectedResult: text(3),
  comparisonOperator: text(4),
  gasLimit: uint(5),
  uri: text(6),
  customData: text(7),
});
export type EVMQueryChallenge = Infer<typeof EVMQueryChallenge>;

export const VotingChallenge = message('VotingChallenge', {
  proposalId: text(1),
  quorumThreshold: uint(2),
  voters: list(3, message('Voter', { address: text(1), weight: uint(2) })),
  uri: text(4),
  customData: text(5),
  resetAfterExecution: flag(6),
  delayAfterQuorum: uint(7),
});
export type VotingChallenge = Infer<typeof VotingChallenge>;

export const VoteProof = message('VoteProof', {
  proposalId: text(1),
  voter: text(2),
  yesWeight: uint(3),
  votedAt: uint(4),
});
export type VoteProof = Infer<typeof VoteProof>;

export const AddressChecks = message('AddressChecks', {
  mustBeEvmContract: flag(1),
  mustNotBeEvmContract: flag(2),
  mustBeLiquidityPool: flag(3),
  mustNotBeLiquidityPool: flag(4),
});
export type AddressChecks = Infer<typeof AddressChecks>;

export const AltTimeChecks = message('AltTimeChecks', {
  offlineHours: list(1, UintRange),
  offlineDays: list(2, UintRange),
  offlineMonths: list(3, UintRange),
  offlineDaysOfMonth: list(4, UintRange),
  offlineWeeksOfYear: list(5, UintRange),
  timezoneOffsetMinutes: uint(6),
  timezoneOffsetNegative: flag(7),
});
export type AltTimeChecks = Infer<typeof AltTimeChecks>;

export const UserApprovalSettings = message('UserApprovalSettings', {
  allowedDenoms: texts(1),
  disableUserCoinTransfers: flag(2),
  userRoyalties: optional(3, message('UserRoyalties', { percentage: uint(1), payoutAddress: text(2) })),
});
export type UserApprovalSettings = Infer<typeof UserApprovalSettings>;
