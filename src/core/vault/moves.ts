/** Deposits and withdrawals, each sent at most once. */
import { requireCollection } from '../chain/collections.js';
import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import type { StateReader } from '../ledger/tables.js';
import { type DisplayAmount, displayCoin, formatAmount, parseAmount } from '../protocol/amounts.js';
import type { Msg } from '../protocol/messages.js';
import { configuredKey, withDerivationHint } from '../signing/configured-key.js';
import { refuseLostCoins } from '../signing/lost-coins.js';
import { rehearse, type Sent, sendOnce } from '../signing/outbox.js';
import { type Vault, vaultOf } from '../templates/vault/backed.js';
import { type Move, planDeposit, planWithdrawal } from '../templates/vault/plan.js';
import { depositShortfall, type Shortfall, withdrawalShortfall } from './shortfalls.js';

export interface MoveRequest {
  readonly collectionId: bigint;
  /** In display units. */
  readonly amount: string;
  readonly to?: string | undefined;
  readonly idempotencyKey: string;
  readonly dryRun?: boolean | undefined;
}

export interface Moved {
  readonly status: 'confirmed' | 'pending' | 'simulated';
  readonly txHash?: string;
  readonly amount: DisplayAmount;
  readonly to: string;
  /** An earlier call with this key made the transaction, and nothing moved again. */
  readonly repeated?: boolean;
  /** For a dry run on a node. */
  readonly gasFee?: DisplayAmount;
}

interface Direction {
  readonly verb: 'Deposit' | 'Withdraw';
  plan(state: StateReader, vault: Vault, move: Move): Msg[];
  readonly shortfall: Shortfall;
}

export function deposit(context: Context, request: MoveRequest): Promise<Moved> {
  return send(context, request, { verb: 'Deposit', plan: planDeposit, shortfall: depositShortfall });
}

export function withdraw(context: Context, request: MoveRequest): Promise<Moved> {
  return send(context, request, { verb: 'Withdraw', plan: planWithdrawal, shortfall: withdrawalShortfall });
}

async function send(context: Context, request: MoveRequest, direction: Direction): Promise<Moved> {
  const { collectionId, idempotencyKey, dryRun } = request;
  const { address: signer } = await configuredKey(context);
  const { coin } = vaultOf(await requireCollection(context, collectionId));
  const amount = parseAmount(request.amount, coin, 'amount');

  const to = request.to ?? signer;
  const messages = (): Promise<Msg[]> => planned(context, collectionId, { signer, amount, to }, direction);
  const moved = { amount: displayCoin({ denom: coin.denom, amount }), to };

  if (dryRun) {
    const { fee } = await rehearse(context, await messages());
    return { status: 'simulated', ...moved, gasFee: fee && displayCoin(fee) };
  }
  const sent = await sendOnce(context, {
    idempotencyKey,
    request: { verb: direction.verb, collectionId, amount, to },
    summary: `${direction.verb} ${formatAmount(amount, coin)} (vault ${collectionId})${to === signer ? '' : ` for ${to}`}`,
    labels: { collectionId: collectionId.toString() },
    messages,
  });
  return { status: statusOf(sent, context), txHash: sent.txHash, ...moved, repeated: sent.repeated };
}

/** Runs in the account's queue, so the approvals' versions and the balances are those that the transaction will meet. */
async function planned(
  context: Context,
  collectionId: bigint,
  move: Move,
  { plan, shortfall }: Direction,
): Promise<Msg[]> {
  const vault = vaultOf(await requireCollection(context, collectionId));
  if (vault.collection.isArchived) {
    throw new BadgesmithError('refused', `Vault ${collectionId} is paused (archived), so nothing can move.`, {
      hint: `Its manager, ${vault.collection.manager}, can resume it with build_action.`,
    });
  }
  const planning = new StateCopy(await context.chain()).run((state) => {
    const messages = plan(state, vault, move);
    refuseLostCoins(messages);
    const lack = shortfall(state, vault, move, context);
    if (lack) throw lack;
    return messages;
  });
  return planning.catch((error: unknown) => withDerivationHint(context, error));
}

function statusOf({ status, txHash, error }: Sent, context: Context): 'confirmed' | 'pending' {
  if (status === 'failed') {
    throw new BadgesmithError(
      'transaction_failed',
      `Transaction ${txHash} failed in its block, and only its gas fee was spent: ${error?.message}`,
      {
        hint: 'vault_balance shows what can move now. Use a new idempotencyKey to try again.',
      },
    );
  }
  if (status === 'pending') {
    const message =
      'It is sent but not yet in a block, and may still land. Repeat the call with the same idempotencyKey to follow it; a new key would pay twice.';
    context.warn({ code: 'pending', message });
  }
  return status;
}
