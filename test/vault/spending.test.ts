import { describe, expect, it } from 'vitest';
import { someAddress } from '../support/client.js';
import { hasShared, sharedJson } from '../support/shared.js';
import { fundedSandbox, vaultOn } from '../support/vault.js';

const [SHOP, LANDLORD, STRANGER] = [someAddress(21), someAddress(22), someAddress(23)];

describe('a vault with a daily limit', () => {
  it('pays inside the limit, says why it refuses past it, and resets at midnight', async () => {
    const sandbox = await fundedSandbox();
    const vault = await sandbox.openVault({ dailyWithdrawLimit: '100' });
    expect(await vault.withdraw('60')).toMatchObject({ network: 'sandbox', data: { status: 'confirmed' } });
    expect((await vault.withdraw('60')).error.message).toContain('limit 100 USDC a day, 40 left, resets at 00:00 UTC');
    expect(await vault.status()).toMatchObject({
      balance: { amount: '440', symbol: 'USDC', baseAmount: '440000000' },
      withdrawable: { amount: '40' },
      limits: [
        {
          limit: { amount: '100' },
          used: { amount: '60' },
          remaining: { amount: '40' },
          resetsAt: '2030-01-02T00:00:00.000Z',
        },
      ],
      recentSends: [{ summary: expect.stringContaining('Withdraw 60 USDC') }, { status: 'confirmed' }],
    });
    await sandbox.advance('15h');
    expect((await vault.withdraw('100')).ok).toBe(true);
    expect(await sandbox.usdcOf(sandbox.address)).toBe('660');
  });

  it('pays a third party in the same transaction, once for each key', async () => {
    const sandbox = await fundedSandbox();
    const vault = await sandbox.openVault({ dailyWithdrawLimit: '100' });
    const payment = { to: SHOP, idempotencyKey: 'invoice' };
    const first = await vault.withdraw('70', payment);
    expect((await vault.withdraw('70.0 USDC', payment)).data).toMatchObject({
      txHash: first.data.txHash,
      repeated: true,
    });
    expect((await vault.withdraw('7', payment)).error.code).toBe('idempotency_conflict');
    expect(await sandbox.usdcOf(SHOP)).toBe('70');
    expect(await sandbox.usdcOf(sandbox.address)).toBe('500');
  });

  it('moves nothing in a dry run, and leaves its key unused', async () => {
    const vault = await (await fundedSandbox()).openVault({ dailyWithdrawLimit: '100' });
    expect((await vault.withdraw('60', { dryRun: true, idempotencyKey: 'k' })).data.status).toBe('simulated');
    expect((await vault.withdraw('160', { dryRun: true })).error.code).toBe('refused');
    expect((await vault.withdraw('100', { idempotencyKey: 'k' })).data.status).toBe('confirmed');
  });

  it('names a lack of funds as such', async () => {
    const vault = await (await fundedSandbox()).openVault({});
    expect((await vault.deposit('501')).error).toMatchObject({
      code: 'insufficient_funds',
      hint: expect.stringMatching(/sandbox/),
    });
    expect((await vault.withdraw('501')).error.message).toMatch(/only 500 USDC/);
  });

  it('takes no deposit that its depositor could mistake for their own', async () => {
    const sandbox = await fundedSandbox();
    const agent = await sandbox.account('agent');
    const { draft } = await sandbox.data('build', { template: 'vault', params: { agent } });
    const vault = vaultOn(sandbox, await sandbox.deploy(draft));
    expect((await vault.deposit('5')).error.message).toContain(`only for ${agent}`);
    expect((await vault.deposit('5', { to: agent })).ok).toBe(true);
    expect((await vault.withdraw('5')).error.hint).toContain(agent);
    await sandbox.signAs('agent');
    expect((await vault.withdraw('5')).ok).toBe(true);
  });
});

describe('a vault’s other limits', () => {
  it('counts withdrawals in a period of their own', async () => {
    const sandbox = await fundedSandbox();
    const vault = await sandbox.openVault({ dailyWithdrawLimit: '100', maxWithdrawals: 2, period: '1h' });
    await vault.withdraw('30');
    await vault.withdraw('30');
    expect((await vault.withdraw('1')).error.message).toContain('limit 2 transfers an hour, 0 left');
    await sandbox.advance('1h');
    expect(await vault.status()).toMatchObject({ withdrawable: { amount: '40' }, countLimits: [{ remaining: '2' }] });
  });

  it.each([
    [{ withdrawFrom: '2030-01-01T12:00Z' }, [false, true, true]],
    [{ withdrawUntil: '2030-01-01T15:00Z', owner: STRANGER }, [true, true, false]],
    [{ withdrawHours: '10-17' }, [false, true, false]],
    [{ withdrawHours: '17-10' }, [true, false, true]],
  ])('keeps to the window %j at 09:00, 13:00 and 17:00', async (params, expected) => {
    const sandbox = await fundedSandbox();
    const vault = await sandbox.openVault(params);
    for (const open of expected) {
      expect((await vault.status()).withdrawable.amount === '0').toBe(!open);
      expect((await vault.withdraw('1')).ok).toBe(open);
      await sandbox.advance('4h');
    }
  });

  it.each([{}, { maxWithdrawals: 9 }, { payees: [SHOP] }, { payees: [SHOP, LANDLORD] }])(
    'asks for 2FA only past the free amount, and keeps one daily limit (%j)',
    async (more) => {
      const sandbox = await fundedSandbox();
      const mint = { approvalId: 'issue', fromListId: 'Mint', toListId: 'All', initiatedByListId: sandbox.address };
      const issuer = await sandbox.data('edit_draft', {
        operations: [
          { op: 'set_token_ids', tokenIds: '1' },
          { op: 'add_approval', approval: { ...mint, approvalCriteria: { overridesFromOutgoingApprovals: true } } },
        ],
      });
      const require2fa = await sandbox.deploy(issuer.draft);
      const vault = await sandbox.openVault({ dailyWithdrawLimit: '100', require2fa, twoFactorAbove: '20', ...more });
      const pay = (amount) => vault.withdraw(amount, { to: SHOP });

      expect((await pay('21')).ok).toBe(false);
      expect((await pay('15')).ok).toBe(true);
      expect((await vault.status()).withdrawable.amount).toBe('5');
      const token = await sandbox.data('edit_draft', {
        input: require2fa,
        operations: [{ op: 'add_transfer', baseAmount: '1' }],
      });
      await sandbox.deploy(token.draft);
      expect((await pay('86')).ok).toBe(false);
      expect((await pay('85')).ok).toBe(true);
      expect(await sandbox.usdcOf(SHOP)).toBe('100');
    },
  );
});

describe('a vault with payees', () => {
  it('pays them in USDC under one shared limit, and nobody else', async () => {
    const sandbox = await fundedSandbox();
    const params = { dailyWithdrawLimit: '100', payees: [SHOP, LANDLORD] };
    expect((await sandbox.call('build', { template: 'vault', params })).warnings).toMatchObject([
      { code: 'payees_need_a_float', message: expect.stringContaining('0.1%') },
    ]);
    const vault = await sandbox.openVault(params);
    expect((await vault.withdraw('60', { to: SHOP })).ok).toBe(true);
    expect((await vault.withdraw('60', { to: LANDLORD })).error.message).toContain('limit 100 USDC a day, 40 left');
    expect((await vault.withdraw('1', { to: STRANGER })).error.hint).toContain(LANDLORD);
    expect((await vault.withdraw('1')).error.message).toContain('only its listed payees');
    expect(await sandbox.usdcOf(SHOP)).toBe('60');
    expect(await vault.status()).toMatchObject({
      balance: { amount: '440' },
      withdrawable: { amount: '40' },
      wallet: { amount: '499.94' },
      payees: [SHOP, LANDLORD],
    });
  });

  it('explains the float when the agent has none', async () => {
    const vault = await (await fundedSandbox()).openVault({ payees: SHOP });
    await vault.deposit('500');
    expect((await vault.withdraw('10', { to: SHOP })).error.message).toMatch(/float.*10\.01 USDC/);
  });
});

describe.skipIf(!hasShared)('collections that the official CLI made (needs ../shared)', () => {
  it.each([
    ['vault.daily-limit', 'USDC.n', '1000'],
    ['vault.basic', 'USDC.n', '1500'],
    ['smart-token.agent', 'BADGE', '1500'],
  ])('%s takes deposits and pays out', async (name, coin, withdrawable) => {
    const sandbox = await fundedSandbox();
    const sample = sharedJson(`samples/official-cli/${name}.json`);
    const collectionId = await sandbox.deploy({ ...sample, value: { ...sample.value, creator: sandbox.address } });
    const vault = vaultOn(sandbox, collectionId);
    const { message } = (await vault.deposit('5')).error;
    expect(message.includes('1000 USDC is a different coin')).toBe(coin === 'USDC.n');
    await sandbox.data('sandbox', { action: 'fund', amount: '1500', coin });
    await vault.deposit('1500');
    expect((await vault.status()).withdrawable).toMatchObject({ amount: withdrawable, symbol: coin });
    expect((await vault.withdraw(withdrawable)).ok).toBe(true);
  });
});
