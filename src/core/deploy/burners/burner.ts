/** A throwaway key that signs the creation of one collection. */
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { apiFailure, requestApi } from '../../indexer/api.js';
import type { Coin } from '../../protocol/schema/index.js';
import { keyFromMnemonic, mnemonicFromEntropy, type SigningKey } from '../../signing/keys.js';
import { quote } from '../../text/quote.js';
import { chainIdOf } from '../network.js';
import { type Burner, shelveBurner } from './shelf.js';

export function createBurner(context: Context): Promise<Burner> {
  const mnemonic = mnemonicFromEntropy(context.randomBytes(16));
  return shelveBurner(context, {
    version: 1,
    address: keyFromMnemonic(mnemonic).address,
    mnemonic,
    network: context.settings.network,
    chainId: chainIdOf(context.settings),
    createdAt: new Date(context.now()).toISOString(),
    status: 'pending',
  });
}

export function keyOf({ file, path }: Burner): SigningKey {
  const key = keyFromMnemonic(file.mnemonic, 'cosmos', `the mnemonic in ${path}`);
  if (key.address === file.address) return key;
  throw new BadgesmithError('corrupt_record', `The words in ${path} do not give its address, ${file.address}.`, {
    hint: 'Restore the file from a backup.',
  });
}

export function isOnThisNetwork({ settings }: Context, { file }: Burner): boolean {
  return file.network === settings.network;
}

export function assertOnThisNetwork(context: Context, burner: Burner): void {
  if (isOnThisNetwork(context, burner)) return;
  const { address, network } = burner.file;
  const message = `The burner ${address} is for the network ${quote(network)}, and this is ${context.settings.network}.`;
  throw new BadgesmithError('wrong_network', message, {
    hint: `Choose its network: --network ${quote(network)}, or BADGESMITH_NETWORK.`,
  });
}

export function sweepCommand({ settings }: Context, address: string): string {
  return `badgesmith burner sweep ${address} --to ADDRESS --network ${settings.network}`;
}

export async function coinsOf(context: Context, address: string): Promise<readonly Coin[]> {
  const held = await (await context.chain()).until(context.deadline).read('coins', [address]);
  return held?.coins.filter(({ amount }) => amount > 0n) ?? [];
}

/** A faucet that refuses is only a warning, since the burner can still be funded by hand. */
export async function askFaucet(context: Context, address: string): Promise<void> {
  try {
    const reply = await requestApi(context, { path: '/faucet', body: { address } });
    if (reply.status >= 300) throw apiFailure(reply);
  } catch (error) {
    if (!(error instanceof BadgesmithError)) throw error;
    context.warn({ code: 'faucet_failed', message: `The faucet did not fund ${address}. ${error.message}` });
  }
}
