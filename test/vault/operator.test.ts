import { describe, expect, it } from 'vitest';
import { keyFromMnemonic } from '../../src/core/signing/keys.js';
import { fundedDouble } from '../chain/double-account.js';
import { BACKING } from '../signing/orders.js';
import { connect, someAddress } from '../support/client.js';
import { fundedSandbox, vaultOn } from '../support/vault.js';

const [OWNER, SHOP] = [someAddress(21), someAddress(22)];
const WORDS = `${'abandon '.repeat(11)}about`;

describe('under the caps that an operator first tries', () => {
  const caps = { BADGESMITH_SPEND_LIMIT: '50 USDC/tx, 200 USDC/day' };

  it('500 go into a vault with no owner, and come out inside the caps', async () => {
    const vault = await (await fundedSandbox(caps)).openVault({ dailyWithdrawLimit: '300' });
    expect((await vault.withdraw('50', { to: SHOP })).data.status).toBe('confirmed');
    expect((await vault.withdraw('50.01')).error.code).toBe('over_spend_limit');
  });

  it('a deposit that an owner could take counts, and the refusal says why', async () => {
    await expect((await fundedSandbox(caps)).openVault({ owner: OWNER })).rejects.toThrow(`${OWNER} can empty`);
  });
});

it('vault_balance says who withdraws, when, to whom, and who can pause or recover', async () => {
  const sandbox = await fundedSandbox();
  const params = { dailyWithdrawLimit: '100', withdrawHours: '08-17', require2fa: '9', payees: [SHOP], owner: OWNER };
  const rules = (await (await sandbox.openVault(params)).status()).rules.join('\n');
  const facts = [`${sandbox.address} can withdraw`, '100 USDC a day', '08:00 to 17:00', 'collection 9', `pay ${SHOP}`];
  for (const fact of [...facts, `${OWNER} can seize`, `${OWNER}, can freeze`]) expect(rules).toContain(fact);
});

it('a withdrawal is never paid to a backing address', async () => {
  const vault = await (await fundedSandbox()).openVault({ dailyWithdrawLimit: '100' });
  for (const dryRun of [true, false]) {
    expect((await vault.withdraw('5', { to: BACKING, dryRun })).error.code).toBe('backing_address');
  }
  expect((await vault.status()).balance.amount).toBe('500');
});

it('with no key, nothing is asked of the node', async () => {
  const { node } = await fundedDouble();
  expect((await vaultOn(await connect(node.variables), '1').withdraw('5')).error.code).toBe('no_key');
  expect(node.requests).toEqual([]);
});

it('a key that was funded under another derivation is told which to set', async () => {
  const session = await connect({ BITBADGES_MNEMONIC: WORDS });
  const { draft } = await session.data('build', { template: 'vault', params: { dailyWithdrawLimit: '100' } });
  const vault = vaultOn(session, (await session.data('deploy', { input: draft })).collectionId);
  expect((await vault.deposit('5')).error.hint).not.toContain('DERIVATION');
  const { address } = keyFromMnemonic(WORDS, 'cosmos-118');
  await session.data('sandbox', { action: 'fund', amount: '10', coin: 'USDC', address });
  for (const { error } of [await vault.deposit('5'), await vault.withdraw('5')]) {
    expect(error.hint).toMatch(new RegExp(`${address}.*BADGESMITH_KEY_DERIVATION=cosmos-118`));
  }
});
