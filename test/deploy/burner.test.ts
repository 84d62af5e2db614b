import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { allBurners } from '../../src/core/deploy/burners/manage.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { createContext } from '../../src/core/services.js';
import { keyFromMnemonic } from '../../src/core/signing/keys.js';
import { someAddress } from '../support/client.js';
import { creationJson, folderOf, studio } from './fixtures.js';

const manager = someAddress(7);
const BURN = { input: creationJson(''), signer: 'burner', manager };
const fileAt = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

const mnemonic = `${'abandon '.repeat(11)}about`;
const OFFICIAL = {
  version: 1,
  address: keyFromMnemonic(mnemonic).address,
  mnemonic,
  network: 'local',
  chainId: 'bitbadges-1',
  createdAt: '2026-10-01T09:30:00.000Z',
  status: 'broadcast',
  collectionId: '31',
};

describe('a burner', () => {
  it('creates the collection for its manager, and leaves a private recovery file that no answer quotes', async () => {
    const { data, collection } = await studio();
    const answer = await data('deploy', BURN);
    const { ephemeralAddress, recoveryPath, txHash } = answer;
    expect(await collection()).toMatchObject({ manager, createdBy: ephemeralAddress });
    const file = fileAt(recoveryPath);
    expect(file).toMatchObject({
      version: 1,
      status: 'broadcast',
      manager,
      txHash,
      collectionId: '1',
      network: 'sandbox',
    });
    expect(keyFromMnemonic(file.mnemonic).address).toBe(ephemeralAddress);
    expect(recoveryPath).toMatch(new RegExp(`burners/2030-01-01T09-\\d\\d-\\d\\d-\\d{3}Z-${ephemeralAddress}\\.json$`));
    expect([statSync(recoveryPath).mode & 0o777, statSync(join(recoveryPath, '..')).mode & 0o777]).toEqual([
      0o600, 0o700,
    ]);
    const shown = [
      answer,
      await data('manage_burners'),
      await data('manage_burners', { action: 'show', address: ephemeralAddress }),
    ];
    expect(JSON.stringify(shown)).not.toContain(file.mnemonic);
  });

  it.each([
    ['no manager', { manager: undefined }, 'manager'],
    ['a mistyped manager', { manager: `${manager.slice(0, -1)}x` }, 'manager'],
    ['another message', { input: { typeUrl: '/tokenization.MsgCreateDynamicStore', value: {} } }, 'input'],
    ['two creations', { input: { messages: [creationJson(''), creationJson('')] } }, 'input'],
  ])('is not made for %s', async (_name, change, path) => {
    const { error, services } = await studio();
    expect(await error('deploy', { ...BURN, ...change })).toMatchObject({ path });
    expect(existsSync(join(services.settings.home, 'burners'))).toBe(false);
  });

  it('pauses until it is funded, is resumed, swept and forgotten', async () => {
    const { data, error, services } = await studio();
    const paused = await data('deploy', { ...BURN, fund: 'manual' });
    const { ephemeralAddress: address, recoveryPath } = paused;
    expect(paused).toMatchObject({ status: 'Pending', paused: true, next: expect.stringContaining(address) });
    expect(await data('deploy', { ...BURN, fund: 'manual' })).toEqual(paused);

    await data('sandbox', { action: 'fund', amount: '2', coin: 'BADGE', address });
    expect(await data('manage_burners', { action: 'resume', address })).toMatchObject({ status: 'Completed' });
    expect(await error('manage_burners', { action: 'forget', address })).toMatchObject({
      message: expect.stringContaining('holds 2 BADGE'),
    });
    expect(await data('manage_burners', { action: 'sweep', address, to: manager })).toMatchObject({
      swept: [{ amount: '2' }],
    });
    expect((await (await services.chain()).read('coins', [manager]))?.coins).toEqual([
      { denom: 'ubadge', amount: 2_000_000_000n },
    ]);
    expect(fileAt(recoveryPath).status).toBe('swept');
    await data('manage_burners', { action: 'forget', address });
    expect([existsSync(recoveryPath), await data('manage_burners')]).toEqual([false, { burners: [] }]);
  });

  it('waits for the escrow too', async () => {
    const { data } = await studio();
    const input = creationJson('', { mintEscrowCoinsToTransfer: [{ denom: USDC.denom, amount: 3_000_000n }] });
    const acknowledge = (await data('check', { input })).findings.map(({ code }) => code);
    const { deploymentId, ephemeralAddress: address, next } = await data('deploy', { ...BURN, input, acknowledge });
    expect(next).toContain('3 USDC');
    await data('sandbox', { action: 'fund', amount: '3', coin: 'USDC', address });
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ status: 'Completed' });
  });

  it('is used again only when it is named, and only by its tenant', async () => {
    const { data, services } = await studio();
    const first = await data('deploy', BURN);
    const reused = await data('deploy', { ...BURN, idempotencyKey: 'b', reuse: first.recoveryPath });
    const fresh = await data('deploy', { ...BURN, idempotencyKey: 'c' });
    expect(reused).toMatchObject({ ephemeralAddress: first.ephemeralAddress, collectionId: '2' });
    expect(fresh.ephemeralAddress).not.toBe(first.ephemeralAddress);
    expect(await allBurners(createContext(services, { tenant: 'other' }))).toEqual({ burners: [] });
  });

  it("opens the official CLI's files, skips a damaged one, and keeps a key whose coins it cannot see", async () => {
    const folder = folderOf({
      'burners/saved.json': JSON.stringify(OFFICIAL),
      'burners/torn.json': `{"mnemonic": "${mnemonic}`,
    });
    const { call, error } = await studio({ BITBADGES_CONFIG_DIR: folder });
    const listed = await call('manage_burners', { action: 'list' });
    expect(listed).toMatchObject({
      data: { burners: [{ address: OFFICIAL.address, collectionId: '31' }] },
      warnings: [{ code: 'burner_unreadable' }],
    });
    expect(JSON.stringify(listed)).not.toContain('abandon');
    const { address } = OFFICIAL;
    expect(await error('manage_burners', { action: 'sweep', address, to: manager })).toMatchObject({
      code: 'wrong_network',
    });
    expect(await error('manage_burners', { action: 'forget', address })).toMatchObject({ code: 'burner_not_empty' });
    expect(readdirSync(join(folder, 'burners'))).toHaveLength(2);
  });
});
