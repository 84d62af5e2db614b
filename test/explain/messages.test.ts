import { describe, expect, it } from 'vitest';
import { BadgesmithError } from '../../src/core/errors.js';
import { backingAddress, mintEscrowAddress } from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { TYPE_URLS } from '../../src/core/protocol/messages.js';
import { connect } from '../support/client.js';
import { runVerb } from '../support/executable.js';
import { hasShared, sharedLines } from '../support/shared.js';
import {
  BUYER,
  creation,
  fixed,
  LOCKED,
  MANAGER,
  MAX,
  message,
  mint,
  range,
  rule,
  SCOPE,
  SELLER,
  tokens,
  usdc,
} from './drafting.js';

const send = (toAddress: string) => ({
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress: BUYER, toAddress, amount: usdc(2.5) },
});
const sale = mint('sale', {
  ...fixed({ allowAmountScaling: true, maxScalingMultiplier: MAX }),
  coinTransfers: [{ to: SELLER, coins: usdc(4) }],
});
const purchase = (collectionId: string) =>
  message('TransferTokens', {
    creator: BUYER,
    collectionId,
    transfers: [
      {
        from: 'Mint',
        toAddresses: [BUYER],
        balances: tokens(3),
        prioritizedApprovals: [{ approvalId: 'sale', approvalLevel: 'collection' }],
      },
    ],
  });

async function summaries(...messages: object[]) {
  const { data } = await connect();
  return (await data('explain', { input: { messages } })).messages.map(({ summary }) => summary) as string[];
}

describe('every message type', () => {
  it.each(TYPE_URLS)('%s has a summary, even with no field set', async (typeUrl) => {
    const { data } = await connect();
    const { kind, messages, fullText } = await data('explain', { input: { typeUrl, value: {} } });
    expect({ kind, messages }).toEqual({
      kind: 'msg',
      messages: [{ typeUrl, summary: expect.stringMatching(/\w+ \w+.*\.$/) }],
    });
    expect(fullText).not.toMatch(/undefined|\[object/);
  });

  it.skipIf(!hasShared)('is explained with every field set', async () => {
    const { data } = await connect();
    for (const { typeUrl, value } of sharedLines('vectors/protobuf.jsonl')) {
      expect((await data('explain', { input: { typeUrl, value } })).fullText).not.toMatch(/undefined|\[object|NaN/);
    }
  });

  it.each([
    [send(SELLER), `${BUYER} sends 2.5 USDC to ${SELLER}.`],
    [send(backingAddress(USDC.denom)), 'the coins are lost for good'],
    [
      message('SetManager', { collectionId: '7', manager: SELLER }),
      `updates collection 7: it makes ${SELLER} the manager`,
    ],
    [
      message('SetIsArchived', { collectionId: '7', isArchived: true, canArchiveCollection: [LOCKED] }),
      'freezes every transfer and gives up for good the power to freeze or unfreeze',
    ],
    [message('DeleteCollection', { collectionId: '7' }), 'deletes collection 7 and every balance in it'],
    [message('CastVote', { collectionId: '7', proposalId: 'p', yesWeight: '40' }), 'votes 40% yes on the proposal "p"'],
    [message('UpdateDynamicStore', { storeId: '3' }), 'updates dynamic store 3 and switches it off'],
    [
      message('UpdateUserApprovals', { collectionId: '7', updateOutgoingApprovals: true }),
      'removes all its outgoing rules',
    ],
    [
      message('SetOutgoingApproval', { collectionId: '7', approval: { ...SCOPE, approvalId: 'a', toListId: 'All' } }),
      `Anyone can move all tokens from ${MANAGER} to anyone (no limit)`,
    ],
    [purchase('0'), 'the newest collection on the whole chain'],
    [purchase('7'), 'not found on the sandbox network'],
  ])('says what case %# does', async (msg, expected) => {
    expect((await summaries(msg))[0]).toContain(expected);
  });
});

describe('a transaction', () => {
  it('prices a transfer by the collection that an earlier message creates', async () => {
    const [, transfer] = await summaries(creation([sale]), purchase('0'));
    expect(transfer).toBe(
      `In the new collection: ${BUYER} mints 3 tokens for itself. ${BUYER} pays 12 USDC to ${SELLER}.`,
    );
  });

  it('knows the members of a list that an earlier message stores', async () => {
    const lists = message('CreateAddressLists', {
      addressLists: [{ listId: 'team', addresses: [SELLER], whitelist: true }],
    });
    const [, created] = await summaries(lists, creation([mint('m', {}, { initiatedByListId: 'team' })]));
    expect(created).toContain(`${SELLER} (the stored list "team") can mint`);
  });

  it('compares an update with the live collection, and ignores fields whose flag is off', async () => {
    const { data } = await connect();
    const { address } = await data('sandbox', { action: 'status' });
    const draft = creation([rule('keep'), rule('drop'), rule('edit')], {
      creator: address,
      manager: address,
      invariants: { noForcefulPostMintTransfers: true },
    });
    const { findings } = await data('check', { input: draft });
    const acknowledge = findings.filter(({ severity }) => severity === 'critical').map(({ code }) => code);
    const { collectionId } = await data('deploy', { input: draft, acknowledge });
    const collectionApprovals = [rule('keep'), rule('edit', {}, { tokenIds: range(1) }), mint('new')];
    const input = message('UpdateCollection', {
      creator: address,
      collectionId,
      updateCollectionApprovals: true,
      collectionApprovals,
      manager: SELLER,
    });
    const [{ summary }] = (await data('explain', { input })).messages;
    expect(summary).toContain('adds the rule "new", changes the rule "edit" and removes the rule "drop".');
    expect(summary).toContain('Anyone can mint tokens for anyone (free; no limit).');
    expect(summary).not.toContain(SELLER);
  });

  it('is explained when the node cannot be reached, with a warning', async () => {
    const chain = () => Promise.reject(new BadgesmithError('node_unreachable', 'No answer.'));
    const { call } = await connect({ BADGESMITH_NETWORK: 'local' }, { chain });
    const { data, warnings } = await call('explain', { input: purchase('7') });
    expect(data.fullText).toContain('mints 3 of token 1');
    expect(warnings).toMatchObject([{ code: 'network_not_read' }]);
  });
});

describe('an address or a coin', () => {
  const [hex, address] = ['0x000000000000000000000000000000000000dEaD', 'bb1qqqqqqqqqqqqqqqqqqqqqqqqqqqqph4dCHECK'];

  it('converts both ways', async () => {
    const { data } = await connect();
    const converted = await data('explain', { input: hex.toLowerCase() });
    expect(converted).toMatchObject({ kind: 'address', hexAddress: hex, address: expect.stringMatching(/^bb1q+ph4d/) });
    expect(await data('explain', { input: ` ${converted.address.toUpperCase()}` })).toEqual(converted);
  });

  it('names derived addresses', async () => {
    const { data } = await connect();
    const backing = 'bb1xx5h3l85tnxgj07vef2cjtqzpg2qc9jt52z2q0lptjasajez3cgs5hklra';
    expect(await data('explain', { input: 'usdc' })).toMatchObject({
      kind: 'coin',
      decimals: 6,
      backingAddress: backing,
    });
    expect((await data('explain', { input: backing })).role).toContain('backing address of USDC');
    expect((await data('explain', { input: mintEscrowAddress(81n) })).role).toBe('the mint escrow of collection 81');
    expect((await data('explain', { input: 'badges:49:chaosnet' })).wrapperAddress).toBe(
      'bb1uvgwjyaddscsj243wx92uskus3rh4f999wmry338suf6xszn7zpshcxyzp',
    );
  });

  it('refuses a mistyped address, and does not repeat a private key', async () => {
    const { error } = await connect();
    expect((await error('explain', { input: address })).message).toContain('checksum');
    const key = `0x${'ab'.repeat(32)}`;
    expect(JSON.stringify(await error('explain', { input: key }))).not.toContain('abab');
  });
});

describe('the verb', () => {
  it('prints the envelope on stdout and the prose on stderr', async () => {
    const { code, envelope, stderr } = await runVerb(['explain', '-'], {
      stdin: JSON.stringify({ messages: [send(SELLER)] }),
    });
    expect(code).toBe(0);
    expect(envelope.data).toMatchObject({ kind: 'tx', messages: [{ typeUrl: '/cosmos.bank.v1beta1.MsgSend' }] });
    expect(stderr).toBe(`${envelope.data.fullText}\n`);
  });
});
