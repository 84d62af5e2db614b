import { describe, expect, it } from 'vitest';
import {
  approval,
  badge,
  buyer,
  create,
  holder,
  manager,
  message,
  mint,
  minting,
  tokens,
  transfer,
  World,
} from './world.js';

const contractAddress = `0x${'ab'.repeat(20)}`;
const queries = (count = 1, gasLimit = 0n) => ({
  evmQueryChallenges: Array(count).fill({ contractAddress, calldata: '70a08231$initiator', gasLimit }),
});
const noContracts = { recipientChecks: { mustNotBeEvmContract: true } };
const gated = (...collectionApprovals) => new World(create({ collectionApprovals }));

/** As a node would hold it. */
function accepted(creation) {
  const world = new World();
  world.state.apply((world.run(creation) as any).writesIfAccepted);
  return world;
}

describe('the outcome is unknown', () => {
  it('when it rests on whether an address is a contract or a pool', () => {
    expect(gated(minting(noContracts)).run(mint(holder))).toMatchObject({
      outcome: 'unknown',
      reason: `It depends on whether ${holder} is an EVM contract, which only a node can tell.`,
    });
    expect(gated(minting({ initiatorChecks: { mustBeLiquidityPool: true } })).run(mint(holder))).toMatchObject({
      reason: expect.stringContaining('is a liquidity pool'),
    });
  });

  it('for a creation with an EVM query, whose target must hold code', () => {
    expect(new World().run(create({ invariants: queries() }))).toMatchObject({
      outcome: 'unknown',
      reason: expect.stringContaining(contractAddress),
    });
  });

  it('for a transfer under a query, in an approval or an invariant', () => {
    for (const fields of [{ collectionApprovals: [minting(queries())] }, { invariants: queries() }]) {
      expect(accepted(create(fields)).run(mint(holder))).toMatchObject({
        outcome: 'unknown',
        reason: expect.stringContaining('EVM query'),
      });
    }
  });

  it('when either answer succeeds, but by different approvals', () => {
    expect(gated(minting(noContracts), minting({}, { approvalId: 'other' })).run(mint(holder)).outcome).toBe('unknown');
  });
});

describe('the outcome is known all the same', () => {
  it('when an earlier approval takes the whole transfer', () => {
    expect(gated(minting({}, { approvalId: 'first' }), minting(noContracts)).run(mint(holder)).outcome).toBe('success');
  });

  it('when the approval would fail anyway, and another takes the transfer', () => {
    const unpaid = minting({ ...noContracts, coinTransfers: [{ to: manager, coins: [badge(1)] }] });
    expect(
      gated(unpaid, minting({}, { approvalId: 'free' })).run(mint(holder, tokens(1), { via: 'mint' })).outcome,
    ).toBe('success');
  });

  it('when the transfer fails either way', () => {
    expect(gated(approval('move', noContracts)).refusal(transfer(holder, buyer, tokens(1))).code).toBe(1525);
    expect(
      gated(minting({ recipientChecks: { mustBeEvmContract: true, mustNotBeEvmContract: true } })).refusal(mint(holder))
        .code,
    ).toBe(71);
  });

  it('when Mint is checked, which fails every check', () => {
    expect(gated(minting({ senderChecks: { mustNotBeEvmContract: true } })).refusal(mint(holder)).code).toBe(71);
  });

  it('when the queries ask for more gas than the chain gives', () => {
    expect(
      accepted(create({ collectionApprovals: [minting(queries(3, 400_000n))] })).refusal(mint(holder)).message,
    ).toContain('1200000 gas');
  });

  it("when the query is in a holder's approval, where the chain never runs it", () => {
    const world = new World(
      create(),
      mint(holder),
      message('SetOutgoingApproval', { creator: holder, approval: approval('a', queries()) }),
    );
    expect(world.run(transfer(holder, buyer, tokens(1), { by: buyer })).outcome).toBe('success');
  });

  it('when an update adds no new target', () => {
    expect(accepted(create({ invariants: queries() })).run(message('SetCustomData', { customData: 'x' })).outcome).toBe(
      'success',
    );
  });
});
