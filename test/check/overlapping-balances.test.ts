import { describe, expect, it } from 'vitest';
import { checker, collection, fixed, MANAGER, message, mint, one, PAYEE, pay, range, usdc } from './support.js';

const selling = (criteria) =>
  collection([mint({ ...criteria, ...pay(PAYEE, usdc(5)) })], { validTokenIds: range(1, 2) });
const manual = (...lists) => ({
  predeterminedBalances: {
    manualBalances: lists.map((balances) => ({ balances })),
    orderCalculationMethod: { useOverallNumTransfers: true },
  },
});
const sending = (balances) =>
  message('TransferTokens', {
    creator: MANAGER,
    collectionId: '1',
    transfers: [{ from: MANAGER, toAddresses: [PAYEE], balances }],
  });

const TWICE = [...one(1), ...one(2)];
const APART = [...one(1, 1), ...one(2, 2)];

describe('balance entries that overlap', () => {
  it.each([
    ['start balances', selling(fixed(TWICE)), ['incrementedBalances.startBalances']],
    ['one of several manual lists', selling(manual(APART, TWICE)), ['manualBalances[1].balances']],
    ['a transfer', sending(TWICE), ['transfers[0].balances']],
    ['no entries of different ids', selling(fixed(APART)), []],
    [
      'no entries of different times',
      sending([1, 2].map((time) => ({ ...one()[0], ownershipTimes: range(time) }))),
      [],
    ],
  ])('are found in %s', async (_, input, places) => {
    const { findings } = await (await checker()).check(input);
    expect(findings.filter(({ code }) => code === 'balances_overlap')).toMatchObject(
      places.map((place) => ({ severity: 'warning', path: expect.stringContaining(place) })),
    );
  });
});
