/** How fast the chain's rules run, and how their cost grows. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { validateMessage } from '../src/core/ledger/validate/index.js';
import { messageToJson } from '../src/core/protocol/codec/write-json.js';
import { USDC } from '../src/core/protocol/coins.js';
import type { Msg } from '../src/core/protocol/messages.js';
import { FULL, span } from '../src/core/protocol/ranges.js';
import { DAY } from '../src/core/protocol/time.js';
import {
  account,
  approval,
  buyer,
  create,
  createVault,
  dailyLimit,
  deposit,
  holder,
  ids,
  mint,
  minting,
  START,
  tokens,
  transfer,
  usdc,
  World,
  withdraw,
} from '../test/ledger/world.js';
import { type Figure, medianMs, warmMs } from './figure.js';

const RUNS = 5;
const WITHDRAWALS = 10_000;
const FUNDS = usdc(1e6);

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

function withdrawals(count: number): Msg[] {
  return [createVault(dailyLimit(FUNDS)), deposit(holder, FUNDS), ...times(count, () => withdraw(holder, 1n))];
}

function holders(count: number): Msg[] {
  return [create(), ...times(count, (index) => mint(account(100 + index)))];
}

/** Each holder's tokens last from a time of their own, so the collection's supply gains ranges with every mint. */
function subscribers(count: number): Msg[] {
  const month = (index: number) => span(START + BigInt(index), START + BigInt(index) + 30n * DAY);
  return [create(), ...times(count, (index) => mint(account(100 + index), tokens(1, ids(1), month(index))))];
}

/** One holder is minted every other id, out of order, and then sends them on: each is a range of its own. */
function scatteredIds(count: number): Msg[] {
  const scattered = times(count, (index) => tokens(1, ids(1 + 2 * ((index * 7919) % count))));
  return [
    create({ validTokenIds: FULL }),
    ...scattered.map((each) => mint(holder, each)),
    ...scattered.map((each) => transfer(holder, buyer, each)),
  ];
}

/** Only the last approval admits the buyer, so each transfer scans them all. */
function approvals(count: number): Msg[] {
  const others = times(count - 1, (index) => approval(`to-${index}`, {}, { toListId: account(100 + index) }));
  return [
    create({ collectionApprovals: [minting(), ...others, approval('move')] }),
    mint(holder, tokens(100)),
    ...times(100, () => transfer(holder, buyer, tokens(1))),
  ];
}

function transfersOf(tokenIds: typeof FULL): Msg[] {
  const each = (amount: number) => tokens(amount, tokenIds);
  return [
    create({ validTokenIds: FULL }),
    mint(holder, each(5000)),
    ...times(5000, () => transfer(holder, buyer, each(1))),
  ];
}

/** Each message is a transaction, and must succeed. */
function replay(messages: readonly Msg[]): void {
  const world = new World().fund(holder, FUNDS, USDC.denom);
  for (const msg of messages) world.send(msg);
}

const replayMs = (messages: readonly Msg[]): Promise<number> => medianMs(RUNS, () => replay(messages));

/** The whole way: a scenario as JSON, through a real MCP client to the `simulate` tool and back. */
async function simulateMs(messages: readonly Msg[]): Promise<number> {
  const scenario = {
    fund: { [holder]: [{ denom: USDC.denom, amount: `${FUNDS}` }] },
    steps: messages.map((msg) => ({ at: `${START}`, messages: [messageToJson(msg, { sparse: true })] })),
  };
  const home = mkdtempSync(join(tmpdir(), 'badgesmith-'));
  const client = new Client({ name: 'bench', version: '1' });
  const args = [fileURLToPath(new URL('../dist/main.js', import.meta.url))];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env: { BADGESMITH_HOME: home } }));
  try {
    return await medianMs(RUNS, async () => {
      const { structuredContent }: any = await client.callTool({ name: 'simulate', arguments: { scenario } });
      if (!structuredContent?.data.success) throw new Error('A step of the scenario failed.');
    });
  } finally {
    await client.close();
    rmSync(home, { recursive: true, force: true });
  }
}

/** One large run takes turns with ten small ones, so that both last long enough to meet the same noise. */
async function tenfold(what: string, scenario: (size: number) => Msg[], size: number): Promise<Figure> {
  const [large, small] = [scenario(10 * size), scenario(size)];
  const [one, ten] = await warmMs(
    () => replay(large),
    () => times(10, () => replay(small)),
  );
  return { name: `Ledger: cost of ten times the ${what}`, value: (10 * one!) / ten!, unit: 'times', atMost: 12 };
}

export async function run(): Promise<Figure[]> {
  const perSecond = (WITHDRAWALS * 1000) / (await replayMs(withdrawals(WITHDRAWALS)));
  const [creation] = approvals(1000) as [Msg];
  return [
    { name: 'Ledger: vault withdrawals', value: perSecond, unit: 'a second', atLeast: 10_000 },
    {
      name: 'simulate: vault withdrawals in one scenario, over stdio',
      value: (WITHDRAWALS * 1000) / (await simulateMs(withdrawals(WITHDRAWALS))),
      unit: 'a second',
      atLeast: 10_000,
    },
    await tenfold('steps', withdrawals, 2000),
    await tenfold('holders', holders, 2000),
    await tenfold('subscribers', subscribers, 500),
    await tenfold('approvals', approvals, 200),
    {
      name: 'Ledger: mints and transfers among 2,000 scattered ids of one holder',
      value: (4000 * 1000) / (await replayMs(scatteredIds(2000))),
      unit: 'a second',
      atLeast: 5000,
    },
    {
      name: 'Ledger: cost of ids 1 to 2^64-1, against one id',
      value: (await replayMs(transfersOf(FULL))) / (await replayMs(transfersOf(ids(1)))),
      unit: 'times',
      atMost: 2,
    },
    {
      name: 'Ledger: validating 1,000 approvals',
      value: await medianMs(21, () => validateMessage(creation)),
      unit: 'ms',
      atMost: 20,
    },
  ];
}
