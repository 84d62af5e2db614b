import { describe, expect, it } from 'vitest';
import { FULL } from '../../src/core/protocol/ranges.js';
import {
  account,
  approval,
  buyer,
  create,
  EVERYWHERE,
  FORBIDDEN,
  holder,
  ids,
  message,
  mint,
  tokens,
  transfer,
  World,
} from './world.js';

const many = (count: number, make: (index: number) => any) => Array.from({ length: count }, (_, index) => make(index));
const scattered = (count: number) => many(count, (index) => ids(2 * index + 1)[0]);
const lock = (fields) => ({
  ...EVERYWHERE,
  fromListId: 'All',
  toListId: 'All',
  initiatedByListId: 'All',
  approvalId: 'All',
  ...FORBIDDEN,
  ...fields,
});
const setPermissions = (canUpdateCollectionApprovals) =>
  message('UpdateCollection', {
    updateCollectionPermissions: true,
    collectionPermissions: { canUpdateCollectionApprovals },
  });
const TOO_MUCH = { outcome: 'unknown', reason: expect.stringContaining('too many') };

describe('a large transaction is decided', () => {
  it('with thousands of recipients', () => {
    const world = new World(create(), mint(many(5000, (index) => account(100 + index))));
    expect(world.holds('Total')).toBe(5000n);
  });

  it('with thousands of ranges', () => {
    const world = new World(create({ validTokenIds: FULL }), mint(holder, tokens(2, scattered(5000))));
    world.send(transfer(holder, buyer, tokens(1, scattered(5000))));
    expect([world.holds(buyer, 9999), world.holds(buyer, 9998)]).toEqual([1n, 0n]);
  });

  it('with a thousand approvals, each under a permission of its own', () => {
    const approvals = many(1000, (index) => approval(`a${index}`));
    const locks = many(1000, (index) => lock({ approvalId: `a${index}` }));
    const world = new World(
      create({ collectionApprovals: approvals, collectionPermissions: { canUpdateCollectionApprovals: locks } }),
    );
    const setApprovals = (collectionApprovals) =>
      message('UpdateCollection', { updateCollectionApprovals: true, collectionApprovals });
    world.send(setApprovals([...approvals, approval('new')]), setPermissions(locks.toReversed()));
    expect(world.refusal(setApprovals(approvals.slice(0, -1))).code).toBe(5);
  });
});

describe('a supply of many ranges', () => {
  it('still adds up, keeps its cap, and is tidied once its gaps are filled', () => {
    const world = new World(create({ validTokenIds: FULL, invariants: { maxSupplyPerId: 1n } }));
    const mintEach = (first: number) =>
      many(100, (index) => world.send(mint(holder, tokens(1, ids(first + 2 * index)))));
    mintEach(1);
    expect([world.holds('Total', 199), world.holds('Total', 198)]).toEqual([1n, 0n]);
    expect(world.refusal(mint(buyer, tokens(1, ids(151)))).message).toContain('past its cap');
    mintEach(2);
    for (let id = 201; id <= 300; id++) world.send(mint(holder, tokens(1, ids(id))));
    expect(world.state.get('supply', ['1'])?.balances).toEqual(tokens(1, ids(1, 300)));
  });
});

describe('a transaction that would take too long is unknown', () => {
  it('with thousands of ids at thousands of times', () => {
    expect(
      new World(create({ validTokenIds: FULL })).run(mint(holder, tokens(1, scattered(3000), scattered(3000)))),
    ).toMatchObject(TOO_MUCH);
  });

  it('with permissions that cut each other up on every axis', () => {
    const window = (index: number, step: number) => ids(1 + ((index * step) % 997), 1000 + ((index * step * 7) % 997));
    const tangle = many(2000, (index) =>
      lock({
        tokenIds: window(index, 31),
        transferTimes: window(index, 57),
        ownershipTimes: window(index, 91),
        toListId: `!${account(index)}`,
      }),
    );
    const world = new World(create({ collectionPermissions: { canUpdateCollectionApprovals: tangle } }));
    expect(world.run(setPermissions(tangle.toReversed()))).toMatchObject(TOO_MUCH);
  });
});
