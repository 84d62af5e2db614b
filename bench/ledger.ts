/** How fast the chain's rules run, and how their cost grows. */
import { validateMessage } from '../src/core/ledger/validate/index.js';
import { USDC } from '../src/core/protocol/coins.js';
import type { Msg } from '../src/core/protocol/messages.js';
import { FULL } from '../src/core/protocol/ranges.js';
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
  tokens,
  transfer,
  usdc,
  World,
  withdraw,
} from '../test/ledger/world.js';
import { type Figure, medianMs } from './figure.js';

const RUNS = 5;
const WITHDRAWALS = 20_000;
const FUNDS = usdc(1e6);

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

function withdrawals(count: number): Msg[] {
  return [createVault(dailyLimit(FUNDS)), deposit(holder, FUNDS), ...times(count, () => withdraw(holder, 1n))];
}

function holders(count: number): Msg[] {
  return [create(), ...times(count, (index) => mint(account(100 + index)))];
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
function replayMs(messages: readonly Msg[]): Promise<number> {
  return medianMs(RUNS, () => {
    const world = new World().fund(holder, FUNDS, USDC.denom);
    for (const msg of messages) world.send(msg);
  });
}

async function tenfold(what: string, scenario: (size: number) => Msg[], size: number): Promise<Figure> {
  // The large one goes first, so that both are measured warm.
  const [large, small] = [await replayMs(scenario(10 * size)), await replayMs(scenario(size))];
  return { name: `Ledger: cost of ten times the ${what}`, value: large / small, unit: 'times', atMost: 12 };
}

export async function run(): Promise<Figure[]> {
  const perSecond = (WITHDRAWALS * 1000) / (await replayMs(withdrawals(WITHDRAWALS)));
  const [creation] = approvals(1000) as [Msg];
  return [
    { name: 'Ledger: vault withdrawals', value: perSecond, unit: 'a second', atLeast: 10_000 },
    await tenfold('steps', withdrawals, 2000),
    await tenfold('holders', holders, 2000),
    await tenfold('approvals', approvals, 200),
    {
      name: 'Ledger: cost of ids 1 to 2^64-1, against one id',
      value: (await replayMs(transfersOf(FULL))) / (await replayMs(transfersOf(ids(1)))),
      unit: 'times',
      atMost: 1.5,
    },
    {
      name: 'Ledger: validating 1,000 approvals',
      value: await medianMs(21, () => validateMessage(creation)),
      unit: 'ms',
      atMost: 20,
    },
  ];
}
