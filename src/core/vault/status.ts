import { addressOrAccount } from '../chain/account.js';
import { requireCollection } from '../chain/collections.js';
import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { coinBalance } from '../ledger/bank.js';
import { describeLimit } from '../ledger/conditions/limits.js';
import type { StateReader } from '../ledger/tables.js';
import { type DisplayAmount, displayCoin } from '../protocol/amounts.js';
import { isoTime } from '../protocol/time.js';
import { gasShortage, recentSends } from '../signing/outbox.js';
import { type Vault, vaultOf, worthOfLimit } from '../templates/vault/backed.js';
import { exitsOf } from '../templates/vault/plan.js';
import { type Block, balanceIn, limitsFor, withdrawableBy } from '../templates/vault/standing.js';

const SENDS_SHOWN = 5;

interface Tally<Amount> {
  readonly approvalId: string;
  readonly limit: Amount;
  readonly used: Amount;
  readonly remaining: Amount;
  /** Absent for a limit that never resets. */
  readonly resetsAt: string | undefined;
}

export interface VaultStanding {
  readonly balance: DisplayAmount;
  readonly withdrawable: DisplayAmount;
  /** Why no more than that can be withdrawn. */
  readonly limitedBy: string | undefined;
  /** The address's own coins, outside the vault. */
  readonly wallet: DisplayAmount;
  readonly limits: Tally<DisplayAmount>[];
  readonly countLimits: Tally<string>[];
  readonly paused: boolean;
  /** Present where the chain allows no other. */
  readonly payees: string[] | undefined;
  readonly rules: string[];
}

export interface VaultStatus extends VaultStanding {
  readonly address: string;
  readonly time: string;
  readonly recentSends: { txHash: string; status: string; summary: string; idempotencyKey: string; time: string }[];
}

export async function vaultStatus(
  context: Context,
  collectionId: bigint,
  given: string | undefined,
): Promise<VaultStatus> {
  const vault = vaultOf(await requireCollection(context, collectionId));
  const address = await addressOrAccount(context, given, 'address');
  const [standing, terms, time, sends, shortage] = await Promise.all([
    standingNow(context, vault, address),
    termsOf(context, vault),
    context.chain().then((chain) => chain.now()),
    recentSends(context, address, { collectionId: collectionId.toString() }),
    gasShortage(context, address),
  ]);
  if (shortage) context.warn(shortage);
  const recent = sends.slice(0, SENDS_SHOWN).map((send) => ({ ...send, time: isoTime(send.time) }));
  return { address, ...standing, rules: [...terms, ...standing.rules], time: isoTime(time), recentSends: recent };
}

async function standingNow(context: Context, vault: Vault, address: string): Promise<VaultStanding> {
  const chain = await context.chain();
  const [{ chainId }, time] = await Promise.all([chain.identity(), chain.now()]);
  return new StateCopy(chain).run((state) => standingOf(state, vault, { chainId, time }, address));
}

/** Who can deposit, withdraw, seize and pause, and on what conditions: the short answers of `explain`. */
async function termsOf(context: Context, { collection }: Vault): Promise<string[]> {
  const { explainSubject } = await import('../analysis/explain/index.js');
  const { parts } = await explainSubject(context, { kind: 'collection', collection, live: true, problems: [] });
  return (parts[0]?.overview ?? []).map(({ question, statements }) => `${question}: ${statements.join(' ')}`);
}

function standingOf(state: StateReader, vault: Vault, block: Block, address: string): VaultStanding {
  const { collection, coin } = vault;
  const shown = (amount: bigint): DisplayAmount => displayCoin({ denom: coin.denom, amount });
  const limits = limitsFor(state, vault, block.time, address);
  const tallies = <Amount>(counts: 'amount' | 'transfers', show: (value: bigint) => Amount): Tally<Amount>[] =>
    limits
      .filter((limit) => limit.counts === counts)
      .map(({ approvalId, limit, used, remaining, resetsAt }) => ({
        approvalId,
        limit: show(limit),
        used: show(used),
        remaining: show(remaining),
        resetsAt: resetsAt === undefined ? undefined : isoTime(resetsAt),
      }));
  const { amount, obstacle } = withdrawableBy(state, vault, block, address);
  const { plain, toPayee } = exitsOf(state, vault, address);
  const limitRules = limits.map(
    (limit) => `${limit.approvalId}: ${describeLimit(limit, { collection, now: block.time })}`,
  );
  return {
    balance: shown(balanceIn(state, vault, address)),
    withdrawable: shown(amount),
    limitedBy: obstacle,
    wallet: shown(coinBalance(state, address, coin.denom)),
    limits: tallies('amount', (tokens) => shown(worthOfLimit(vault, tokens))),
    countLimits: tallies('transfers', String),
    paused: collection.isArchived,
    payees: plain.length === 0 && toPayee.size > 0 ? [...toPayee.keys()] : undefined,
    rules: limitRules,
  };
}
