/** Shorthands for the JSON of messages. */
import { USDC } from '../../src/core/protocol/coins.js';
import { someAddress } from '../support/client.js';

export const [MANAGER, SELLER, BUYER, AGENT] = [1, 2, 3, 4].map(someAddress) as [string, string, string, string];
export const MAX = '18446744073709551615';
export const DAY = '86400000';

export const range = (start: number | string, end: number | string = start) => [{ start: `${start}`, end: `${end}` }];
const ALWAYS = range(1, MAX);
export const LOCKED = { permanentlyForbiddenTimes: ALWAYS };
export const usdc = (whole: number) => [{ denom: USDC.denom, amount: `${whole * 1e6}` }];
export const tokens = (amount: number, ids = range(1)) => [
  { amount: `${amount}`, tokenIds: ids, ownershipTimes: ALWAYS },
];

export const SCOPE = { initiatedByListId: 'All', transferTimes: ALWAYS, tokenIds: ALWAYS, ownershipTimes: ALWAYS };
export const EVERY_RULE = { ...SCOPE, fromListId: 'All', toListId: 'All', approvalId: 'All' };

export const rule = (approvalId: string, approvalCriteria = {}, fields = {}) => ({
  ...SCOPE,
  fromListId: '!Mint',
  toListId: 'All',
  approvalId,
  approvalCriteria,
  ...fields,
});

export const mint = (approvalId: string, criteria = {}, fields = {}) =>
  rule(approvalId, { overridesFromOutgoingApprovals: true, ...criteria }, { fromListId: 'Mint', ...fields });

export const fixed = (settings = {}) => ({
  predeterminedBalances: {
    incrementedBalances: { startBalances: tokens(1), ...settings },
    orderCalculationMethod: { useOverallNumTransfers: true },
  },
});

export const message = (name: string, value: object) => ({
  typeUrl: `/tokenization.Msg${name}`,
  value: { creator: MANAGER, ...value },
});

export const creation = (collectionApprovals: object[], fields = {}) =>
  message('CreateCollection', {
    manager: MANAGER,
    validTokenIds: range(1),
    defaultBalances: { autoApproveAllIncomingTransfers: true, autoApproveSelfInitiatedOutgoingTransfers: true },
    collectionApprovals,
    ...fields,
  });
