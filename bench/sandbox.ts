/** Whether a call on the stored sandbox costs more as its history grows. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Receipt } from '../src/core/chain/chain.js';
import { requireCollection } from '../src/core/chain/collections.js';
import { fundSandbox } from '../src/core/chain/sandbox/controls.js';
import { readRow, readSequence, receiptEntry, rowEntries, sequenceEntry } from '../src/core/chain/sandbox/entries.js';
import { SandboxStorage } from '../src/core/chain/sandbox/storage.js';
import { StateCopy } from '../src/core/chain/state-copy.js';
import type { Services } from '../src/core/context.js';
import { executeTransaction } from '../src/core/ledger/execute.js';
import { type Row, rowId } from '../src/core/ledger/tables.js';
import { addressFromBytes } from '../src/core/protocol/addresses.js';
import { USDC } from '../src/core/protocol/coins.js';
import { sha256 } from '../src/core/protocol/hash.js';
import { SANDBOX_CHAIN_ID } from '../src/core/protocol/networks.js';
import { createContext, createServices } from '../src/core/services.js';
import { readSettings } from '../src/core/settings/index.js';
import { sendOnce } from '../src/core/signing/outbox.js';
import { buildTransaction, transactionBytes, transactionHash } from '../src/core/signing/transaction.js';
import { vaultOf } from '../src/core/templates/vault/backed.js';
import { vault } from '../src/core/templates/vault/index.js';
import { planWithdrawal } from '../src/core/templates/vault/plan.js';
import { deposit, withdraw } from '../src/core/vault/moves.js';
import { runTool } from '../src/tools/run-tool.js';
import { vaultBalance } from '../src/tools/vault-balance.js';
import { type Figure, median, medianMs } from './figure.js';

const [FEW, MANY] = [100, 10_000];
const ROUNDS = 41;
const BATCH = 50;
/** The last of the history goes the whole way, through the guard and the outbox. */
const WARM_UP = 50;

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
    const to = payee(++paid);
    return withdraw(createContext(services), { collectionId, amount: '1', to, idempotencyKey: `pay-${paid}` });
  };
  for (; paid < transactions - WARM_UP; paid += BATCH) await commitBatch(services, collectionId, paid);
  while (paid < transactions) await pay();
  return {
    vault_withdraw: pay,
    vault_balance: () => runTool(vaultBalance, { collectionId: `${collectionId}` }, createContext(services)),
  };
}

function payee(number: number): string {
  return addressFromBytes(sha256(`payee ${number}`).subarray(0, 20));
}

/** Runs withdrawals on the ledger and stores their rows and receipts, unsigned and in one commit. */
async function commitBatch(services: Services, collectionId: bigint, paid: number): Promise<void> {
  const context = createContext(services);
  const [{ address }, backed] = [(await context.account())!, vaultOf(await requireCollection(context, collectionId))];
  await new SandboxStorage(services).exclusively(async (state, commit) => {
    const copy = new StateCopy({ read: (table, key) => readRow(state, table, key) });
    const block = { time: state.time, chainId: SANDBOX_CHAIN_ID };
    const [rows, receipts] = [new Map<string, Row>(), [] as Receipt[]];
    let sequence = await readSequence(state, address);
    for (let index = 1; index <= BATCH; index++) {
      const move = { signer: address, amount: 10n ** 6n, to: payee(paid + index) };
      const messages = await copy.run((reader) => planWithdrawal(reader, backed, move));
      const result = await copy.run((reader) => executeTransaction(reader, block, messages));
      if (result.outcome !== 'success') throw new Error('A withdrawal of the history was refused.');
      copy.apply(result.writes);
      for (const row of result.writes) rows.set(rowId(row.table, row.key), row);
      const bytes = transactionBytes(buildTransaction({ messages, sequence: sequence++, gas: 0n }), new Uint8Array(64));
      receipts.push({ txHash: transactionHash(bytes), height: state.height + 1n, bytes });
    }
    const written = await rowEntries(state, [...rows.values()]);
    const entries = new Map([...written, ...receipts.map(receiptEntry), sequenceEntry(address, sequence)]);
    await commit({ entries, addsBlock: true });
  });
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
