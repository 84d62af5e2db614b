import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DirectSecp256k1Wallet } from '@cosmjs/proto-signing';
import { describe, expect, test } from 'vitest';
import { FULL } from '../../src/core/protocol/ranges.js';
import { MAX_ANSWER_BYTES } from '../../src/tools/shorten.js';
import { connect, scratchFolder, someAddress } from '../support/client.js';
import { badge, bitcloutKey, ISSUER, secretOf, serveBadges } from './fixtures.js';

const [FIRST, SECOND] = [bitcloutKey(1), bitcloutKey(2)];
const table = { [FIRST]: someAddress(1), [SECOND]: someAddress(2) };
const dated = { validDates: true, validDateStart: 1_800_000_000_000, validDateEnd: 1_950_000_000_000 };

async function start(variables = {}) {
  const mcp = await connect({ BADGESMITH_TOOLSETS: 'all', ...variables });
  const chain = await mcp.services.chain();
  const migrate = async (args) => {
    const { data, warnings, error } = await mcp.call('legacy_migrate', args);
    expect(error).toBeNull();
    return { ...data, warnings, codes: warnings.map(({ code }) => code) };
  };
  const deploy = async (args) => {
    const migration = await migrate(args);
    expect(migration.findings.filter(({ severity }) => ['error', 'critical'].includes(severity))).toEqual([]);
    expect(await mcp.data('deploy', { input: migration.draft })).toMatchObject({ txHash: expect.any(String) });
    return migration;
  };
  const held = async (address: string) => (await chain.read('holder', ['1', address]))?.balances ?? [];
  return { ...mcp, chain, migrate, deploy, held };
}

function saved(content: string | Buffer, name = 'badges.json') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

describe('a migration, deployed in the sandbox', () => {
  test('gives each recipient each badge for its dates', async () => {
    const { deploy, held } = await start();
    await deploy({
      badges: [badge(1, { recipients: [FIRST] }), badge(2, { ...dated, recipients: [SECOND] })],
      addresses: table,
    });
    expect(await held(someAddress(1))).toEqual([
      { amount: 1n, tokenIds: [{ start: 1n, end: 1n }], ownershipTimes: FULL },
    ]);
    const ownershipTimes = [{ start: 1_800_000_000_000n, end: 1_950_000_000_000n }];
    expect(await held(someAddress(2))).toEqual([{ amount: 1n, tokenIds: [{ start: 2n, end: 2n }], ownershipTimes }]);
  });

  test('keeps every field, unknown ones too, under keys that the site reads', async () => {
    const { deploy, chain } = await start();
    const source = badge(1, { attributes: '{"level": 3, "talks": ["a"]}', dateAccepted: 5, oddity: { a: 1 } });
    await deploy({ badges: source });
    const { attributes, ...shown } = JSON.parse((await chain.read('collection', ['1']))!.tokenMetadata[0]!.customData);
    const {
      title,
      description,
      imageUrl,
      externalUrl,
      recipients: _a,
      recipientsChains: _b,
      attributes: _c,
      ...rest
    } = source;
    expect(shown).toEqual({ name: title, description, image: imageUrl, externalUrl });
    expect(Object.fromEntries(attributes.map(({ name, value }) => [name, value]))).toEqual({
      ...Object.fromEntries(Object.entries(rest).map(([key, value]) => [`1.0 ${key}`, value])),
      ...{ level: 3, talks: '["a"]', '1.0 oddity': '{"a":1}' },
    });
  });

  test('derives the address that a Cosmos wallet gives the same private key, and says so', async () => {
    const { deploy, held } = await start();
    const { mapped, warnings } = await deploy({ badges: badge(1) });
    const [{ address }] = await (await DirectSecp256k1Wallet.fromKey(secretOf(1), 'bb')).getAccounts();
    expect(mapped[0]).toEqual({ recipient: FIRST, address, from: 'key' });
    expect(await held(address)).toHaveLength(1);
    expect(warnings).toContainEqual({ code: 'addresses_derived', message: expect.stringContaining('seed phrase') });
  });

  test('lists the unmapped, and issues to them later, once', async () => {
    const { deploy, held, error } = await start();
    const badges = [badge(1), badge(2, dated)];
    const first = await deploy({ badges, addresses: { [FIRST]: someAddress(1) } });
    const unmapped = ['1', '2'].map((tokenId) => ({ recipient: SECOND, tokenId, reason: 'not in the table' }));
    expect([first.unmapped, await held(someAddress(2))]).toEqual([unmapped, []]);

    const later = { badges: badges.toReversed(), addresses: table, collectionId: '1' };
    await deploy(later);
    expect(await held(someAddress(2))).toEqual(await held(someAddress(1)));
    expect((await error('legacy_migrate', later)).message).toContain('nothing to issue');
  });

  test('leaves no room for more holders than 1.0 had', async () => {
    const { deploy, migrate, call, held } = await start();
    await deploy({ badges: badge(1), addresses: table });
    const { draft } = await migrate({ badges: badge(1), addresses: { [FIRST]: someAddress(9) }, collectionId: '1' });
    expect(JSON.stringify(await call('deploy', { input: draft }))).toMatch(/limit|at most|refus/i);
    expect(await held(someAddress(9))).toEqual([]);
  });

  test('issues in batches under a limit', async () => {
    const { deploy, held } = await start();
    const request = { badges: badge(1), addresses: table, limit: 1 };
    expect((await deploy(request)).codes).toContain('recipients_deferred');
    expect(await held(someAddress(2))).toEqual([]);
    await deploy({ ...request, collectionId: '1' });
    expect(await held(someAddress(2))).toHaveLength(1);
  });

  test.each([
    ['nobody mapped', { addresses: {} }, 'recipients_unmapped'],
    ['a recipient that is no key', { badges: badge(1, { recipients: ['someone', FIRST] }) }, 'recipients_unmapped'],
    ['two recipients at one address', { addresses: { ...table, [SECOND]: someAddress(1) } }, 'recipients_merged'],
    ['a row for nobody', { addresses: { ...table, stranger: someAddress(3) } }, 'table_rows_unused'],
    [
      'an expired badge',
      { badges: badge(1, { ...dated, validDateStart: 0, validDateEnd: 1_630_000_000_000 }) },
      'badges_expired',
    ],
    [
      'dates in seconds',
      { badges: badge(1, { ...dated, validDateStart: 1, validDateEnd: 1_630_000_000 }) },
      'dates_in_seconds',
    ],
    ['a very long description', { badges: badge(1, { description: 'x'.repeat(40_000) }) }, 'metadata_too_long'],
  ])('works with %s, and warns', async (_name, args, code) => {
    expect((await (await start()).deploy({ badges: badge(1), ...args })).codes).toContain(code);
  });

  test('loses no row of a large set to the size of an answer', async () => {
    const { migrate } = await start();
    const recipients = Array.from({ length: 600 }, (_, at) => `${'k'.repeat(50)}${at}`);
    const request = { badges: saved(JSON.stringify([1, 2, 3].map((at) => badge(at, { recipients })))) };
    const answers = [await migrate(request)];
    for (let page = 2; page <= answers[0].pages; page++) answers.push(await migrate({ ...request, page }));
    expect(answers.flatMap(({ unmapped }) => unmapped.map((row) => row.recipient))).toEqual(
      [1, 2, 3].flatMap(() => recipients),
    );
    expect(answers.flatMap(({ tokens }) => tokens)).toHaveLength(3);
    expect(new Set(answers.map(({ draft }) => draft)).size).toBe(1);
    for (const answer of answers) expect(JSON.stringify(answer).length).toBeLessThan(MAX_ANSWER_BYTES);
  });
});

describe('saved badges give the same draft however they were saved', () => {
  const badges = [badge(1), badge(2, dated)];
  const json = JSON.stringify({ badges }, null, 2);
  const byId = Object.fromEntries(badges.map(({ id, ...rest }) => [id, rest]));

  test.each([
    ["the service's answer", json],
    ['with a byte-order mark and CRLF', `\ufeff${json.replaceAll('\n', '\r\n')}`],
    ['by PowerShell, in UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le')],
    ['one badge a line', badges.map((each) => JSON.stringify(each)).join('\n')],
    ['answers appended to one file', badges.map((each) => JSON.stringify({ badges: [each] }, null, 1)).join('\n\n')],
    ['by id', JSON.stringify({ exportedAt: 'today', badges: byId })],
    ['inside our own answer', JSON.stringify({ ok: true, data: { result: { badges } } })],
    ['encoded twice', JSON.stringify(json)],
    ['in a Markdown block, with a comment', `\`\`\`json\n// mine\n${json}\n\`\`\``],
    ['with a badge twice', JSON.stringify([...badges, badges[0]])],
  ])('%s', async (_name, content) => {
    const { migrate } = await start();
    expect((await migrate({ badges: saved(content) })).draft).toBe((await migrate({ badges })).draft);
  });

  test.each([
    ['{"badges": [', 'not valid JSON'],
    ['[]', 'no badge'],
    ['{"error": "Not found"}', 'an error'],
    ['{"badgesIssued": ["Qm1"]}', 'badgesIssued[0]: expected a badge'],
    [JSON.stringify([badge(1), { title: 'Half' }]), 'badges[1].recipients'],
    [JSON.stringify([badge(1), badge(1, { title: 'Other' })]), 'two different badges'],
    [JSON.stringify(badge(1, { ...dated, validDateEnd: 5 })), 'before the start'],
    [JSON.stringify(badge(1, { ...dated, validDateEnd: null })), 'it is missing'],
  ])('and a faulty file names its fault (%#)', async (content, cause) => {
    expect((await (await start()).error('legacy_migrate', { badges: saved(content) })).message).toContain(cause);
  });
});

describe('the address table', () => {
  const [one, two] = [someAddress(1), someAddress(2)];
  const badges = badge(1, { recipientsUsernames: ['Speaker', 'Host'] });

  test.each([
    [
      'a spreadsheet export',
      () => saved(`\ufeffKey;Address\r\n"${FIRST}";"${one}"\r\n${SECOND}; ${two.toUpperCase()};\r\n`, 't.csv'),
    ],
    ['a JSON file', () => saved(JSON.stringify(table))],
    ['rows', () => [{ address: one, publicKey: FIRST }, [SECOND, two]]],
    ['usernames', () => ({ '@speaker': one, HOST: two })],
  ])('may be %s', async (_name, addresses) => {
    const { mapped } = await (await start()).migrate({ badges, addresses: addresses() });
    expect(mapped.map(({ address }) => address)).toEqual([one, two]);
  });

  test('wins over a key, and a blank in it keeps a recipient unmapped', async () => {
    const request = { badges: badge(1, { recipients: [FIRST, SECOND, ISSUER] }), fromKeys: true };
    const { mapped, unmapped } = await (await start()).migrate({
      ...request,
      addresses: { [FIRST]: one, [SECOND]: '' },
    });
    expect([mapped.map(({ from }) => from), unmapped.length]).toEqual([['table', 'key'], 1]);
  });

  test('is refused for a mistyped address or a contradiction', async () => {
    const { error } = await start();
    expect((await error('legacy_migrate', { badges, addresses: { [FIRST]: one.slice(0, -1) } })).code).toBe(
      'invalid_address',
    );
    const addresses = `${FIRST},${one}\n${FIRST},${two}`;
    expect((await error('legacy_migrate', { badges, addresses })).message).toContain('two addresses');
  });
});

describe('fetched badges', () => {
  test("are an issuer's in their order, and each is fetched once", async () => {
    const badges = Array.from({ length: 120 }, (_, at) => badge(at, { recipients: [FIRST] }));
    const { url, requests } = await serveBadges(badges);
    const { deploy, migrate } = await start({ BITBADGES_LEGACY_API_URL: url });
    const { tokens, draft, codes } = await deploy({ issuer: ISSUER });
    expect(codes).toContain('large_transaction');
    expect(tokens.map(({ badgeId }) => badgeId)).toEqual(badges.map(({ id }) => id));
    expect((await migrate({ badgeIds: badges.map(({ id }) => id) })).draft).toBe(draft);
    expect(requests.filter(({ path }) => path === '/badges')).toHaveLength(2);
  });

  test('are never fewer than were asked for', async () => {
    const { error } = await start({ BITBADGES_LEGACY_API_URL: (await serveBadges([badge(1)])).url });
    expect((await error('legacy_migrate', { badgeIds: ['QmBadge1', 'QmLost'] })).message).toContain('"QmLost"');
  });
});
