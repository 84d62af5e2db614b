import { describe, expect, it } from 'vitest';
import { hasShared, sharedFiles, sharedJson, sharedLines } from '../support/shared.js';
import { directChecker, summary } from './support.js';

const CAUSES = {
  'bad-checksum-creator': 'error invalid_address',
  'bad-checksum-list': 'error invalid_list',
  'bounty-no-escrow': 'critical escrow_underfunded',
  'decimal-coin': 'error invalid_number',
  'duplicate-approval-id': 'error invalid_message',
  'non-numeric-range': 'error invalid_number',
  'open-mint': 'critical open_mint!',
  'open-mint-plus-garbage': 'critical open_mint!',
  'start-zero': 'error invalid_range',
  'symbol-as-denom': 'critical denom_is_symbol',
  'typo-limit': 'error unknown_field',
  'uint64-overflow': 'error invalid_range',
  'unknown-typeurl': 'error unknown_type_url',
  'vault-wrong-decimals': 'critical wrong_decimals',
  'wrong-backing-address': 'error invalid_message',
};
const ACCEPTED = ['bounty-no-escrow', 'open-mint', 'symbol-as-denom', 'vault-wrong-decimals'];
const OFFICIAL_CRITICALS = {
  'vault.daily-limit.json': ['critical limit_second_address!'],
  'quests.sdk-basic.json': ['critical approval_unusable'],
};

/** When the samples were built, so that their deadlines have not passed. */
const atTheTime = () => directChecker({ now: () => 1_797_830_000_000 });

describe.skipIf(!hasShared)('the samples', () => {
  it.each(sharedFiles('samples/mistakes'))('%s fails for its own cause', async (file) => {
    const report = await atTheTime()(sharedJson(`samples/mistakes/${file}`));
    const name = file.replace('.json', '');
    expect(report).toMatchObject({ verdict: 'fail', valid: ACCEPTED.includes(name) });
    expect(summary(report)).toContain(CAUSES[name]);
  });

  it.each(sharedFiles('samples/official-cli'))('%s is valid, with no false alarm', async (file) => {
    const report = await atTheTime()(sharedJson(`samples/official-cli/${file}`));
    expect(report.valid).toBe(true);
    expect(summary(report).filter((line) => /^critical|standard_/.test(line))).toEqual(OFFICIAL_CRITICALS[file] ?? []);
  });

  it('reviews the first collection of every recorded scenario, and each witness replays', async () => {
    const check = directChecker({ now: () => 1_790_000_000_000 });
    let witnesses = 0;
    for (const file of sharedFiles('vectors/scenarios')) {
      for (const { scenario } of sharedLines(`vectors/scenarios/${file}`)) {
        const creation = scenario.steps.find(({ messages }) => messages.some(({ value }) => value.collectionApprovals));
        if (creation) witnesses += (await check(creation.messages)).findings.filter(({ witness }) => witness).length;
      }
    }
    expect(witnesses).toBeGreaterThan(200);
  }, 60_000);
});
