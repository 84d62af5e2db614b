import type { z } from 'zod';
import type { Context } from '../../context.js';
import { BadgesmithError, invalidInput } from '../../errors.js';
import { addressBytes } from '../../protocol/addresses.js';
import { type DisplayAmount, displayCoin, formatCoin } from '../../protocol/amounts.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import type { Coin } from '../../protocol/schema/index.js';
import { rehearse, type Sent, sendOnce } from '../../signing/outbox.js';
import { listOf } from '../../text/quote.js';
import type { DeploymentView } from '../deployment.js';
import { outcomeOf } from '../receipts.js';
import { isNodeSilent } from '../registry.js';
import { assertOnThisNetwork, coinsOf, isOnThisNetwork, keyOf } from './burner.js';
import { retryDeployment } from './retry.js';
import { type Burner, BurnerFacts, listBurners, removeBurner, updateBurner } from './shelf.js';

/** All that is known of a burner but its words, which never leave its file. */
export type BurnerView = z.infer<typeof BurnerFacts> & { recoveryPath: string; balances?: DisplayAmount[] };

export interface Swept {
  readonly address: string;
  readonly to: string;
  readonly status: Sent['status'];
  readonly txHash: string;
  readonly swept: DisplayAmount[];
}

/** The estimate is for one unit of each coin, and the real amounts take a little more. */
const SWEEP_GAS_PERCENT = 120n;

export async function allBurners(context: Context): Promise<{ burners: BurnerView[] }> {
  return { burners: (await listBurners(context)).map(burnerView) };
}

export async function showBurner(context: Context, burner: Burner): Promise<BurnerView> {
  return { ...burnerView(burner), balances: (await coinsIfKnown(context, burner))?.map(displayCoin) };
}

/** Carries on the deployment that it was last given, or retries that one if it failed. */
export function resumeBurner(context: Context, burner: Burner): Promise<DeploymentView> {
  const { address, deploymentId } = burner.file;
  assertOnThisNetwork(context, burner);
  if (deploymentId !== undefined) return retryDeployment(context, deploymentId, address);
  throw invalidInput(
    'burner',
    'its file names no deployment.',
    `Deploy the messages with it: reuse ${address} (--msg-file).`,
  );
}

/** Sends all its coins, less the fee. */
export async function sweepBurner(context: Context, burner: Burner, to: string): Promise<Swept> {
  const { address } = burner.file;
  assertOnThisNetwork(context, burner);
  if (to === address || addressBytes(to)?.length !== 20) {
    throw invalidInput(
      'to',
      "it is the burner's own address, or one that no key controls.",
      'Give the address of a wallet.',
    );
  }
  const key = keyOf(burner);
  const sequence = (await (await context.chain()).signerState(address))?.sequence;
  const held = await coinsOf(context, address);
  const sending = (amount: readonly Coin[]): Msg[] => [
    createMessage('Send', { fromAddress: address, toAddress: to, amount }),
  ];
  if (held.length === 0) throw nothingToSweep(`${address} holds no coins.`);

  const { gas, fee } = await sweepTerms(context, sending(held.map(({ denom }) => ({ denom, amount: 1n }))));
  const coins = held
    .map(({ denom, amount }) => ({ denom, amount: amount - (denom === fee?.denom ? fee.amount : 0n) }))
    .filter(({ amount }) => amount > 0n);
  if (coins.length === 0) throw nothingToSweep(`The fee would take all that ${address} holds.`);
  // While a sweep is pending the sequence stands still, so a repeat follows that one up.
  const order = { idempotencyKey: `sweep/${sequence}`, request: { to }, summary: `sweep to ${to}`, key, gas, fee };
  const sent = await sendOnce(context, { ...order, messages: async () => sending(coins) });
  outcomeOf(sent);
  if (sent.status === 'confirmed') await updateBurner(context, burner, { status: 'swept' });
  return { address, to, status: sent.status, txHash: sent.txHash, swept: coins.map(displayCoin) };
}

/** Erases the key for good. Unless forced, only that of a burner which is known to hold nothing. */
export async function forgetBurner(
  context: Context,
  burner: Burner,
  force: boolean,
): Promise<{ address: string; forgotten: true }> {
  const { address, network } = burner.file;
  const coins = force ? [] : await coinsIfKnown(context, burner);
  if (coins?.length !== 0) {
    const cause = coins
      ? `holds ${listOf(coins.map(formatCoin))}`
      : `may hold coins on ${network}, which was not reached`;
    throw new BadgesmithError('burner_not_empty', `The burner ${address} ${cause}. They would be lost with its key.`, {
      hint: `Sweep it first. To give them up, run: badgesmith burner forget ${address} --yes`,
    });
  }
  await removeBurner(context, burner);
  return { address, forgotten: true };
}

function burnerView({ file, path }: Burner): BurnerView {
  return { ...BurnerFacts.parse(file), recoveryPath: path };
}

async function sweepTerms(context: Context, token: readonly Msg[]): Promise<{ gas?: bigint; fee?: Coin }> {
  const { gas } = await rehearse(context, token);
  return gas ? rehearse(context, token, { gas: (gas * SWEEP_GAS_PERCENT) / 100n }) : {};
}

async function coinsIfKnown(context: Context, burner: Burner): Promise<readonly Coin[] | undefined> {
  if (!isOnThisNetwork(context, burner)) return undefined;
  return coinsOf(context, burner.file.address).catch((error: unknown) => {
    if (isNodeSilent(error)) return undefined;
    throw error;
  });
}

function nothingToSweep(message: string): BadgesmithError {
  return new BadgesmithError('nothing_to_sweep', message, { hint: 'The burner can be forgotten.' });
}
