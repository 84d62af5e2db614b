import { expect, test } from 'vitest';
import { toHexAddress } from '../../src/core/protocol/addresses.js';
import { readSettings } from '../../src/core/settings/index.js';
import { describeGuard } from '../../src/core/signing/guard/policy.js';
import { someAddress } from '../support/client.js';

const guardOf = (limit?: string, payees?: string) =>
  describeGuard(readSettings({ BADGESMITH_SPEND_LIMIT: limit, BADGESMITH_PAYEES: payees }));

test.each([
  ['50 USDC/tx, 200 USDC/day', '50 USDC a transaction and 200 USDC a day'],
  ['"50usdc/TX;1,000.50 USDC per day,"', '50 USDC a transaction and 1000.5 USDC a day'],
  ['0.5 BADGE / transaction and 1 000 USDC.n a day', '0.5 BADGE a transaction and 1000 USDC.n a day'],
  ['0 USDC/day\n3 tokens:12/day', '0 USDC a day and 3 tokens:12 a day'],
  [`7 ibc/${'D'.repeat(64)}/tx`, `7 ibc/${'D'.repeat(64)} a transaction`],
])('the limit %j is read', (typed, meant) => {
  expect(guardOf(typed)).toBe(`The key spends at most ${meant}, and nothing else.`);
});

test.each([
  ['50', 'neither /tx nor /day'],
  ['50 USDC/tx, 200 USDC/week', '"200 USDC/week" ends in neither'],
  ['50 USDC/hour, 200 USDC/day', 'not one amount and its coin'],
  ['50/tx', 'not one amount and its coin'],
  ['-5 USDC/tx', 'not one amount and its coin'],
  ['1,000 USDC/day', 'ambiguous'],
  ['50 USDD/tx', 'not a coin'],
  ['50 ubadge/tx', 'base unit'],
  ['0.0000001 USDC/tx', 'decimal places'],
  ['5 USDC/day, 9 usdc/day', 'two caps'],
])('the limit %j stops the start, rather than mean no limit', (typed, cause) => {
  expect(() => guardOf(typed)).toThrow(
    expect.objectContaining({
      code: 'invalid_setting',
      path: 'BADGESMITH_SPEND_LIMIT',
      message: expect.stringContaining(cause),
    }),
  );
});

test('payees are read in either form, and a list that names nobody by mistake is refused', () => {
  const [a, b] = [someAddress(1), someAddress(171)];
  expect(guardOf(undefined, `["${a.toUpperCase()}", "${toHexAddress(b)}"]`)).toContain(`It pays only ${a} and ${b}.`);
  expect(guardOf(undefined, 'none')).toContain('It pays nobody.');
  expect(() => guardOf(undefined, ',')).toThrow('names no address');
  expect(() => guardOf(undefined, a.slice(0, -1))).toThrow('checksum');
});
