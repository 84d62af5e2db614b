/** What every `Chain` must do. It runs against the sandbox here, and against a real node in test/node. */
import { expect, test } from 'vitest';
import { StateCopy } from '../../src/core/chain/state-copy.js';
import { executeTransaction } from '../../src/core/ledger/execute.js';
import { MINT } from '../../src/core/protocol/addresses.js';
import { USDC } from '../../src/core/protocol/coins.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import { createMessage, type Msg } from '../../src/core/protocol/messages.js';
import { configuredKey } from '../../src/core/signing/configured-key.js';
import { feeFor } from '../../src/core/signing/fees.js';
import { recentSends, rehearse, sendOnce } from '../../src/core/signing/outbox.js';
import { decodeTransaction, signTransaction, transactionHash } from '../../src/core/signing/transaction.js';
import { type Actor, BACKING, EVERYTHING, orderOf, prioritized, usdc } from '../signing/orders.js';
import { someAddress } from '../support/client.js';

const GAS = 2_000_000n;
const BLOCK_TIMES = { tracker: 'lastUpdatedAt', quorumTime: 'value', vote: 'votedAt' };

/** Signs with no rehearsal, as other software would. */
export async function signRaw(actor: Actor, messages: Msg[], changes = {}) {
  const { chainId } = await actor.chain.identity();
  const { accountNumber, sequence } = (await actor.chain.signerState(actor.address))!;
  const plan = { messages, sequence, gas: GAS, fee: feeFor(GAS, await actor.chain.feeRules()), ...changes };
  return signTransaction(plan, await configuredKey(actor.services), {
    chainId: plan.chainId ?? chainId,
    accountNumber,
  });
}

export async function receiptOf({ chain }: Actor, bytes: Uint8Array) {
  await expect.poll(() => chain.receipt(transactionHash(bytes)), { timeout: 30_000 }).toBeDefined();
  return (await chain.receipt(transactionHash(bytes)))!;
}

/** Sends, then holds each row that the ledger said it would write to what the chain now has. Gives their tables. */
async function sendAndCompare(actor: Actor, ...messages: Msg[]) {
  const { result } = await rehearse(actor.context(), messages);
  expect(await actor.send(...messages)).toMatchObject({ status: 'confirmed' });
  // Bank rows also move with gas, and times are those of the block.
  const writes = result.writes.filter(({ table }) => table !== 'coins');
  for (const { table, key, value } of writes) {
    const timed = table in BLOCK_TIMES && { [BLOCK_TIMES[table]]: expect.any(BigInt) };
    expect(await actor.chain.read(table, key), `${table} ${key}`).toEqual(value && { ...value, ...timed });
  }
  return writes.map(({ table }) => table);
}

export function chainContract(newActor: () => Promise<Actor>) {
  const payee = someAddress(7);

  test('a vault is made, filled and spent from, up to its limit', async () => {
    const agent = await newActor();
    const id = await agent.deployVault({ dailyWithdrawLimit: '100' });
    const [before, paid] = [await agent.held(agent.address), await agent.held(payee)];
    await agent.send(agent.deposit(id, 500));
    await agent.send(agent.withdraw(id, 60), agent.pay(payee, usdc(60)));
    await expect(agent.send(agent.withdraw(id, 60))).rejects.toMatchObject({
      code: 'refused',
      message: expect.stringMatching(/100 USDC a day.*40/),
    });
    expect(await agent.held(agent.address)).toBe(before - usdc(500).amount);
    expect(await agent.held(payee)).toBe(paid + usdc(60).amount);
    expect((await recentSends(agent.context(), agent.address)).map(({ status }) => status)).toEqual(
      Array(3).fill('confirmed'),
    );
  });

  test('every table reads back as the ledger wrote it', async () => {
    const actor = await newActor();
    const { address: creator, chain } = actor;
    const storeId = (await chain.read('nextId', ['dynamicStore']))?.value ?? 1n;
    const collectionId = (await chain.read('nextId', ['collection']))?.value ?? 1n;
    const code = 'a claim code';
    const approvalCriteria = {
      overridesFromOutgoingApprovals: true,
      approvalAmounts: { perToAddressApprovalAmount: 9n, amountTrackerId: 'each' },
      dynamicStoreChallenges: [{ storeId }],
      merkleChallenges: [
        {
          root: sha256(sha256(code), sha256('x')).toString('hex'),
          expectedProofLength: 1n,
          maxUsesPerLeaf: 1n,
          challengeTrackerId: 'codes',
        },
      ],
      votingChallenges: [
        { proposalId: 'open', quorumThreshold: 100n, delayAfterQuorum: 1n, voters: [{ address: creator, weight: 1n }] },
      ],
    };
    const mint = { ...EVERYTHING, approvalId: 'mint', fromListId: MINT, toListId: 'friends', approvalCriteria };
    const proof = { leaf: code, aunts: [{ aunt: sha256('x').toString('hex'), onRight: true }] };
    const steps = [
      createMessage('CreateAddressLists', {
        creator,
        addressLists: [{ listId: 'friends', addresses: [payee], whitelist: true }],
      }),
      createMessage('CreateDynamicStore', { creator }),
      createMessage('SetDynamicStoreValue', { creator, storeId, address: creator, value: true }),
      actor.create({ collectionApprovals: [mint] }),
      createMessage('CastVote', {
        creator,
        collectionId,
        approvalLevel: 'collection',
        approvalId: 'mint',
        proposalId: 'open',
        yesWeight: 100n,
      }),
      createMessage('SetIncomingApproval', {
        creator,
        collectionId,
        approval: { ...EVERYTHING, approvalId: 'in', fromListId: 'All' },
      }),
      actor.transfer(collectionId, MINT, payee, 3n, { ...prioritized('mint'), merkleProofs: [proof] }),
    ];
    const tables = new Set<string>();
    for (const step of steps) for (const table of await sendAndCompare(actor, step)) tables.add(table);
    expect([...tables]).toEqual(
      expect.arrayContaining([
        ...['addressList', 'approvalVersion', 'collection', 'dynamicStore', 'dynamicStoreValue', 'holder', 'leafUses'],
        ...['nextId', 'quorumTime', 'supply', 'tracker', 'vote'],
      ]),
    );
  });

  test('a vault reads back as the ledger wrote it, with its reserved backing address', async () => {
    const agent = await newActor();
    const id = await agent.deployVault({ dailyWithdrawLimit: '100', maxWithdrawals: '3' });
    await sendAndCompare(agent, agent.deposit(id, 50));
    expect(await sendAndCompare(agent, agent.withdraw(id, 20))).toEqual(
      expect.arrayContaining(['holder', 'tracker', 'supply']),
    );
    expect(await agent.chain.read('reservedAddress', [BACKING])).toEqual({ value: true });
  });

  test('what was never written reads as absent', async () => {
    const { chain } = await newActor();
    const [nobody, approval] = [someAddress(201), ['999', '', 'collection', 'a'] as const];
    const rows = await Promise.all([
      chain.read('coins', [nobody]),
      chain.read('collection', ['999']),
      chain.read('collection', ['0']),
      chain.read('collection', [`${2n ** 64n + 1n}`]),
      chain.read('holder', ['999', nobody]),
      chain.read('supply', ['999']),
      chain.read('approvalVersion', [...approval]),
      chain.read('tracker', ['999', '', 'a', 't', 'collection', 'overall', '']),
      chain.read('leafUses', [...approval, 'c', '0']),
      chain.read('voucherUses', [...approval, 'c', 'nonce']),
      chain.read('vote', [...approval, 'p', nobody]),
      chain.read('quorumTime', [...approval, 'p']),
      chain.read('addressList', ['nosuchlist']),
      chain.read('dynamicStore', ['999']),
      chain.read('dynamicStoreValue', ['999', nobody]),
      chain.read('reservedAddress', [nobody]),
    ]);
    expect(rows).toEqual(rows.map(() => undefined));
    expect(await chain.receipt('AB'.repeat(32))).toBeUndefined();
  });

  test('a copy of the state answers what happens tomorrow, and changes nothing', async () => {
    const agent = await newActor();
    const id = await agent.deployVault({ dailyWithdrawLimit: '100' });
    await agent.send(agent.deposit(id, 500), agent.withdraw(id, 100));
    const [{ chainId }, now] = [await agent.chain.identity(), await agent.chain.now()];
    const at = (time: bigint) =>
      new StateCopy(agent.chain).run((state) => executeTransaction(state, { time, chainId }, [agent.withdraw(id, 1)]));
    expect((await at(now + 86_400_000n)).outcome).toBe('success');
    expect((await at(now)).outcome).toBe('failure');
  });

  test('a receipt names the new collection and store, and holds the signed bytes', async () => {
    const actor = await newActor();
    const sent = await actor.send(createMessage('CreateDynamicStore', { creator: actor.address }), actor.create());
    const receipt = (await actor.chain.receipt(sent.txHash))!;
    expect(receipt).toMatchObject({ collectionId: sent.collectionId, storeId: sent.storeId });
    expect((await actor.chain.read('collection', [sent.collectionId!]))?.createdBy).toBe(actor.address);
    expect((await actor.chain.read('dynamicStore', [sent.storeId!]))?.createdBy).toBe(actor.address);
    expect(decodeTransaction(receipt.bytes).timeoutHeight).toBeGreaterThan(receipt.height);
  });

  test('the same bytes sent again are no error, and happen once', async () => {
    const actor = await newActor();
    const to = someAddress(8);
    const [before, bytes] = [await actor.held(to), await signRaw(actor, [actor.pay(to, usdc(1))])];
    expect(await actor.chain.broadcast(bytes)).toBeUndefined();
    expect(await actor.chain.broadcast(bytes)).toBeUndefined();
    await receiptOf(actor, bytes);
    expect(await actor.chain.broadcast(bytes)).toBeUndefined();
    expect(await actor.held(to)).toBe(before + usdc(1).amount);
  });

  test.each([
    ['another chain id', { chainId: 'bitbadges-2' }, 4],
    ['a later sequence', { sequence: 99n }, 32],
    ['a past timeout height', { timeoutHeight: 1n }, 30],
  ])('a transaction with %s is turned away', async (_name, changes, code) => {
    const actor = await newActor();
    await actor.send(actor.pay(payee, usdc(1)));
    const bytes = await signRaw(actor, [actor.pay(payee, usdc(1))], changes);
    expect(await actor.chain.broadcast(bytes)).toMatchObject({ codespace: 'sdk', code });
  });

  test('a refused message fails in its block with the code of the chain, and uses the sequence', async () => {
    const agent = await newActor();
    const id = await agent.deployVault({ dailyWithdrawLimit: '1' });
    const bytes = await signRaw(agent, [agent.deposit(id, 5), agent.withdraw(id, 5)]);
    await agent.chain.broadcast(bytes);
    expect((await receiptOf(agent, bytes)).error).toMatchObject({ codespace: 'tokenization', code: 71 });
    expect((await agent.chain.signerState(agent.address))?.sequence).toBe(2n);
    expect(await agent.chain.read('holder', [`${id}`, agent.address])).toBeUndefined();
  });

  test('an unsent transaction is open, then dead once its sequence is taken or its time is up', async () => {
    const actor = await newActor();
    const height = await actor.chain.height();
    const trail = {
      txHash: 'CD'.repeat(32),
      address: actor.address,
      sequence: 0n,
      signedAtHeight: height,
      timeoutHeight: height + 500n,
    };
    expect(await actor.chain.trace(trail)).toBe('open');
    const { txHash } = await actor.send(actor.pay(payee, usdc(1)));
    expect(await actor.chain.trace(trail)).toBe('dead');
    expect(await actor.chain.trace({ ...trail, txHash })).toMatchObject({ txHash });
    expect(await actor.chain.trace({ ...trail, sequence: 1n })).toBe('open');
    expect(await actor.chain.trace({ ...trail, sequence: 1n, timeoutHeight: height + 1n })).toBe('dead');
  });

  test('pitfall 21: parallel sends from one account all land, and a repeated key pays once', async () => {
    const actor = await newActor();
    const to = someAddress(9);
    const before = await actor.held(to, USDC.denom);
    const sends = await Promise.all(
      ['a', 'b', 'c', 'a', 'b', 'd'].map((key) => sendOnce(actor.context(), orderOf(key, [actor.pay(to, usdc(1))]))),
    );
    expect(sends.map(({ status }) => status)).toEqual(Array(6).fill('confirmed'));
    expect(new Set(sends.map(({ txHash }) => txHash)).size).toBe(4);
    expect(await actor.held(to)).toBe(before + usdc(4).amount);
  });
}
