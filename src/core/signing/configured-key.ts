/** The agent's key: the operator's, or in the sandbox that of the account in use. */
import { DEFAULT_ACCOUNT, openKeyring, sandboxKey } from '../chain/sandbox/accounts.js';
import type { Account, Context, Services } from '../context.js';
import { BadgesmithError, invalidSetting } from '../errors.js';
import type { Settings } from '../settings/index.js';
import type { DerivedAddress, Secret, SigningKey } from './keys.js';

type KeyServices = Pick<Services, 'settings' | 'store' | 'randomBytes'>;

/** Deriving a key from a mnemonic is slow by design. */
const derived = new WeakMap<Settings, SigningKey>();

/** Undefined on a real network with no key. */
export async function configuredAccount(services: KeyServices): Promise<Account | undefined> {
  const source = await keySource(services);
  return source && { address: source.address };
}

export async function configuredKey(services: KeyServices): Promise<SigningKey> {
  const source = await keySource(services);
  if (source) return source.key();
  throw new BadgesmithError(
    'no_key',
    `No key is configured, so nothing can be signed on ${services.settings.network}.`,
    {
      hint: 'Set BITBADGES_MNEMONIC or BITBADGES_PRIVATE_KEY. Or deploy the transaction with another signer, such as browser; build_action makes those of a vault.',
    },
  );
}

/** The key that the settings hold, if any. */
export async function operatorKey(settings: Settings): Promise<SigningKey | undefined> {
  const secret = secretOf(settings);
  if (!secret) return undefined;
  const key = derived.get(settings) ?? (await import('./keys.js')).keyFromSecret(secret, settings.keyDerivation);
  derived.set(settings, key);
  return key;
}

/** Every address that the secret in the settings can give; none where there is no secret. */
export async function configuredDerivations(settings: Settings): Promise<DerivedAddress[]> {
  const secret = secretOf(settings);
  return secret ? (await import('./keys.js')).derivedAddresses(secret) : [];
}

/** For an error that a wrong derivation may have caused. Empty where there is no secret. */
export async function derivationHint(context: Context): Promise<string> {
  const { settings } = context;
  const meant = await meantDerivation(context);
  if (meant) return ` ${meant}`;
  const others = (await configuredDerivations(settings))
    .filter(({ derivation }) => derivation !== settings.keyDerivation)
    .map(({ derivation, address, usedBy }) => `"${derivation}" gives ${address} (${usedBy})`);
  return others.length === 0 ? '' : ` With the same secret, BADGESMITH_KEY_DERIVATION ${others.join('; ')}.`;
}

/** Rethrows a refusal. Where the key's account is empty and another derivation's is not, its hint says so first. */
export async function withDerivationHint(context: Context, error: unknown): Promise<never> {
  if (!(error instanceof BadgesmithError) || !['refused', 'insufficient_funds'].includes(error.code)) throw error;
  const meant = await meantDerivation(context);
  throw meant ? new BadgesmithError(error.code, error.message, { hint: `${meant} Otherwise: ${error.hint}` }) : error;
}

/** Says which derivation to set, if the configured one gives an empty account and another does not. */
export async function meantDerivation(context: Context): Promise<string | undefined> {
  const [key, chain] = [await operatorKey(context.settings), await context.chain()];
  const holdsCoins = async (address: string): Promise<boolean> => Boolean(await chain.read('coins', [address]));
  if (!key || key.address !== (await context.account())?.address || (await holdsCoins(key.address))) return undefined;
  for (const { derivation, address, usedBy } of await configuredDerivations(context.settings)) {
    if (!(await holdsCoins(address))) continue;
    return `The same secret gives ${address} in ${usedBy}, and that account holds coins. To use it, set BADGESMITH_KEY_DERIVATION=${derivation}.`;
  }
  return undefined;
}

async function keySource(services: KeyServices): Promise<{ address: string; key(): Promise<SigningKey> } | undefined> {
  const own = await operatorKey(services.settings);
  const keyring = services.settings.network === 'sandbox' ? await openKeyring(services) : undefined;
  const account = keyring?.accounts.find(({ name }) => name === keyring.inUse);
  if (keyring && account && !(own && account.name === DEFAULT_ACCOUNT)) {
    return { address: account.address, key: () => sandboxKey(keyring.seed, account.name) };
  }
  return own && { address: own.address, key: async () => own };
}

function secretOf({ mnemonic, privateKey }: Settings): Secret | undefined {
  if (mnemonic && privateKey) {
    throw invalidSetting('BITBADGES_PRIVATE_KEY', 'BITBADGES_MNEMONIC is set too.', 'Set only one of the two.');
  }
  if (mnemonic) return { mnemonic };
  return privateKey ? { privateKey } : undefined;
}
