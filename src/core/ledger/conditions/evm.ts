/** Conditions that only a node can decide: EVM queries, and whether an address is a contract or a pool. */
import { MINT } from '../../protocol/addresses.js';
import { fingerprint } from '../../protocol/hash.js';
import type { EVMQueryChallenge } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import type { Obstacle } from '../refusals.js';
import type { Assume } from '../transaction.js';
import type { ApprovalUse } from './use.js';

const DEFAULT_GAS = 100_000n;
const MOST_GAS_IN_ALL = 1_000_000n;

const hopefully: Assume = (_question, hoped) => hoped;

const CHECKED_PARTIES = [
  { checks: 'senderChecks', party: 'from', role: 'sender' },
  { checks: 'recipientChecks', party: 'to', role: 'recipient' },
  { checks: 'initiatorChecks', party: 'initiator', role: 'initiator' },
] as const;

const STATUSES = [
  { flag: 'mustBeEvmContract', kind: 'an EVM contract', wanted: true },
  { flag: 'mustNotBeEvmContract', kind: 'an EVM contract', wanted: false },
  { flag: 'mustBeLiquidityPool', kind: 'a liquidity pool', wanted: true },
  { flag: 'mustNotBeLiquidityPool', kind: 'a liquidity pool', wanted: false },
] as const;

export function isContract(assume: Assume, address: string, hoped: boolean): boolean {
  return assume(`whether ${address} is an EVM contract`, hoped);
}

export function failedAddressCheck(use: ApprovalUse): Obstacle | undefined {
  const { assume = hopefully, approval } = use;
  for (const { checks, party, role } of CHECKED_PARTIES) {
    const flags = approval.approvalCriteria?.[checks];
    for (const { flag, kind, wanted } of flags ? STATUSES : []) {
      const address = use[party];
      if (!flags?.[flag] || (address !== MINT && assume(`whether ${address} is ${kind}`, wanted) === wanted)) continue;
      return () => ({
        cause: `requires that the ${role}, ${address}, is ${wanted ? '' : 'not '}${kind}`,
        fix: address === MINT ? 'Remove its senderChecks: Mint fails every such check.' : `Use another ${role}.`,
      });
    }
  }
  return undefined;
}

/** The chain stores the queries of a user's approval, but never runs them. */
export function failedEvmQuery(use: ApprovalUse): Obstacle | undefined {
  const queries = use.approval.approvalCriteria?.evmQueryChallenges;
  if (use.level !== 'collection' || !queries?.length) return undefined;
  return failedQuery(use.assume ?? hopefully, queries, [use.initiator, use.from, use.to]);
}

/** `parties` are whatever may fill the queries' placeholders. */
export function failedQuery(
  assume: Assume,
  queries: readonly EVMQueryChallenge[],
  parties: readonly string[],
): Obstacle | undefined {
  const gas = queries.reduce((sum, { gasLimit }) => sum + (gasLimit || DEFAULT_GAS), 0n);
  if (gas > MOST_GAS_IN_ALL) {
    return () => ({
      cause: `gives its EVM queries ${gas} gas, and the chain allows ${MOST_GAS_IN_ALL} in all`,
      fix: 'Their gas limits must be lowered.',
    });
  }
  for (const query of queries) {
    // The tag keeps the answers to different calls of one contract apart.
    const call = `${quote(query.contractAddress.trim())} (call ${fingerprint([query, parties], 8)})`;
    if (assume(`what the EVM query to ${call} returns`, true)) continue;
    return () => ({ cause: `needs an EVM query to ${call} to pass`, fix: "Meet the contract's condition first." });
  }
  return undefined;
}
