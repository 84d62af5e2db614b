import { describe, expect, it } from 'vitest';
import { connect, someAddress } from '../support/client.js';

const [AGENT, OWNER, OTHER] = [41, 42, 43].map(someAddress);

async function builder() {
  const session = await connect();
  const limitOf = async (dailyWithdrawLimit) => {
    const { draft } = await session.data('build', { template: 'vault', params: { dailyWithdrawLimit } });
    const { messages } = await session.data('get_draft', { draft });
    return messages[0].value.collectionApprovals[1].approvalCriteria.approvalAmounts.overallApprovalAmount;
  };
  return { ...session, limitOf, refusalOf: (params) => session.error('build', { template: 'vault', params }) };
}

describe('building a vault', () => {
  it('reads a limit as people type it', async () => {
    const { limitOf } = await builder();
    for (const typed of ['1000', '1 000', '1_000', '1000 USDC', 1000]) expect(await limitOf(typed)).toBe('1000000000');
    expect(await limitOf('1,000.50')).toBe('1000500000');
    expect(await limitOf(10.5)).toBe('10500000');
  });

  it('never turns a limit that it cannot read into no limit', async () => {
    const { refusalOf } = await builder();
    for (const dailyWithdrawLimit of [
      '1,5',
      '1,000',
      '0.0000001',
      '-5',
      '0x10',
      '5 ATOM',
      '0',
      0,
      '',
      null,
      false,
      [],
    ]) {
      expect(await refusalOf({ dailyWithdrawLimit })).toMatchObject({
        path: 'params.dailyWithdrawLimit',
        hint: expect.stringMatching(/./),
      });
    }
  });

  it.each(['dailyWithdrawlimit', 'daily_withdraw_limit', 'dailyLimit', 'dailyWithdrawalLimit'])(
    'names the match for %s',
    async (name) => {
      expect((await (await builder()).refusalOf({ [name]: '5' })).hint).toContain('"dailyWithdrawLimit"');
    },
  );

  it.each([
    [{ agent: AGENT, owner: AGENT }, 'owner'],
    [{ owner: OWNER, manager: OTHER }, 'manager'],
    [{ owner: OWNER, emergencyRecovery: OTHER }, 'emergencyRecovery'],
    [{ agent: AGENT, payees: [OTHER, AGENT] }, 'payees'],
    [{ payees: [] }, 'payees'],
    [{ payees: [OTHER, `${OWNER}x`] }, 'payees[1]'],
    [{ twoFactorAbove: '5' }, 'twoFactorAbove'],
    [{ twoFactorAbove: '5', dailyWithdrawLimit: '5', require2fa: '1' }, 'twoFactorAbove'],
    [{ withdrawUntil: '2031-01-01' }, 'withdrawUntil'],
    [{ period: '1h' }, 'period'],
    [{ withdrawHours: '9-9' }, 'withdrawHours'],
    [{ symbol: 'v2' }, 'symbol'],
  ])('refuses terms that defeat themselves: %j', async (params, name) => {
    expect((await (await builder()).refusalOf(params)).path).toBe(`params.${name}`);
  });

  it('warns of a vault with no limit', async () => {
    const { warnings } = await (await connect()).call('build', { template: 'vault' });
    expect(warnings.map(({ code }) => code)).toEqual(['vault_has_no_limit']);
  });

  it('has the shape by which the site knows a vault', async () => {
    const { data } = await connect();
    const { draft } = await data('build', { template: 'vault', params: { dailyWithdrawLimit: '5', owner: OWNER } });
    const { value } = (await data('get_draft', { draft })).messages[0];
    const first = (word) => value.collectionApprovals.find(({ approvalId }) => approvalId.includes(word));
    expect(value).toMatchObject({ standards: ['Smart Token', 'Vault'], validTokenIds: [{ start: '1', end: '1' }] });
    expect(value.aliasPathsToAdd).toMatchObject([
      { denom: 'uvusdc', denomUnits: [{ symbol: 'vUSDC', decimals: '6' }] },
    ]);
    expect([first('deposit').approvalId, first('withdraw').approvalId]).toEqual([
      'vault-deposit',
      'vault-withdraw-agent',
    ]);
    expect(first('withdraw').approvalCriteria).toMatchObject({ mustPrioritize: true, allowBackedMinting: true });
  });

  it('gives a checked vault in two calls and 3,000 bytes', async () => {
    const { call } = await connect();
    const request = {
      template: 'vault',
      params: { backingCoin: 'USDC', name: 'Agent budget', dailyWithdrawLimit: '100' },
    };
    const built = await call('build', request);
    const checked = await call('check', { input: built.data.draft });
    expect(checked.data.verdict).toBe('pass');
    // Each answer travels twice: as text and structured.
    expect(Buffer.byteLength(JSON.stringify([request, built, built, checked, checked]))).toBeLessThan(3000);
  });
});
