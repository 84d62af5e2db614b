/**
 * Turns a vault's terms into approvals.
 *
 * The chain keeps a tally for each approval, so limits on several ways out would add up. A limit that must hold across
 * them goes on the agent's own outgoing approvals, which every withdrawal passes and which are locked from the start.
 */
import { backingAddress } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import { FULL, MAX_UINT64, span, subtractRanges } from '../../protocol/ranges.js';
import type { Init, ResetTimeIntervals, UserBalanceStore } from '../../protocol/schema/index.js';
import { DAY } from '../../protocol/time.js';
import { type ApprovalInit, approval, type CriteriaInit, scaled } from '../parts/approvals.js';
import { OPEN_HOLDERS } from '../parts/collection.js';
import { EVERY_APPROVAL, FORBIDDEN_FOREVER } from '../parts/permissions.js';
import type { Hours, VaultTerms } from './terms.js';

const RECOVERY_APPROVAL_ID = 'vault-emergency-migration';

const BACKED = { mustPrioritize: true, allowBackedMinting: true };

/** A Monday midnight, so that days and weeks turn when people expect. A start of 0 would never reset. */
const FIRST_MONDAY = 4n * DAY;

/** One approval's worth of conditions. */
interface Gate {
  readonly name: string;
  readonly description: string;
  readonly criteria: CriteriaInit;
}

export interface VaultRules {
  readonly collectionApprovals: readonly ApprovalInit[];
  readonly defaultBalances: Init<UserBalanceStore>;
}

export function rulesOf(terms: VaultTerms): VaultRules {
  const backing = backingAddress(terms.coin.denom);
  const { exits, shared } = terms.payees.length > 0 ? payeeGates(terms) : plainGates(terms);
  const deposit = approval('vault-deposit', 'Anyone may deposit for the agent.', {
    fromListId: backing,
    toListId: terms.agent,
    approvalCriteria: BACKED,
  });
  const withdrawals = exits.map(({ name, description, criteria }) =>
    approval(`vault-withdraw-${name}`, description, {
      fromListId: terms.agent,
      toListId: backing,
      initiatedByListId: terms.agent,
      transferTimes: [terms.window],
      approvalCriteria: { ...BACKED, ...criteria, ...(terms.hours && openOnly(terms.hours)) },
    }),
  );
  return {
    collectionApprovals: [deposit, ...withdrawals, ...recoveryApprovals(terms, backing)],
    defaultBalances: shared.length > 0 ? lockedHolders(terms, backing, shared) : OPEN_HOLDERS,
  };
}

function plainGates(terms: VaultTerms): { exits: Gate[]; shared: Gate[] } {
  const tiers = tiersOf(terms);
  if (tiers.length === 1) return { exits: tiers.map((tier) => counted(terms, tier)), shared: [] };
  const count = counted(terms, { name: 'count', description: 'One count for all withdrawals.', criteria: {} });
  return { exits: tiers, shared: terms.countLimit ? [count] : [] };
}

/** A withdrawal pays the initiator, so each of these makes the agent pay the same amount on to one payee. */
function payeeGates(terms: VaultTerms): { exits: Gate[]; shared: Gate[] } {
  const { payees, coin, dailyLimit, countLimit, twoFactor } = terms;
  const exits = payees.map((payee, index) =>
    counted(terms, {
      name: `payee-${index + 1}`,
      description: `The agent pays ${payee}.`,
      criteria: {
        ...daily(dailyLimit),
        ...(twoFactor && !twoFactor.freeAmount && holding(twoFactor.collectionId)),
        predeterminedBalances: scaled(balanceOf(1n)),
        coinTransfers: [{ to: payee, coins: [{ denom: coin.denom, amount: 1n }] }],
      },
    }),
  );
  if (twoFactor?.freeAmount) return { exits, shared: tiersOf(terms) };
  const total = counted(terms, {
    name: 'total',
    description: 'One limit for all payees.',
    criteria: daily(dailyLimit),
  });
  return { exits, shared: payees.length > 1 && (dailyLimit || countLimit) ? [total] : [] };
}

/** With a free amount there are two tiers, whose limits come to the daily limit. One withdrawal can span both. */
function tiersOf({ dailyLimit, twoFactor }: VaultTerms): Gate[] {
  if (!twoFactor) return [{ name: 'agent', description: 'The agent withdraws.', criteria: daily(dailyLimit) }];
  const { collectionId, freeAmount = 0n } = twoFactor;
  const guarded = {
    name: '2fa',
    description: 'The agent withdraws while it holds a 2FA token.',
    criteria: { ...daily(dailyLimit && dailyLimit - freeAmount), ...holding(collectionId) },
  };
  const free = { name: 'free', description: 'The agent withdraws with no 2FA token.', criteria: daily(freeAmount) };
  return freeAmount ? [free, guarded] : [guarded];
}

function every(intervalLength: bigint): ResetTimeIntervals {
  return { startTime: FIRST_MONDAY, intervalLength };
}

/** An overall tally: a second address gets no allowance of its own. */
function daily(limit: bigint | undefined): CriteriaInit {
  if (!limit) return {};
  return {
    approvalAmounts: {
      overallApprovalAmount: limit,
      amountTrackerId: 'withdrawal-daily',
      resetTimeIntervals: every(DAY),
    },
  };
}

function counted({ countLimit }: VaultTerms, gate: Gate): Gate {
  if (!countLimit) return gate;
  const maxNumTransfers = {
    overallMaxNumTransfers: countLimit.count,
    amountTrackerId: 'withdrawal-count',
    resetTimeIntervals: every(countLimit.period),
  };
  return { ...gate, criteria: { ...gate.criteria, maxNumTransfers } };
}

function holding(collectionId: bigint): CriteriaInit {
  const amountRange = { start: 1n, end: MAX_UINT64 };
  return {
    mustOwnTokens: [
      { collectionId, amountRange, tokenIds: span(1n), ownershipTimes: FULL, overrideWithCurrentTime: true },
    ],
  };
}

function openOnly({ opens, closes }: Hours): CriteriaInit {
  const offlineHours =
    opens < closes ? subtractRanges(span(0n, 23n), span(opens, closes - 1n)) : span(closes, opens - 1n);
  return { altTimeChecks: { offlineHours } };
}

function recoveryApprovals({ agent, recovery }: VaultTerms, backing: string): ApprovalInit[] {
  if (!recovery) return [];
  return [
    approval(RECOVERY_APPROVAL_ID, "The owner takes the agent's vault tokens.", {
      fromListId: agent,
      toListId: recovery,
      initiatedByListId: recovery,
      approvalCriteria: { overridesFromOutgoingApprovals: true, overridesToIncomingApprovals: true },
    }),
    approval('vault-recovery-exit', 'The owner turns recovered tokens into coins.', {
      fromListId: recovery,
      toListId: backing,
      initiatedByListId: recovery,
      approvalCriteria: BACKED,
    }),
  ];
}

function lockedHolders(
  { agent, recovery }: VaultTerms,
  backing: string,
  shared: readonly Gate[],
): Init<UserBalanceStore> {
  const agents = shared.map(({ name, description, criteria }) =>
    approval(`vault-limit-${name}`, description, {
      toListId: backing,
      initiatedByListId: agent,
      approvalCriteria: criteria,
    }),
  );
  const owners = recovery
    ? [approval('vault-owner-exit', 'The owner has no limit.', { toListId: backing, initiatedByListId: recovery })]
    : [];
  return {
    ...OPEN_HOLDERS,
    autoApproveSelfInitiatedOutgoingTransfers: false,
    outgoingApprovals: [...agents, ...owners],
    userPermissions: {
      canUpdateOutgoingApprovals: [{ ...EVERY_APPROVAL, ...FORBIDDEN_FOREVER }],
      canUpdateAutoApproveSelfInitiatedOutgoingTransfers: [FORBIDDEN_FOREVER],
    },
  };
}
