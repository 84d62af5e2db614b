import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { amountAt } from '../../src/core/protocol/balances.js';
import { span } from '../../src/core/protocol/ranges.js';
import { judgeOwnership } from '../../src/core/signin/ownership/judge.js';
import { readCondition } from '../../src/core/signin/ownership/read.js';
import { connect, TEST_TIME } from '../support/client.js';
import { FRIEND, failures, GUEST, issueTickets, signIn } from './actors.js';

const range = (start, end = start) => ({ start: `${start}`, end: `${end}` });
const asset = (assetIds, mustOwnAmounts = range(1, 99), ownershipTimes = []) => ({
  chain: 'BitBadges',
  collectionId: '1',
  assetIds,
  ownershipTimes,
  mustOwnAmounts,
});
const token = (tokenIds) => ({ collectionId: '1', tokenIds });
const matching = (count, ...assets) => ({ assets, options: { numMatchesForVerification: count } });

describe('verify_ownership, of an address with two each of tokens 1 to 3', () => {
  it.each([
    [{ collectionId: 1 }, true],
    ['1', true],
    [token('1-3'), true],
    [token([1, 4]), false],
    [{ ...token('3-9'), match: 'any' }, true],
    [{ ...token('3-9'), match: 2 }, false],
    [{ ...token('1'), minAmount: 3 }, false],
    [{ collectionId: '1', maxAmount: '0' }, false],
    [{ ...token('4-100'), maxAmount: 0 }, true],
    [{ assets: [asset([range(1, 3)])] }, true],
    [{ assets: [asset([range(1, 4)])] }, false],
    [{ assets: [asset([range(1, '18446744073709551615')])] }, false],
    [{ assets: [asset([range(1)], range(1))] }, false],
    [{ assets: [asset([range(4)], range(0))] }, true],
    [matching('3', asset([range(1, 9)])), true],
    [matching(0, asset([range(1, 9)])), false],
    [matching('2', asset([range(3, 4)]), asset([range(3, 4)])), false],
    [{ $or: [token('9'), { $and: [token('1'), token('2')] }] }, true],
    [{ $and: [token('1'), { $or: [token('8'), token('9')] }] }, false],
    [JSON.stringify([token('1'), token('9')]), false],
  ])('given %j answers %s', async (ownership, verified) => {
    const server = await connect();
    await (await issueTickets(server)).give(GUEST, '1-3', { amount: 2n });
    expect(await server.data('verify_ownership', { address: GUEST, ownership })).toMatchObject({ verified });
  });

  it.each([
    [{}, /collectionId.*required/],
    [{ $and: [] }, /list of 1 to/],
    [{ assets: [] }, /admit anyone/],
    [{ $not: token('1') }, /no such parameter/],
    [{ $or: [token('1')], ...token('2') }, /beside \$or/],
    [{ ...token('1'), minAmont: '5' }, /minAmount/],
    [{ ...token('1'), minAmount: 'some' }, /minAmount/],
    [{ ...token('1'), minAmount: '3', maxAmount: '2' }, /above maxAmount/],
    [{ assets: [asset([])] }, /assetIds/],
    [{ assets: [asset([range(3, 1)])] }, /start is above end/],
    [{ assets: [{ ...asset([range(1)]), chain: 'Ethereum' }] }, /chain/],
    [{ assets: [{ ...asset([range(1)]), additionalCriteria: 'x' }] }, /cannot check/],
    [matching('2', asset([range(1)])), /only 1 are named/],
    [Array.from({ length: 10 }).reduce((inner) => ({ $and: [inner] }), token('1')), /nest deeper/],
    [{ collectionId: '77', maxAmount: '0' }, /no collection 77/],
  ])('refuses %j', async (ownership, message) => {
    expect((await (await connect()).error('verify_ownership', { address: GUEST, ownership })).message).toMatch(message);
  });
});

it("goes by the chain's clock for a token that runs out", async () => {
  const server = await connect();
  const { collectionId, give } = await issueTickets(server);
  await give(GUEST, '1', { times: span(1n, BigInt(TEST_TIME + 86_400_000)) });
  const holds = async (args) => (await server.data('verify_ownership', { address: GUEST, ...args })).verified;
  expect(await holds({ collectionId })).toBe(true);
  expect(await holds({ ownership: asset([range(1)], range(1), [range(TEST_TIME, 2 * TEST_TIME)]) })).toBe(false);
  await server.data('sandbox', { action: 'advance', by: '2d' });
  expect(await holds({ collectionId })).toBe(false);
});

it("reads the short form's amounts in display units, and the hosted shape's in base units", async () => {
  const server = await connect();
  const { draft } = await server.data('build', {
    template: 'vault',
    params: { backingCoin: 'USDC', dailyWithdrawLimit: '5' },
  });
  const { collectionId } = await server.data('deploy', { input: draft });
  await server.data('sandbox', { action: 'fund', amount: '3', coin: 'USDC' });
  await server.data('vault_deposit', { collectionId, amount: '2.5', idempotencyKey: 'deposit' });
  const verdict = (args) => server.data('verify_ownership', args);
  expect((await verdict({ collectionId, minAmount: '2.5 USDC' })).verified).toBe(true);
  expect((await verdict({ collectionId, minAmount: 5 })).checks).toEqual([
    {
      name: 'ownership',
      passed: false,
      detail: 'On sandbox, the address does not hold at least 5 USDC of any token of collection 1.',
    },
  ]);
  expect((await verdict({ ownership: asset([range(1)], range(2_500_000)) })).verified).toBe(true);
});

it('agrees with a count of every id at every time', () => {
  const small = (min) =>
    fc.tuple(fc.bigInt(min, 6n), fc.bigInt(0n, 3n)).map(([start, more]) => ({ start, end: start + more }));
  const ranges = small(1n).map((one) => [one]);
  const balances = fc.array(fc.record({ amount: fc.bigInt(1n, 3n), tokenIds: ranges, ownershipTimes: ranges }));
  const points = ({ start, end }) => Array.from({ length: Number(end - start) + 1 }, (_, at) => start + BigInt(at));
  const text = ({ start, end }) => range(start, end);
  fc.assert(
    fc.property(balances, small(1n), small(1n), small(0n), fc.nat(4), (held, ids, times, amounts, count) => {
      const fits = (id, time) => amounts.start <= amountAt(held, id, time) && amountAt(held, id, time) <= amounts.end;
      const passing = points(ids).filter((id) => points(times).every((time) => fits(id, time)));
      const needed = Math.min(count, points(ids).length);
      const condition = readCondition(matching(needed, asset([text(ids)], text(amounts), [text(times)])), 'ownership');
      const { met } = judgeOwnership(condition, {
        network: 'sandbox',
        time: 1n,
        collections: new Map([[1n, { balances: held }]]),
      });
      expect(met).toBe(passing.length >= (needed || points(ids).length));
    }),
  );
});

describe('one use per token', () => {
  const door = { ownership: { collectionId: '1' }, oneUsePerToken: true };

  it('stops a ticket that is passed from hand to hand, at that event alone', async () => {
    const server = await connect();
    const { give } = await issueTickets(server);
    await give(GUEST, '7');
    expect((await signIn(server, GUEST, door)).checks.at(-1).detail).toContain('token 7 of collection 1');
    await give(FRIEND, '7', { from: GUEST });
    expect(failures(await signIn(server, GUEST, door))).toEqual(['ownership']);
    expect(failures(await signIn(server, FRIEND, door))).toEqual(['oneUsePerToken']);
    expect((await signIn(server, FRIEND, { ...door, event: 'Sunday' })).verified).toBe(true);
    expect((await signIn(server, FRIEND, { ownership: door.ownership })).verified).toBe(true);
  });

  it('admits as often as there are tickets, under a race', async () => {
    const server = await connect();
    await (await issueTickets(server)).give(GUEST, '1-2');
    const verdicts = await Promise.all(Array.from({ length: 6 }, () => signIn(server, GUEST, door)));
    expect(verdicts.filter(({ verified }) => verified)).toHaveLength(2);
  });

  it('leaves a refused guest the ticket', async () => {
    const server = await connect();
    await (await issueTickets(server)).give(GUEST, '1');
    expect(failures(await signIn(server, GUEST, { ...door, deny: [GUEST] }))).toEqual(['deny']);
    expect((await signIn(server, GUEST, door)).verified).toBe(true);
  });

  it('cannot be met without a token', async () => {
    const server = await connect();
    await issueTickets(server);
    const ownership = { collectionId: '1', maxAmount: '0' };
    expect(failures(await signIn(server, GUEST, { ...door, ownership }))).toEqual(['oneUsePerToken']);
  });
});
