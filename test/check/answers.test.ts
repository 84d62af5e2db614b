import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { METADATA_RULES, REVIEW_RULES } from '../../src/core/analysis/rules/index.js';
import { TEMPLATES } from '../../src/core/templates/index.js';
import { runVerb } from '../support/executable.js';
import {
  type Case,
  checker,
  collection,
  exit,
  expectFindings,
  FULL,
  limit,
  MANAGER,
  mint,
  range,
  SALE,
  summary,
  uses,
  vault,
} from './support.js';

const OPEN = collection([mint()]);
const BROKEN = collection([{ ...SALE, tokenIds: range(0, 1) }]);
const NAMELESS = collection([SALE], { collectionMetadata: {} });

describe('errors', () => {
  it('come all at once, from every message, each with a path and a fix', async () => {
    const second = collection([SALE, SALE], { creator: 'nobody', validTokenIds: range('x', 1), manger: MANAGER });
    const { valid, findings } = await (await checker()).check([
      BROKEN,
      second,
      { typeUrl: '/tokenization.MsgCastVot', value: {} },
    ]);
    expect(valid).toBe(false);
    expect(findings.map(({ code, path }) => `${code} ${path}`)).toEqual([
      'invalid_number messages[1].value.validTokenIds[0].start',
      'unknown_field messages[1].value.manger',
      'unknown_type_url messages[2].typeUrl',
      'invalid_range messages[0].value.collectionApprovals[0].tokenIds[0]',
      'invalid_address messages[1].value.creator',
      'invalid_message messages[1].value.collectionApprovals[1].approvalId',
    ]);
    expect(findings.filter(({ fix }) => !fix)).toEqual([]);
  });

  const misspelt = { ...SALE, tokenIds: undefined, tokenId: FULL };
  it.each<Case>([
    ['do not pile up on a misspelt field', collection([misspelt]), 'error unknown_field'],
    [
      'do not pile up on a misspelt end of a range',
      collection([{ ...SALE, tokenIds: [{ start: '1', ends: '1' }] }]),
      'error unknown_field',
    ],
    ['do not pile up on a field of the wrong type', collection([{ ...SALE, tokenIds: '1' }]), 'error wrong_type'],
    [
      'do not turn an unreadable limit into none',
      vault([exit({ approvalAmounts: { ...limit().approvalAmounts, overallApprovalAmount: '1.5' } })]),
      'error invalid_number',
    ],
    [
      'do not turn a misspelt price into an open mint',
      collection([mint({ coinTransfer: SALE.approvalCriteria.coinTransfers })]),
      'error unknown_field',
    ],
    [
      'do not turn misspelt permissions into none',
      collection([SALE], { collectionPermissions: undefined, collectionPermission: {} }),
      'error unknown_field',
    ],
    [
      'hide no danger behind an unreadable number',
      collection([mint({}, { tokenIds: range(1, '1.5') })]),
      'error invalid_number',
      'critical open_mint!',
    ],
    [
      'hide no danger behind an unknown field',
      collection([mint({ colour: 'red' })]),
      'error unknown_field',
      'critical open_mint!',
    ],
    [
      'hide no danger in an input that cannot run',
      collection([mint(uses(0))], { creator: 'nobody' }),
      'error invalid_address',
      'critical open_mint',
    ],
  ])('%s', expectFindings);
});

describe('metadata and standards', () => {
  const waiting = { collectionMetadata: { uri: 'ipfs://METADATA_COLLECTION' } };
  const _meta = { metadataPlaceholders: { 'ipfs://METADATA_COLLECTION': { name: 'Tickets' } } };
  it.each<Case>([
    ['none for the collection', NAMELESS, 'warning metadata_missing'],
    [
      'none for some tokens',
      collection([SALE], { validTokenIds: range(1, 5), tokenMetadata: [{ uri: 'ipfs://x', tokenIds: range(1) }] }),
      'warning metadata_missing',
    ],
    [
      'inline text that is no JSON',
      collection([SALE], { collectionMetadata: { customData: '{name: "x"}' } }),
      'warning metadata_unreadable',
    ],
    ['a stand-in with no content', collection([SALE], waiting), 'warning metadata_placeholder'],
    ['a stand-in with its content in _meta', collection([SALE], { ...waiting, _meta })],
    [
      'a stand-in image',
      collection([SALE], { collectionMetadata: { customData: '{"name":"x","image":"IMAGE_1"}' } }),
      'warning metadata_placeholder',
    ],
    ['a standard that is not met', collection([SALE], { standards: ['Bounty'] }), 'warning standard_not_met'],
    ['a standard that is misspelt', collection([SALE], { standards: ['subscription'] }), 'warning standard_misspelt'],
  ])('%s', expectFindings);

  it("finds no error or critical in any template's example", async () => {
    const { data, check } = await checker();
    for (const { id: template, example: params } of TEMPLATES) {
      const report = await check((await data('build', { template, params })).draft);
      expect(report.verdict, `${template}: ${summary(report)}`).not.toBe('fail');
    }
  });
});

describe('the answer', () => {
  it('goes as deep as it is asked to', async () => {
    const { check, error } = await checker();
    const input = collection([mint()], { collectionMetadata: {} });
    expect(summary(await check(input, { depth: 'structural' }))).toEqual([]);
    expect(summary(await check(input, { depth: 'review' }))).toEqual(['critical open_mint!']);
    expect(summary(await check(input))).toEqual(['critical open_mint!', 'warning metadata_missing']);
    expect((await error('check', { input: '1', depth: 'structural' })).message).toContain('offline');
  });

  it('stays short for many findings of a kind, and says what it left out', async () => {
    const mints = Array.from({ length: 200 }, (_, index) =>
      mint({}, { approvalId: `m${index}`, tokenIds: range(index + 1) }),
    );
    const { findings } = await (await checker()).check(collection(mints, { validTokenIds: range(1, 200) }));
    expect(summary({ findings })).toEqual(Array(3).fill('critical open_mint!'));
    expect(findings[2].message).toContain('Left out: 197 more');
  });

  it('gives a small witness inline and a large one by id', async () => {
    const { check } = await checker();
    expect((await check(OPEN)).findings[0].witness.steps).toHaveLength(2);
    expect((await check(collection([mint()], { customData: 'x'.repeat(3000) }))).findings[0].witness).toMatch(
      /^scenario_/,
    );
  });

  it('has each of its codes in the manual', () => {
    const manual = readFileSync(new URL('../../docs/checking.md', import.meta.url), 'utf8');
    const codes = [...REVIEW_RULES, ...METADATA_RULES].flatMap((rule) => rule.codes);
    expect(codes.filter((code) => !manual.includes(`| \`${code}\` |`))).toEqual([]);
  });
});

describe('badgesmith check', () => {
  it.each([
    ['a pass', collection([SALE]), ['--strict'], 0],
    ['a warning', NAMELESS, [], 0],
    ['a warning under --strict', NAMELESS, ['--strict'], 1],
    ['a warning that --no-metadata skips', NAMELESS, ['--strict', '--no-metadata'], 0],
    ['a critical', OPEN, [], 2],
    ['a critical that --no-review skips', OPEN, ['--no-review'], 0],
    ['an error', BROKEN, [], 2],
    ['an error at depth structural', BROKEN, ['--depth', 'structural'], 1],
    ['an error that --no-validate skips', BROKEN, ['--no-validate'], 0],
  ])('exits as it should for %s', async (_, input, flags, exitCode) => {
    const { code, envelope } = await runVerb(['check', '-', ...flags], { stdin: JSON.stringify(input) });
    expect([code, envelope.ok, envelope.data.valid]).toEqual([exitCode, true, input !== BROKEN]);
  });

  it('answers the design questions with --design', async () => {
    const { envelope, stderr } = await runVerb(['check', JSON.stringify(collection([SALE])), '--design']);
    const answers = Object.fromEntries(envelope.data.design.map(({ code, answer }) => [code, answer]));
    expect(answers).toMatchObject({ paid_mint: true, transferable: false, rules_editable: false, has_manager: true });
    expect(stderr).toContain('Does a mint cost coins? Yes.');
  });
});
