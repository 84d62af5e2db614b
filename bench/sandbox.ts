/** Whether a call on the stored sandbox costs more as its history grows. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fundSandbox } from '../src/core/chain/sandbox/controls.js';
import type { Services } from '../src/core/context.js';
import { addressFromBytes } from '../src/core/protocol/addresses.js';
import { USDC } from '../src/core/protocol/coins.js';
import { sha256 } from '../src/core/protocol/hash.js';
import { createContext, createServices } from '../src/core/services.js';
import { readSettings } from '../src/core/settings/index.js';
import { sendOnce } from '../src/core/signing/outbox.js';
import { vault } from '../src/core/templates/vault/index.js';
import { deposit, withdraw } from '../src/core/vault/moves.js';
import { runTool } from '../src/tools/run-tool.js';
import { vaultBalance } from '../src/tools/vault-balance.js';
import { type Figure, median, medianMs } from './figure.js';

const [FEW, MANY] = [100, 10_000];
const ROUNDS = 41;

type Calls = Record<'vault_withdraw' | 'vault_balance', () => Promise<unknown>>;

export async function run(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'badgesmith-bench-'));
  try {
    const young = await sandboxAfter(FEW, join(folder, 'young'));
    const old = await sandboxAfter(MANY, join(folder, 'old'));
    return [...(await compare('vault_withdraw', young, old)), ...(await compare('vault_balance', young, old))];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The two take turns, so that a warm JIT or a busy disk favours neither. */
async function compare(call: keyof Calls, young: Calls, old: Calls): Promise<Figure[]> {
  const [early, late]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    early.push(await medianMs(1, young[call]));
    late.push(await medianMs(1, old[call]));
  }
  return [
    { name: `Stored sandbox: ${call} after 10,000 transactions`, value: median(late), unit: 'ms' },
    {
      name: `Stored sandbox: ${call}, 10,000 transactions against 100`,
      value: median(late) / median(early),
      unit: 'times',
      atMost: 2,
    },
  ];
}

/** A vault on disk from which this many withdrawals have been paid, each to another address. */
async function sandboxAfter(transactions: number, home: string): Promise<Calls> {
  const services = createServices(readSettings({ BADGESMITH_HOME: home, BADGESMITH_SPEND_LIMIT: '100000 USDC/day' }));
  const collectionId = await fundedVault(services);
  let paid = 0;
  const pay = (): Promise<unknown> => {
    const to = addressFromBytes(sha256(`payee ${++paid}`).subarray(0, 20));
    return withdraw(createContext(services), { collectionId, amount: '1', to, idempotencyKey: `pay-${paid}` });
  };
  while (paid < transactions) await pay();
  return {
    vault_withdraw: pay,
    vault_balance: () => runTool(vaultBalance, { collectionId: `${collectionId}` }, createContext(services)),
  };
}

async function fundedVault(services: Services): Promise<bigint> {
  const context = createContext(services);
  await fundSandbox(context, (await context.account())!.address, { denom: USDC.denom, amount: 10n ** 11n });
  const { messages } = await vault.build({ dailyWithdrawLimit: '100000' }, context);
  const sent = await sendOnce(context, {
    idempotencyKey: 'vault',
    request: null,
    summary: 'Vault',
    messages: async () => messages,
  });
  const collectionId = BigInt(sent.collectionId!);
  await deposit(context, { collectionId, amount: '100000', idempotencyKey: 'fill' });
  return collectionId;
}
