import { describe, expect, test } from 'vitest';
import { advanceSandbox, fundSandbox, useSandboxAccount } from '../../src/core/chain/sandbox/controls.js';
import { MINT } from '../../src/core/protocol/addresses.js';
import { balanceOf } from '../../src/core/protocol/balances.js';
import { createMessage, type Msg } from '../../src/core/protocol/messages.js';
import { MAX_UINT64, span } from '../../src/core/protocol/ranges.js';
import { HOUR } from '../../src/core/protocol/time.js';
import { keyFromHex } from '../../src/core/signing/keys.js';
import { rehearse, sendOnce } from '../../src/core/signing/outbox.js';
import { someAddress, testServices } from '../support/client.js';
import { type Actor, actorOf, BACKING, badge, EVERYTHING, orderOf, prioritized, sandboxActor, usdc } from './orders.js';

const [friend, stranger] = [someAddress(1), someAddress(2)];
const CAPS = { BADGESMITH_SPEND_LIMIT: '50 USDC/tx, 120 USDC/day' };

/** One account twice: `free` sets the scene with no guard, and `agent` is held to the settings. */
async function guarded(settings: Record<string, string> = CAPS) {
  const free = await sandboxActor();
  const { store, now } = free.services;
  const agent = await actorOf(testServices(settings, { store, now }));
  /** Whether the guard lets it through, a day after whatever set the scene. */
  const verdict = async (...messages: Msg[]) => {
    await advanceSandbox(free.context(), 25n * HOUR);
    return agent.send(...messages).then(
      ({ status }) => status,
      ({ code }) => code,
    );
  };
  return { free, agent, verdict };
}

const mintApproval = (approvalCriteria = {}, more = {}) => ({
  ...EVERYTHING,
  approvalId: 'mint',
  fromListId: MINT,
  toListId: 'All',
  approvalCriteria: { overridesFromOutgoingApprovals: true, ...approvalCriteria },
  ...more,
});
/** The chain demands a count on an approval that pays from its approver. */
const maxNumTransfers = { overallMaxNumTransfers: 9n, amountTrackerId: 'count' };
const TRANSFERABLE = { ...EVERYTHING, approvalId: 'move', fromListId: '!Mint', toListId: 'All' };

/** A vault with no limit whose tokens change hands, like those of the official CLI. */
function openVault(actor: Actor, { rate = 1n, exit = {}, ...fields } = {}) {
  const approvalCriteria = { mustPrioritize: true, allowBackedMinting: true };
  return actor.deploy({
    invariants: { cosmosCoinBackedPath: { conversion: { sideA: { ...usdc(0), amount: rate }, sideB: balanceOf(1n) } } },
    collectionApprovals: [
      { ...EVERYTHING, approvalId: 'vault-deposit', fromListId: BACKING, toListId: `!${BACKING}`, approvalCriteria },
      {
        ...EVERYTHING,
        approvalId: 'vault-withdraw-agent',
        fromListId: `!Mint:${BACKING}`,
        toListId: BACKING,
        approvalCriteria,
        ...exit,
      },
      TRANSFERABLE,
    ],
    ...fields,
  });
}

describe('caps', () => {
  test('hold to the base unit, for a transaction and for any 24 hours', async () => {
    const { agent } = await guarded();
    const pay = (whole: number) => agent.send(agent.pay(friend, usdc(whole)));
    await expect(pay(50.000001)).rejects.toMatchObject({
      code: 'over_spend_limit',
      message: `The transaction spends 50.000001 USDC, and the operator's limit is 50 USDC a transaction. It pays 50.000001 USDC to ${friend}.`,
    });
    for (const whole of [50, 50]) await pay(whole);
    await advanceSandbox(agent.context(), 23n * HOUR);
    await expect(pay(20.000001)).rejects.toThrow('120 USDC a day, of which 20 USDC is left');
    await pay(20);
    await advanceSandbox(agent.context(), HOUR);
    for (const whole of [50, 50]) await pay(whole);
    await expect(pay(1)).rejects.toThrow('0 USDC is left');
    expect(await agent.held(friend)).toBe(usdc(220).amount);
  });

  test('add up the messages of one transaction, and parallel calls', async () => {
    const { agent, verdict } = await guarded();
    expect(await verdict(agent.pay(friend, usdc(30)), agent.pay(stranger, usdc(30)))).toBe('over_spend_limit');
    await Promise.allSettled(Array.from({ length: 10 }, () => agent.send(agent.pay(friend, usdc(25)))));
    expect(await agent.held(friend)).toBe(usdc(100).amount);
  });

  test('count what was spent before they were set', async () => {
    const { free, agent } = await guarded();
    await free.send(free.pay(friend, usdc(119)));
    await expect(agent.send(agent.pay(friend, usdc(2)))).rejects.toThrow('1 USDC is left');
  });

  test('forbid a coin that has none', async () => {
    const { agent } = await guarded();
    await expect(agent.send(agent.pay(friend, badge(1)))).rejects.toMatchObject({
      code: 'no_spend_limit',
      hint: expect.stringContaining('"10 BADGE/day"'),
    });
  });

  test('apply to a dry run, which uses up nothing', async () => {
    const { agent } = await guarded();
    await expect(rehearse(agent.context(), [agent.pay(friend, usdc(51))])).rejects.toMatchObject({
      code: 'over_spend_limit',
    });
    for (let run = 0; run < 4; run++) await rehearse(agent.context(), [agent.pay(friend, usdc(50))]);
    expect((await agent.send(agent.pay(friend, usdc(50)))).status).toBe('confirmed');
  });

  test("do not bind a burner's key", async () => {
    const { agent } = await guarded();
    const key = keyFromHex('22'.repeat(32));
    await fundSandbox(agent.context(), key.address, usdc(500));
    const sweep = createMessage('Send', { fromAddress: key.address, toAddress: friend, amount: [usdc(500)] });
    expect((await sendOnce(agent.context(), orderOf('sweep', [sweep], { key }))).status).toBe('confirmed');
  });

  test('fail closed when the tally is damaged', async () => {
    const { agent, verdict } = await guarded();
    await agent.send(agent.pay(friend, usdc(50)));
    await agent.services.store.write(
      `outbox/${(await agent.chain.identity()).scope}`,
      agent.address,
      '{"format":1,"id"',
    );
    expect(await verdict(agent.pay(friend, usdc(1)))).toBe('corrupt_record');
  });
});

describe('vaults', () => {
  test('a deposit that stays your own is free; a withdrawal counts, and once if it is paid on', async () => {
    const { agent, verdict } = await guarded();
    const id = await agent.deployVault({ dailyWithdrawLimit: '1000' });
    expect(await verdict(agent.deposit(id, 500))).toBe('confirmed');
    expect(await verdict(agent.withdraw(id, 51))).toBe('over_spend_limit');
    expect(await verdict(agent.withdraw(id, 50), agent.pay(friend, usdc(50)))).toBe('confirmed');
    expect(await verdict(agent.withdraw(id, 1), agent.pay(friend, usdc(51)))).toBe('over_spend_limit');
  });

  test.each([
    ['for someone else', (free) => free.deployVault({ agent: stranger }), stranger],
    ['that an owner can take', (free) => free.deployVault({ owner: stranger })],
    ['whose rules another manager can change', (free) => openVault(free, { manager: stranger })],
    ['that only someone else can withdraw', (free) => openVault(free, { exit: { initiatedByListId: stranger } })],
    [
      "under a default approval of the holder's tokens",
      (free) =>
        openVault(free, {
          defaultBalances: {
            autoApproveAllIncomingTransfers: true,
            outgoingApprovals: [{ ...EVERYTHING, approvalId: 'door', toListId: 'All' }],
          },
        }),
    ],
  ] as [string, (free: Actor) => Promise<bigint>, string?][])('a deposit %s is spending', async (_name, deploy, to) => {
    const { free, agent, verdict } = await guarded();
    const id = await deploy(free);
    expect(await verdict(agent.deposit(id, 51, to))).toBe('over_spend_limit');
    expect(await verdict(agent.deposit(id, 50, to))).toBe('confirmed');
  });

  test('backed tokens that are given away count at what they are worth', async () => {
    const { free, agent, verdict } = await guarded();
    const id = await openVault(free, { rate: usdc(10).amount });
    await free.send(free.transfer(id, BACKING, free.address, 20n, prioritized('vault-deposit')));
    expect(await verdict(agent.transfer(id, agent.address, stranger, 6n))).toBe('over_spend_limit');
    expect(await verdict(agent.transfer(id, agent.address, stranger, 5n))).toBe('confirmed');
  });

  test("so do another holder's, which the account may move", async () => {
    const { free, agent, verdict } = await guarded();
    const collectionId = await openVault(free);
    await useSandboxAccount(free.context(), 'owner');
    const owner = await actorOf(free.services);
    await fundSandbox(free.context(), owner.address, usdc(100));
    const approval = { ...EVERYTHING, approvalId: 'agent', toListId: 'All', initiatedByListId: agent.address };
    await owner.send(
      owner.deposit(collectionId, 100),
      createMessage('SetOutgoingApproval', { creator: owner.address, collectionId, approval }),
    );
    await useSandboxAccount(free.context(), 'default');
    expect(await verdict(agent.transfer(collectionId, owner.address, stranger, usdc(51).amount))).toBe(
      'over_spend_limit',
    );
  });
});

describe('the ways round a bank send', () => {
  test('funding an escrow counts', async () => {
    const { agent, verdict } = await guarded();
    expect(await verdict(agent.create({ mintEscrowCoinsToTransfer: [usdc(51)] }))).toBe('over_spend_limit');
    expect(await verdict(agent.create({ mintEscrowCoinsToTransfer: [usdc(50)] }))).toBe('confirmed');
  });

  test("an approval's coin transfer counts, with its protocol fee", async () => {
    const { free, agent } = await guarded();
    const id = await free.deploy({
      collectionApprovals: [mintApproval({ coinTransfers: [{ to: stranger, coins: [usdc(50)] }] })],
    });
    await expect(agent.send(agent.transfer(id, MINT, agent.address, 1n, prioritized('mint')))).rejects.toThrow(
      'The transaction spends 50.05 USDC',
    );
  });

  test('paying someone from an escrow counts', async () => {
    const { free, agent, verdict } = await guarded();
    const coinTransfers = [{ to: stranger, coins: [usdc(60)], overrideFromWithApproverAddress: true }];
    const id = await free.deploy({
      collectionApprovals: [mintApproval({ coinTransfers, maxNumTransfers })],
      mintEscrowCoinsToTransfer: [usdc(600)],
    });
    expect(await verdict(agent.transfer(id, MINT, agent.address, 1n, prioritized('mint')))).toBe('over_spend_limit');
  });

  test.each([
    ['that opens a moment later', { approvalId: 'toll' }],
    ['that does not exist yet', { approvalId: 'later' }],
    ['at a version that does not exist yet', { approvalId: 'mint', version: 1n }],
  ])('naming an approval %s is refused, though the rehearsal is free', async (_name, named) => {
    const { free, agent, verdict } = await guarded();
    const toll = mintApproval(
      { coinTransfers: [{ to: stranger, coins: [usdc(900)] }] },
      { approvalId: 'toll', transferTimes: span(MAX_UINT64 - 1n) },
    );
    const id = await free.deploy({ collectionApprovals: [toll, mintApproval()] });
    const prioritizedApprovals = [{ ...named, approvalLevel: 'collection' }];
    expect(await verdict(agent.transfer(id, MINT, agent.address, 1n, { prioritizedApprovals }))).toBe(
      'unbounded_spending',
    );
    expect(await verdict(agent.transfer(id, MINT, agent.address, 1n, prioritized('mint')))).toBe('confirmed');
  });

  test('tokens with no backing need a cap of their own, and minting them needs none', async () => {
    for (const [limit, expected] of [
      ['50 USDC/tx', 'no_spend_limit'],
      ['2 tokens:1/day', 'over_spend_limit'],
      ['3 tokens:1/day', 'confirmed'],
    ]) {
      const { agent, verdict } = await guarded({ BADGESMITH_SPEND_LIMIT: limit! });
      const id = await agent.deploy({ collectionApprovals: [mintApproval(), TRANSFERABLE] });
      await agent.send(agent.transfer(id, MINT, agent.address, 9n), agent.transfer(id, MINT, stranger, 9n));
      expect(await verdict(agent.transfer(id, agent.address, stranger, 3n))).toBe(expected);
    }
  });

  test("an approval that releases the account's tokens or charges its coins is refused; a harmless one is not", async () => {
    const { free, agent, verdict } = await guarded();
    const inVault = { creator: agent.address, collectionId: await openVault(free) };
    const outgoing = (more = {}) =>
      createMessage('SetOutgoingApproval', {
        ...inVault,
        approval: { ...EVERYTHING, approvalId: 'out', toListId: 'All', ...more },
      });
    const incoming = (approvalCriteria = {}) =>
      createMessage('UpdateUserApprovals', {
        ...inVault,
        updateIncomingApprovals: true,
        incomingApprovals: [{ ...EVERYTHING, approvalId: 'in', fromListId: 'All', approvalCriteria }],
      });
    const coinTransfers = [{ to: stranger, coins: [usdc(1)], overrideFromWithApproverAddress: true }];
    expect(await verdict(outgoing())).toBe('unbounded_spending');
    expect(await verdict(incoming({ coinTransfers, maxNumTransfers }))).toBe('unbounded_spending');
    expect(await verdict(incoming(), outgoing({ initiatedByListId: agent.address }))).toBe('confirmed');
    expect(await verdict(createMessage('DeleteOutgoingApproval', { ...inVault, approvalId: 'out' }))).toBe('confirmed');
  });

  test('a manager cannot rewrite or hand over a collection that holds coins, but can one that holds none', async () => {
    const { free, agent, verdict } = await guarded();
    const manager = agent.address;
    const changes = (collectionId: bigint) => [
      createMessage('SetManager', { creator: manager, collectionId, manager: stranger }),
      createMessage('SetCollectionApprovals', {
        creator: manager,
        collectionId,
        collectionApprovals: [mintApproval()],
      }),
    ];
    for (const change of changes(await free.deploy({ manager, mintEscrowCoinsToTransfer: [usdc(500)] }))) {
      expect(await verdict(change)).toBe('unbounded_spending');
    }
    expect(await verdict(...changes(await free.deploy({ manager })).toReversed())).toBe('confirmed');
  });
});

test('the sandbox does not guess at what only a node can decide', async () => {
  const { free, agent, verdict } = await guarded({});
  const id = await free.deploy({
    collectionApprovals: [mintApproval({ recipientChecks: { mustNotBeEvmContract: true } })],
  });
  expect(await verdict(agent.transfer(id, MINT, friend, 1n))).toBe('undecidable');
});

describe('allowed payees', () => {
  test('are the only ones paid, by any route, with or without a cap', async () => {
    const { free, agent, verdict } = await guarded({ BADGESMITH_PAYEES: friend });
    const [id, owned] = [await openVault(free), await free.deployVault({ owner: stranger })];
    expect(await verdict(agent.deposit(id, 100), agent.withdraw(id, 10), agent.pay(friend, usdc(10)))).toBe(
      'confirmed',
    );
    await expect(agent.send(agent.pay(stranger, usdc(1)))).rejects.toThrow(
      `The transaction pays 1 USDC to ${stranger}, and that is not among`,
    );
    for (const message of [
      agent.deposit(id, 1, stranger),
      agent.deposit(owned, 1),
      agent.transfer(id, agent.address, stranger, 1n),
      agent.create({ mintEscrowCoinsToTransfer: [usdc(1)] }),
    ]) {
      expect(await verdict(message)).toBe('payee_not_allowed');
    }
  });
});
