import { inspect } from 'node:util';
import { makeCosmoshubPath } from '@cosmjs/amino';
import { DirectSecp256k1HdWallet, makeSignBytes } from '@cosmjs/proto-signing';
import { HDNodeWallet } from 'ethers';
import { describe, expect, test } from 'vitest';
import { toHexAddress } from '../../src/core/protocol/addresses.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { derivedAddresses, keyFromHex, keyFromMnemonic } from '../../src/core/signing/keys.js';
import {
  buildTransaction,
  decodeTransaction,
  signDocBytes,
  signTransaction,
} from '../../src/core/signing/transaction.js';
import { someAddress, testServices } from '../support/client.js';
import { badge } from './orders.js';

/** The public test vector of BIP 39. */
const MNEMONIC = `${'abandon '.repeat(11)}about`;
const hubWallet = () =>
  DirectSecp256k1HdWallet.fromMnemonic(MNEMONIC, { prefix: 'bb', hdPaths: [makeCosmoshubPath(0)] });

describe('keys', () => {
  test('one mnemonic gives three addresses, which agree with ethers and CosmJS', async () => {
    const [cosmos, ethereum, hub] = derivedAddresses({ mnemonic: MNEMONIC }).map(({ address }) => address);
    const metaMask = HDNodeWallet.fromPhrase(MNEMONIC);
    expect(toHexAddress(ethereum!)).toBe(metaMask.address);
    expect(hub).toBe((await (await hubWallet()).getAccounts())[0]?.address);
    expect(derivedAddresses({ privateKey: metaMask.privateKey }).map(({ address }) => address)).toEqual([
      cosmos,
      ethereum,
    ]);
    expect(new Set([cosmos, ethereum, hub]).size).toBe(3);
  });

  test('words are read as people paste them', () => {
    const numbered = MNEMONIC.split(' ').map((word, index) => `${index + 1}. ${word.toUpperCase()},`);
    expect(keyFromMnemonic(numbered.join('\r\n')).address).toBe(keyFromMnemonic(MNEMONIC).address);
  });

  test.each([
    ['BITBADGES_MNEMONIC', 'abandon '.repeat(11), '11 words'],
    ['BITBADGES_MNEMONIC', `abandon abandn ${'abandon '.repeat(10)}`, 'word 2'],
    ['BITBADGES_MNEMONIC', 'abandon '.repeat(12), 'checksum'],
    ['BITBADGES_MNEMONIC', 'ab'.repeat(32), 'hex digits'],
    ['BITBADGES_PRIVATE_KEY', MNEMONIC, 'words'],
    ['BITBADGES_PRIVATE_KEY', 'ab'.repeat(31), '62 characters'],
    ['BITBADGES_PRIVATE_KEY', 'ff'.repeat(32), 'not a secp256k1 key'],
  ])('a bad %s is named with its cause, and never quoted', async (name, secret, cause) => {
    const error = await testServices({ [name]: secret })
      .account()
      .catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'invalid_setting', path: name, message: expect.stringContaining(cause) });
    expect(error.message + error.hint).not.toMatch(/aband|abab|ffff/);
  });

  test('two secrets are refused rather than one chosen', async () => {
    const both = testServices({ BITBADGES_MNEMONIC: MNEMONIC, BITBADGES_PRIVATE_KEY: '11'.repeat(32) });
    await expect(both.account()).rejects.toThrow('is set too');
  });

  test('printing a key shows no secret', () => {
    expect(inspect(keyFromHex('11'.repeat(32)), { depth: 9, showHidden: true })).not.toMatch(/1111|11 11|17, 17/);
  });
});

describe('transactions', () => {
  const key = keyFromMnemonic(MNEMONIC, 'cosmos-118');
  const messages = [createMessage('Send', { fromAddress: key.address, toAddress: someAddress(1), amount: [badge(1)] })];
  const plan = {
    messages,
    sequence: 7n,
    gas: 90_000n,
    fee: badge(0.001),
    timeoutHeight: 500n,
    memo: '',
    publicKey: key.publicKey,
  };

  test.each([0n, 5n, 2n ** 64n - 1n])(
    'are signed as CosmJS signs them, for account number %d',
    async (accountNumber) => {
      const [unsigned, scope] = [buildTransaction(plan), { chainId: 'bitbadges-1', accountNumber }];
      expect(signDocBytes(unsigned, scope)).toEqual(makeSignBytes({ ...unsigned, ...scope }));
      const { signature } = await (await hubWallet()).signDirect(key.address, { ...unsigned, ...scope });
      const decoded = decodeTransaction(signTransaction(plan, key, scope));
      expect(decoded).toMatchObject(plan);
      expect(Buffer.from(decoded.signature).toString('base64')).toBe(signature.signature);
    },
  );

  test('an account number just past 2^31 is written whole', () => {
    const bytes = signDocBytes(buildTransaction(plan), { chainId: 'c', accountNumber: 2n ** 31n + 5n });
    expect(Buffer.from(bytes.slice(-6)).toString('hex')).toBe('208580808008');
  });

  test('other bytes are refused as such', () => {
    expect(() => decodeTransaction(Buffer.from('not a transaction'))).toThrow(
      expect.objectContaining({ code: 'undecodable' }),
    );
  });
});
