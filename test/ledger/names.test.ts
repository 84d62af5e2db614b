import { describe, expect, it } from 'vitest';
import {
  complement,
  hasMember,
  intersectSets,
  isEmptySet,
  only,
  parseListId,
  resolveList,
} from '../../src/core/ledger/address-lists.js';
import { formatBalances, tokenUnit } from '../../src/core/ledger/units.js';
import { MAX_UINT64, span } from '../../src/core/protocol/ranges.js';
import { buyer, create, createVault, holder, ids, message, START, tokens, usdc, World } from './world.js';

describe('a list id', () => {
  const friends = message('CreateAddressLists', {
    addressLists: [{ listId: 'friends', addresses: [holder], whitelist: true }],
  });
  const { state } = new World(friends);
  const members = (listId: string) =>
    ['Mint', holder, buyer].filter((member) => hasMember(resolveList(listId, state)!, member));

  it.each([
    ['All', ['Mint', holder, buyer]],
    ['None', []],
    ['Mint', ['Mint']],
    ['AllWithoutMint', [holder, buyer]],
    [`Mint:${holder}`, ['Mint', holder]],
    [`!Mint:${holder}`, [buyer]],
    [`!(AllWithout${buyer})`, [buyer]],
    ['friends', [holder]],
    ['!friends', ['Mint', buyer]],
  ])('%s has the members %j', (listId, expected) => {
    expect(members(listId)).toEqual(expected);
  });

  it('names nothing when it is nested, unknown, or mixes a stored list with addresses', () => {
    expect(['!!Mint', 'enemies', `friends:${buyer}`].map((listId) => resolveList(listId, state))).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it('cannot be stored twice', () => {
    expect(new World(friends).refusal(friends).code).toBe(80);
  });

  it('gives a set that can be intersected', () => {
    expect(intersectSets(parseListId(`${holder}:${buyer}`)!, parseListId(`!${buyer}`)!)).toEqual(only(holder));
    expect(intersectSets(complement(only(holder)), complement(only(buyer)))).toEqual(complement(only(holder, buyer)));
    expect(isEmptySet(intersectSets(only(holder), only(buyer)))).toBe(true);
  });
});

describe('token amounts are shown', () => {
  const shown = (creation, balances) => formatBalances(balances, new World(creation).collection);
  const aliased = (amount: bigint) =>
    create({
      aliasPathsToAdd: [
        {
          denom: 'ugold',
          conversion: { sideA: { amount }, sideB: tokens(1) },
          denomUnits: [{ symbol: 'GOLD', decimals: 2n }],
        },
      ],
    });

  it('in the backing coin when it backs them one for one', () => {
    expect(shown(createVault(), tokens(usdc(60.5)))).toBe('60.5 USDC');
  });

  it('in the display unit of an alias that stands for them one for one', () => {
    expect(tokenUnit(new World(aliased(1n)).collection)).toEqual({ symbol: 'GOLD', decimals: 2 });
    expect(tokenUnit(new World(aliased(10n)).collection)).toEqual({ symbol: 'tokens', decimals: 0 });
  });

  it("in an alias's unit for its own token id alone, and never under the symbol of a real coin", () => {
    const alias = (symbol: string, id: number) => ({
      denom: `u${symbol}`,
      conversion: { sideA: { amount: 1n }, sideB: tokens(1, ids(id)) },
      denomUnits: [{ symbol, decimals: 2n }],
    });
    const market = create({ aliasPathsToAdd: [alias('YES', 1), alias('NO', 2), alias('USDC', 3)] });
    expect([1, 2, 3, 4].map((id) => shown(market, tokens(250, ids(id))))).toEqual([
      '2.5 YES',
      '2.5 NO',
      '250 of token 3',
      '250 of token 4',
    ]);
    expect(tokenUnit(new World(market).collection).symbol).toBe('tokens');
  });

  it('otherwise with their ids and times', () => {
    expect(shown(create(), [...tokens(2, ids(7)), ...tokens(1, ids(8, 9), span(START, MAX_UINT64))])).toBe(
      '2 of token 7 and 1 of each of tokens 8-9 owned from 2030-01-01 09:00 UTC on',
    );
  });
});
