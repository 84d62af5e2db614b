/** The sandbox's named accounts. Their keys come from one seed, so a name keeps its address through a reset. */
import { z } from 'zod';
import type { Services } from '../../context.js';
import { BadgesmithError, invalidInput } from '../../errors.js';
import { sha256 } from '../../protocol/hash.js';
import type { SigningKey } from '../../signing/keys.js';
import { defineRecords } from '../../store/records.js';
import { quote } from '../../text/quote.js';
import { suggestReset } from './storage.js';

export const DEFAULT_ACCOUNT = 'default';
const MAX_ACCOUNTS = 1000;
const NAME = /^[\p{L}\p{N}][\p{L}\p{N} _.-]{0,31}$/u;
const ID = 'accounts';

const Keyring = z.object({
  seed: z.hex().length(64),
  inUse: z.string(),
  /** With its address, so that a call that signs nothing need not load the curve. */
  accounts: z.array(z.object({ name: z.string(), address: z.string() })),
});
export type Keyring = z.infer<typeof Keyring>;

const keyrings = defineRecords({ kind: 'sandbox', format: 1, schema: Keyring });

type KeyringServices = Pick<Services, 'store' | 'randomBytes'>;

/** Makes the default account on first use. */
export async function openKeyring(services: KeyringServices): Promise<Keyring> {
  return (await keyrings(services.store).get(ID).catch(suggestReset)) ?? change(services, async (keyring) => keyring);
}

/** Those of the sandbox in this store, if there is one that can be read. It writes nothing. */
export async function sandboxAddresses({ store }: KeyringServices): Promise<string[]> {
  const keyring = await keyrings(store)
    .get(ID)
    .catch(() => undefined);
  return keyring?.accounts.map(({ address }) => address) ?? [];
}

export async function sandboxKey(seed: string, name: string): Promise<SigningKey> {
  const { keyFromBytes } = await import('../../signing/keys.js');
  return keyFromBytes(sha256(seed, name));
}

/** Names differ by more than case. */
export function accountName(typed: string, path: string): string {
  const name = typed.trim().normalize().toLowerCase();
  if (NAME.test(name)) return name;
  // What does not look like a name may be a pasted key.
  const shown = typed.length > 32 ? `a text of ${typed.length} characters` : quote(typed);
  throw invalidInput(path, `${shown} is not a name.`, 'Use up to 32 letters, digits or hyphens, such as "owner".');
}

export function addAccount(services: KeyringServices, name: string, use: boolean): Promise<Keyring> {
  return change(services, async (keyring) => ({
    ...(await withAccount(keyring, name)),
    inUse: use ? name : keyring.inUse,
  }));
}

/** Leaves the default account alone, and in use. It mends a damaged record too. */
export function resetKeyring(services: KeyringServices): Promise<void> {
  const records = keyrings(services.store);
  return records.withLock(ID, async () => {
    const old = await records.get(ID).catch((error: unknown) => {
      if (error instanceof BadgesmithError && error.code === 'corrupt_record') return undefined;
      throw error;
    });
    await records.put(ID, await newKeyring(services, old?.seed));
  });
}

function change(services: KeyringServices, edit: (keyring: Keyring) => Promise<Keyring>): Promise<Keyring> {
  const records = keyrings(services.store);
  return records.withLock(ID, async () => {
    const keyring = await edit((await records.get(ID).catch(suggestReset)) ?? (await newKeyring(services)));
    await records.put(ID, keyring);
    return keyring;
  });
}

function newKeyring(services: KeyringServices, oldSeed?: string): Promise<Keyring> {
  const seed = oldSeed ?? Buffer.from(services.randomBytes(32)).toString('hex');
  return withAccount({ seed, inUse: DEFAULT_ACCOUNT, accounts: [] }, DEFAULT_ACCOUNT);
}

async function withAccount(keyring: Keyring, name: string): Promise<Keyring> {
  if (keyring.accounts.some((account) => account.name === name)) return keyring;
  if (keyring.accounts.length >= MAX_ACCOUNTS) {
    throw invalidInput('name', `the sandbox has ${MAX_ACCOUNTS} accounts already.`, 'Use one of them, or reset it.');
  }
  const { address } = await sandboxKey(keyring.seed, name);
  return { ...keyring, accounts: [...keyring.accounts, { name, address }] };
}
