import { execFileSync } from 'node:child_process';
import { makeSignDoc, Secp256k1Wallet } from '@cosmjs/amino';
import { Wallet } from 'ethers';
import { describe, expect, it } from 'vitest';
import { parseAddress } from '../../src/core/protocol/addresses.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import { connect, scratchFolder, TEST_TIME } from '../support/client.js';
import { hasNode } from '../support/node-harness.js';
import { FRIEND, failures } from './actors.js';

async function cosmJsWallet(seed: string) {
  const wallet = await Secp256k1Wallet.fromKey(sha256(seed), 'bb');
  const [{ address }] = await wallet.getAccounts();
  const sign = async (message: string, signer = address) => {
    const msg = { type: 'sign/MsgSignData', value: { signer, data: Buffer.from(message).toString('base64') } };
    const { signature } = await wallet.signAmino(address, makeSignDoc([msg], { gas: '0', amount: [] }, '', '', 0, 0));
    return { message, signature: signature.signature, publicKey: signature.pub_key.value };
  };
  return { address, sign };
}

async function ethersWallet(seed: string) {
  const wallet = new Wallet(`0x${sha256(seed).toString('hex')}`);
  return {
    address: wallet.address,
    sign: async (message) => ({ message, signature: await wallet.signMessage(message) }),
  };
}

const at = (minutes: number) => new Date(TEST_TIME + minutes * 60_000).toISOString();

function messageOf(
  address: string,
  { domain = 'app.example', issuedAt = at(0), rest = '', statement = 'Grüße 🎟\n' } = {},
) {
  return `${domain} wants you to sign in with your Cosmos account:\n${address}\n\n${statement}\nURI: https://${domain}\nVersion: 1\nChain ID: 1\nNonce: q7Lw2nZr8T\nIssued At: ${issuedAt}${rest}`;
}

const expected = { domain: 'app.example', nonce: 'q7Lw2nZr8T' };

describe.each([
  ['ADR-36 from CosmJS', cosmJsWallet],
  ['EIP-191 from ethers', ethersWallet],
])('a signature in %s', (_name, walletOf) => {
  it('verifies once, also under a race', async () => {
    const [server, wallet] = [await connect(), await walletOf('user')];
    const signed = { ...(await wallet.sign(messageOf(wallet.address))), ...expected };
    const verdicts = await Promise.all([1, 2, 3].map(() => server.data('siwbb_verify', signed)));
    expect(verdicts.filter(({ verified }) => verified)).toMatchObject([
      { address: parseAddress(wallet.address, ''), provider: 'signature' },
    ]);
    expect(verdicts.flatMap(failures)).toEqual(['nonce', 'nonce']);
  });

  it("fails for changed text or another's key, and leaves the nonce to its owner", async () => {
    const [server, wallet, other] = [await connect(), await walletOf('user'), await walletOf('other')];
    const message = messageOf(wallet.address);
    const verify = async (signed) => failures(await server.data('siwbb_verify', { ...signed, ...expected }));
    expect(await verify({ ...(await wallet.sign(message)), message: message.replace('Grüße', 'Hello') })).toEqual([
      'signature',
    ]);
    expect(await verify(await other.sign(message, wallet.address))).toEqual(['signature']);
    expect(await verify(await wallet.sign(message))).toEqual([]);
  });

  it('answers a message from siwbb_start, whose requirements cannot be dropped', async () => {
    const [server, wallet] = [await connect(), await walletOf('user')];
    const start = (more) =>
      server.data('siwbb_start', { flow: 'message', address: wallet.address, domain: 'app.example', ...more });
    const open = await start({});
    expect((await server.data('siwbb_verify', await wallet.sign(open.message))).verified).toBe(true);
    const closed = await start({ allow: [FRIEND] });
    const signed = { ...(await wallet.sign(closed.message)), nonce: closed.state, domain: 'app.example' };
    expect(failures(await server.data('siwbb_verify', signed))).toEqual(['allow']);
    expect(failures(await server.data('siwbb_verify', signed))).toEqual(['nonce']);
  });
});

describe('a signed message', () => {
  it.each([
    [{ statement: '' }, {}, []],
    [{ rest: `\nExpiration Time: ${at(5)}\nResources:\n- bitbadges://scope/full-access` }, {}, []],
    [{ issuedAt: at(-60) }, { issuedAtTimeWindowMs: 0 }, []],
    [{ domain: 'app.example.evil.example' }, {}, ['domain']],
    [{ domain: 'app.example:8443' }, {}, ['domain']],
    [{}, { nonce: 'another' }, ['nonce']],
    [{}, { nonce: undefined }, ['nonce']],
    [{}, { address: FRIEND }, ['address']],
    [{ issuedAt: at(-11) }, {}, ['expiry']],
    [{ issuedAt: at(5) }, {}, ['expiry']],
    [{ rest: `\nExpiration Time: ${at(-1)}` }, { issuedAtTimeWindowMs: 0 }, ['expiry']],
    [{ rest: `\nNot Before: ${at(5)}` }, {}, ['expiry']],
  ])('with %j and the arguments %j fails %j', async (parts, args, failed) => {
    const wallet = await ethersWallet('user');
    const signed = await wallet.sign(messageOf(wallet.address, parts));
    const verdict = await (await connect()).data('siwbb_verify', { ...signed, ...expected, ...args });
    expect([verdict.verified, failures(verdict)]).toEqual([failed.length === 0, failed]);
  });

  it.each([
    [{ domain: undefined }, 'domain', /any site/],
    [{ signature: 'not a signature' }, 'signature', /64 or 65 bytes/],
    [{ publicKey: undefined }, 'publicKey', /needs it/],
    [{ message: 'Hello' }, 'message', /not a sign-in message/],
    [{ message: messageOf(FRIEND).replaceAll('\n', '\r\n') }, 'message', /Windows line ends/],
    [{ message: messageOf(FRIEND, { rest: '\nExpiration Time: never' }) }, 'message', /not a time/],
  ])('is refused with %j', async (args, path, message) => {
    const wallet = await cosmJsWallet('user');
    const signed = { ...(await wallet.sign(messageOf(wallet.address))), ...expected, ...args };
    expect(await (await connect()).error('siwbb_verify', signed)).toMatchObject({
      path,
      message: expect.stringMatching(message),
    });
  });

  it.each([64, 65])('fails with %i zero bytes for a signature', async (length) => {
    const wallet = await cosmJsWallet('user');
    const signed = { ...(await wallet.sign(messageOf(wallet.address))), signature: '00'.repeat(length), ...expected };
    expect(failures(await (await connect()).data('siwbb_verify', signed))).toEqual(['signature']);
  });

  it('from the sandbox is refused on a real network', async () => {
    const wallet = await ethersWallet('user');
    const request = { flow: 'message', address: wallet.address, domain: 'app.example' };
    const { message, state } = await (await connect()).data('siwbb_start', request);
    const offline = () => Promise.reject(new Error('A signed message needs no network.'));
    const real = await connect({ BADGESMITH_NETWORK: 'local' }, { fetch: offline });
    const verdict = await real.data('siwbb_verify', { ...(await wallet.sign(message)), ...expected, nonce: state });
    expect(failures(verdict)).toEqual(['network']);
  });

  it.skipIf(!hasNode)("verifies when the node's sign-arbitrary signed it (needs BITBADGES_NODE_BIN)", async () => {
    const home = scratchFolder();
    const run = (...args) =>
      JSON.parse(
        execFileSync(
          process.env.BITBADGES_NODE_BIN!,
          [...args, '--home', home, '--keyring-backend', 'test', '--output', 'json'],
          {
            env: { HOME: home },
            encoding: 'utf8',
          },
        ),
      );
    const message = messageOf(run('keys', 'add', 'user', '--algo', 'secp256k1').address);
    const { signature, pubKey } = run('sign-arbitrary', 'user', message);
    const verdict = await (await connect()).data('siwbb_verify', {
      message,
      signature,
      publicKey: pubKey,
      ...expected,
    });
    expect(verdict.verified).toBe(true);
  });
});
