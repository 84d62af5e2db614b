/** What only a sandbox lets you do: make money, move time, be someone else, start again. */
import type { Context } from '../../context.js';
import { BadgesmithError, invalidInput } from '../../errors.js';
import { parseAddress } from '../../protocol/addresses.js';
import type { Coin } from '../../protocol/schema/index.js';
import { formatTime, LAST_DATE } from '../../protocol/time.js';
import { operatorKey } from '../../signing/configured-key.js';
import { accountName, addAccount, DEFAULT_ACCOUNT, type Keyring, openKeyring, resetKeyring } from './accounts.js';
import { readRow, rowEntries } from './entries.js';
import { SandboxStorage } from './storage.js';

export interface NamedAccount {
  readonly name: string;
  readonly address: string;
}

export interface SandboxStatus {
  /** The address and name of the account in use. */
  readonly address: string;
  readonly account: string;
  readonly time: bigint;
  readonly height: number;
  readonly accounts: readonly NamedAccount[];
}

const MAX_BALANCE = 2n ** 256n - 1n;

export async function sandboxStatus(context: Context): Promise<SandboxStatus> {
  const { time, height } = await storageOf(context).snapshot();
  const keyring = await openKeyring(context);
  const accounts = await accountsOf(context, keyring);
  return {
    address: addressOf(accounts, keyring.inUse),
    account: keyring.inUse,
    time,
    height: Number(height),
    accounts,
  };
}

export async function fundSandbox(context: Context, address: string, { denom, amount }: Coin): Promise<void> {
  await storageOf(context).exclusively(async (state, commit) => {
    const held = (await readRow(state, 'coins', [address]))?.coins ?? [];
    const total = amount + (held.find((coin) => coin.denom === denom)?.amount ?? 0n);
    if (amount <= 0n || total > MAX_BALANCE) {
      throw invalidInput('amount', 'the balance would be one that the chain cannot hold.', 'Give a smaller amount.');
    }
    const coins = [...held.filter((coin) => coin.denom !== denom), { denom, amount: total }];
    coins.sort((a, b) => (a.denom < b.denom ? -1 : 1));
    await commit({ entries: new Map(await rowEntries(state, [{ table: 'coins', key: [address], value: { coins } }])) });
  });
}

export async function advanceSandbox(context: Context, byMs: bigint): Promise<void> {
  if (byMs < 0n) throw invalidInput('by', 'the clock never runs backwards.', 'Give a duration such as 1d, or reset.');
  await storageOf(context).exclusively(async (state, commit) => {
    if (state.time + byMs > LAST_DATE) {
      throw invalidInput('by', `it would move the clock past ${formatTime(LAST_DATE)}.`, 'Give a shorter duration.');
    }
    await commit({ advanceMs: byMs });
  });
}

/** Signs as this account from now on. It takes a name, which may be new, or the address of an existing account. */
export async function useSandboxAccount(context: Context, nameOrAddress: string): Promise<void> {
  requireSandbox(context);
  const isAddress = /^(?:bb1|0x)\w{30,}$/i.test(nameOrAddress.trim());
  const name = isAddress
    ? await nameOf(context, parseAddress(nameOrAddress, 'address'))
    : accountName(nameOrAddress, 'name');
  await addAccount(context, name, true);
}

/** Makes the account if it is new, and leaves the account in use as it is. */
export async function sandboxAccountAddress(context: Context, typedName: string): Promise<string> {
  requireSandbox(context);
  const name = accountName(typedName, 'address');
  return addressOf(await accountsOf(context, await addAccount(context, name, false)), name);
}

export async function resetSandbox(context: Context): Promise<void> {
  await storageOf(context).reset();
  await resetKeyring(context);
}

async function accountsOf(context: Context, { accounts }: Keyring): Promise<NamedAccount[]> {
  const key = await operatorKey(context.settings);
  return accounts.map(({ name, address }) => ({
    name,
    address: (name === DEFAULT_ACCOUNT && key?.address) || address,
  }));
}

function addressOf(accounts: readonly NamedAccount[], name: string): string {
  const account = accounts.find((candidate) => candidate.name === name);
  if (!account) throw new Error('The sandbox account in use is not among its accounts.');
  return account.address;
}

async function nameOf(context: Context, address: string): Promise<string> {
  const accounts = await accountsOf(context, await openKeyring(context));
  const account = accounts.find((candidate) => candidate.address === address);
  if (account) return account.name;
  throw invalidInput(
    'address',
    `the sandbox has no key for ${address}.`,
    'Give a name, such as "owner", to make an account. A simulated scenario can act as any address.',
  );
}

function storageOf(context: Context): SandboxStorage {
  requireSandbox(context);
  return new SandboxStorage(context);
}

function requireSandbox({ settings }: Context): void {
  if (settings.network === 'sandbox') return;
  throw new BadgesmithError('wrong_network', `The network is ${settings.network}, and only the sandbox can do this.`, {
    hint: 'Unset BADGESMITH_NETWORK to use the sandbox, or simulate a scenario with "from": "network".',
  });
}
