import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { VERBS } from '../../src/cli/verbs/index.js';
import { scratchFolder } from '../support/client.js';
import { runVerb } from '../support/executable.js';

describe('the command line', () => {
  it('plays the demo, out of reach of the user’s own settings', async () => {
    const { code, envelope } = await runVerb(['demo'], { env: { BADGESMITH_READ_ONLY: '1' } });
    expect(code).toBe(0);
    expect(envelope.data.steps.map(({ result }) => result).slice(1)).toEqual([
      'pass',
      'Completed: collection 1',
      'confirmed',
      'confirmed',
      expect.stringContaining('limit 100 USDC a day, 40 left'),
      expect.any(String),
      'confirmed',
      '380 USDC in the vault, 40 withdrawable today',
    ]);
  });

  it('prints a built message as the data, which the next verb takes on stdin', async () => {
    const env = { BADGESMITH_HOME: scratchFolder() };
    const built = await runVerb(
      ['build', 'vault', '--json', '{"name": "Budget"}', '--daily-withdraw-limit', '1 000', '--quiet'],
      { env },
    );
    expect(built).toMatchObject({
      code: 0,
      stderr: '',
      envelope: { data: { typeUrl: '/tokenization.MsgCreateCollection' } },
    });
    const file = join(env.BADGESMITH_HOME, 'answer.json');
    const simulated = await runVerb(['simulate', '-', '--output-file', file], {
      env,
      stdin: Buffer.from(`\ufeff${built.stdout}`, 'utf16le'),
    });
    expect(simulated).toMatchObject({ code: 0, stdout: '' });
    expect(JSON.parse(readFileSync(file, 'utf8')).data).toMatchObject({ success: true, eventCount: 3 });
  });

  it.each([
    [['build', 'vault', '--daily-withdraw-limt', '5'], /--daily-withdraw-limit/],
    [['build', 'vault', '--daily-withdraw-limit', '-5'], /negative/],
    [['build', 'vault', '--daily-withdraw-limit', '5', '--daily-withdraw-limit', '50'], /twice/],
    [['build', 'vault', '--daily-withdraw-limit', '1', '000'], /too many arguments/],
    [['vault', 'balance', '1', '--mainnet', '--local'], /both/],
    [['biuld'], /build/],
  ])('answers %j with an envelope and exit code 2', async (args, cause) => {
    expect(await runVerb(args)).toMatchObject({
      code: 2,
      envelope: { ok: false, error: { message: expect.stringMatching(cause) } },
    });
  });

  it.each(Object.keys(VERBS))('%s --help has an example', async (verb) => {
    expect(await runVerb([verb, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(`Example:\n.*badgesmith ${verb}`),
    });
  });
});
