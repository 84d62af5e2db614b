import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { executeTransaction } from '../../src/core/ledger/execute.js';
import { EMPTY_STATE, TABLES } from '../../src/core/ledger/tables.js';
import { validateMessage } from '../../src/core/ledger/validate/index.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { createMessage, MESSAGE_TYPES } from '../../src/core/protocol/messages.js';
import { MAX_UINT64 } from '../../src/core/protocol/ranges.js';
import { DAY, HOUR } from '../../src/core/protocol/time.js';
import {
  approval,
  backing,
  buyer,
  create,
  createVault,
  dailyLimit,
  deposit,
  fundedVault,
  holder,
  manager,
  message,
  named,
  START,
  stranger,
  tokens,
  transfer,
  usdc,
  World,
  withdraw,
} from './world.js';

const PEOPLE = [holder, buyer, stranger];
const FUNDS = 50_000n;
const LIMIT = 3000n;

const person = fc.constantFrom(...PEOPLE);
const amount = fc.bigInt({ min: 1n, max: 4000n });
const sale = (by: string, seller: string) =>
  transfer(seller, by, tokens(1), { by, via: named('sale', 'outgoing', seller) });
const action = fc.oneof(
  fc.tuple(person, amount, person).map(([by, size, to]) => deposit(by, size, to)),
  fc.tuple(person, amount, person).map(([from, size, by]) => withdraw(from, size, by)),
  fc.tuple(person, amount).map(([from, size]) => withdraw(from, size)),
  fc.tuple(person, person, amount).map(([from, to, size]) => transfer(from, to, tokens(size))),
  fc.tuple(person, person).map(([by, seller]) => sale(by, seller)),
  fc
    .tuple(person, person, amount)
    .map(([fromAddress, toAddress, size]) =>
      createMessage('Send', { fromAddress, toAddress, amount: [{ denom: USDC.denom, amount: size }] }),
    ),
);
const history = fc.array(
  fc.record({
    wait: fc.bigInt({ min: 0n, max: 10n * HOUR }),
    messages: fc.array(action, { minLength: 1, maxLength: 2 }),
  }),
  { maxLength: 25, size: 'max' },
);

/** A vault with a daily limit, whose holders let anyone withdraw for them and sell its token with a royalty. */
function market() {
  const royalty = { userApprovalSettings: { userRoyalties: { percentage: 500n, payoutAddress: manager } } };
  const { collectionApprovals } = createVault(dailyLimit(LIMIT)).value as any;
  const world = new World(
    createVault({}, { collectionApprovals: collectionApprovals.with(2, approval('move', royalty)) }),
  );
  for (const creator of PEOPLE) {
    const price = { coinTransfers: [{ to: creator, coins: [{ denom: USDC.denom, amount: 2500n }] }] };
    const outgoingApprovals = [approval('sale', price), approval('agent', {}, { toListId: backing })];
    world
      .fund(creator, FUNDS, USDC.denom)
      .send(
        deposit(creator, 5000n),
        message('UpdateUserApprovals', { creator, updateOutgoingApprovals: true, outgoingApprovals }),
      );
  }
  return world;
}

/** Plays a history, and gives the time and the coins of each deposit (positive) and withdrawal that went through. */
function play(world: World, steps) {
  return steps.flatMap(({ wait, messages }) => {
    world.time += wait;
    if (world.run(...messages).outcome !== 'success') return [];
    return messages
      .flatMap(({ value }) => value.transfers ?? [])
      .filter(({ from, toAddresses }) => from === backing || toAddresses[0] === backing)
      .map(({ from, balances: [{ amount }] }) => ({ time: world.time, change: from === backing ? amount : -amount }));
  });
}

const sum = (amounts: bigint[]) => amounts.reduce((total, each) => total + each, 0n);
const snapshot = (world: World) =>
  structuredClone(Object.keys(TABLES).map((table: any) => [...world.state.rows(table)]));

describe('over any history', () => {
  it('coins are conserved', () => {
    fc.assert(
      fc.property(history, (steps) => {
        const world = market();
        play(world, steps);
        const held = [...world.state.rows('coins')].flatMap(({ value }) => value!.coins.map((coin) => coin.amount));
        expect(sum(held)).toBe(3n * FUNDS);
        expect(held.every((each) => each > 0n)).toBe(true);
      }),
    );
  });

  it('backed supply equals deposits less withdrawals', () => {
    fc.assert(
      fc.property(history, (steps) => {
        const world = market();
        const net = 15_000n + sum(play(world, steps).map(({ change }) => change));
        expect(world.state.get('supply', ['1'])?.balances[0]?.amount ?? 0n).toBe(net);
        expect(sum(PEOPLE.map((address) => world.holds(address)))).toBe(net);
        expect(world.coins(backing, USDC.denom)).toBe(net);
      }),
    );
  });

  it('a failed step changes nothing, whatever its earlier messages did', () => {
    fc.assert(
      fc.property(history, fc.array(action, { maxLength: 3 }), (steps, earlier) => {
        const world = market();
        play(world, steps);
        const before = snapshot(world);
        expect(world.run(...earlier, withdraw(holder, LIMIT + 1n)).outcome).toBe('failure');
        expect(snapshot(world)).toEqual(before);
      }),
      { numRuns: 60 },
    );
  });

  it('no sequence of withdrawals passes the limit of a day', () => {
    let fullest = 0n;
    fc.assert(
      fc.property(history, (steps) => {
        const byDay = new Map<bigint, bigint>();
        for (const { time, change } of play(market(), steps)) {
          if (change < 0n) byDay.set(time / DAY, (byDay.get(time / DAY) ?? 0n) - change);
        }
        for (const total of byDay.values()) {
          expect(total).toBeLessThanOrEqual(LIMIT);
          if (total > fullest) fullest = total;
        }
      }),
    );
    expect(fullest).toBeGreaterThan(LIMIT - 50n);
  });
});

describe('any message that decodes', () => {
  const texts = [
    '',
    'All',
    'Mint',
    '!Mint',
    'mint',
    'move',
    'collection',
    'outgoing',
    'ubadge',
    'badgeslp:1:x',
    'a b',
    holder,
    manager,
  ];
  const numbers = [0n, 1n, 2n, 100n, START, MAX_UINT64, 2n ** 64n, 2n ** 256n - 1n];
  const scalars = {
    string: fc.constantFrom(...texts),
    bool: fc.boolean(),
    uint: fc.constantFrom(...numbers),
    int: fc.constantFrom(-1n, ...numbers),
  };

  function valuesOf(schema) {
    const fields = schema.fields.map((field) => {
      const one = field.schema ? valuesOf(field.schema) : scalars[field.kind];
      return [
        field.name,
        fc.option(field.repeated ? fc.array(one, { maxLength: 2 }) : one, { nil: undefined, freq: 2 }),
      ];
    });
    return fc.record(Object.fromEntries(fields));
  }

  const anyMessage = fc.oneof(
    ...Object.entries(MESSAGE_TYPES).map(([type, { schema }]) =>
      valuesOf(schema).map((value: any) =>
        message(type, { ...value, creator: manager, collectionId: value.collectionId ?? 1n }),
      ),
    ),
  );

  it('gets an outcome, which is a failure wherever validation finds a fault', () => {
    fc.assert(
      fc.property(anyMessage, (msg) => {
        const faults = validateMessage(msg);
        for (const state of [EMPTY_STATE, new World(create()).state]) {
          const { outcome } = executeTransaction(state, { time: START, chainId: '' }, [msg]);
          expect(faults.length > 0 ? ['failure'] : ['success', 'failure', 'unknown']).toContain(outcome);
        }
      }),
      { numRuns: 1500 },
    );
  });
});

describe('a withdrawal', () => {
  it('reads only the rows that it needs, so that a node can serve it', () => {
    const { state } = fundedVault(dailyLimit(usdc(100)));
    const read = new Set<string>();
    const spy = { get: (table, key) => read.add(`${table} ${key}`) && state.get(table, key) };
    executeTransaction(spy as any, { time: START, chainId: '' }, [withdraw(holder, 1n)]);
    expect([...read].map((row) => row.split(' ')[0]).sort()).toEqual([
      'coins',
      'coins',
      'collection',
      'holder',
      'supply',
      'tracker',
    ]);
  });
});
