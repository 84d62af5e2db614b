import { Wallet } from 'ethers';
import { describe, expect, it } from 'vitest';
import { voucherText } from '../../src/core/ledger/transfer/vouchers.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import {
  account,
  approval,
  buyer,
  create,
  holder,
  manager,
  message,
  mint,
  minting,
  named,
  stranger,
  tokens,
  transfer,
  World,
} from './world.js';

const signer = new Wallet(`0x${'11'.repeat(32)}`);
const impostor = new Wallet(`0x${'22'.repeat(32)}`);
const gated = (criteria) => new World(create({ collectionApprovals: [minting(criteria)] }));

/** A tree of four leaves. */
function tree(leaves: string[]) {
  const hashes = leaves.map((leaf) => sha256(leaf));
  const parents = [sha256(hashes[0], hashes[1]), sha256(hashes[2], hashes[3])];
  const proof = (index: number) => ({
    leaf: leaves[index],
    aunts: [
      { aunt: hashes[index ^ 1].toString('hex'), onRight: index % 2 === 0 },
      { aunt: parents[index < 2 ? 1 : 0].toString('hex'), onRight: index < 2 },
    ],
  });
  return {
    proof,
    challenge: { root: sha256(...parents).toString('hex'), expectedProofLength: 2n, maxUsesPerLeaf: 1n },
  };
}

describe('a merkle challenge', () => {
  const codes = tree(['a', 'b', 'c', 'd']);
  const claim = (to: string, ...merkleProofs) => mint(to, tokens(1), { via: 'mint', merkleProofs });

  it('takes each code once', () => {
    const world = gated({ merkleChallenges: [codes.challenge] });
    world.send(claim(holder, codes.proof(2)));
    expect(world.refusal(claim(buyer, codes.proof(2))).message).toContain('that leaf has been used up');
    expect(world.refusal(claim(buyer, { ...codes.proof(1), leaf: 'guess' })).message).toContain(
      'no proof leads to its root',
    );
    expect(world.refusal(claim(buyer)).message).toContain('the transfer has no proof');
    expect(world.run(claim(buyer, codes.proof(2), codes.proof(1))).outcome).toBe('success');
  });

  it("takes the initiator's address as the leaf of an allowlist", () => {
    const list = tree([manager, holder, buyer, account(9)]);
    const world = gated({
      merkleChallenges: [{ ...list.challenge, useCreatorAddressAsLeaf: true, maxUsesPerLeaf: 0n }],
    });
    expect([holder, holder, stranger].map((to) => world.run(claim(to, list.proof(1))).outcome)).toEqual([
      'success',
      'success',
      'failure',
    ]);
  });

  it('can pick the balances by its leaf, and then refuses a spent proof already in the precalculation', () => {
    const predeterminedBalances = {
      orderCalculationMethod: { useMerkleChallengeLeafIndex: true },
      incrementedBalances: { startBalances: tokens(1), incrementTokenIdsBy: 1n },
    };
    const world = gated({ merkleChallenges: [codes.challenge], predeterminedBalances });
    const msg = mint(holder, [], {
      via: 'mint',
      merkleProofs: [codes.proof(2)],
      precalculateBalancesFromApproval: named('mint'),
    });
    world.send(msg);
    expect([world.holds(holder, 3), world.refusal(msg).code]).toEqual([1n, 77]);
  });

  it('binds a code to one initiator when it has a leaf signer', () => {
    const world = gated({ merkleChallenges: [{ ...codes.challenge, leafSigner: signer.address }] });
    const proof = { ...codes.proof(0), leafSignature: signer.signMessageSync(`a-${holder}`) };
    expect(world.refusal(claim(buyer, proof)).message).toContain("lacks the leaf signer's signature");
    expect(world.run(claim(holder, proof)).outcome).toBe('success');
  });
});

describe('an ETH voucher', () => {
  const challenge = { ethSignatureChallenges: [{ signer: signer.address, challengeTrackerId: 't' }] };
  const terms = {
    chainId: 'test-chain',
    nonce: 'n-1',
    initiator: holder,
    collectionId: 1n,
    approver: '',
    level: 'collection',
    approvalId: 'mint',
    challengeTrackerId: 't',
  };
  const voucher = (changes = {}, key = signer) => ({
    nonce: terms.nonce,
    ...changes,
    signature: key.signMessageSync(voucherText({ ...terms, ...changes })),
  });
  const redeem = (by: string, ...ethSignatureProofs) => mint(by, tokens(1), { via: 'mint', ethSignatureProofs });

  it('is a text of fields that each start with their length', () => {
    const fields = {
      ...terms,
      chainId: 'bitbadges-1',
      nonce: 'nonce',
      initiator: 'initiator',
      approvalId: 'a-b',
      challengeTrackerId: 'c',
    };
    expect(voucherText(fields)).toBe(
      'BitBadges ETH Signature Challenge v2\n11:bitbadges-15:nonce9:initiator1:10:10:collection3:a-b1:c',
    );
  });

  it('is good for one use of its nonce, whoever brings it and however it is spelled', () => {
    const world = gated(challenge);
    world.send(redeem(holder, voucher()));
    expect(
      world.refusal(redeem(holder, { ...voucher(), signature: voucher().signature.slice(2).toUpperCase() })).message,
    ).toContain('"n-1" has been used');
    expect(world.refusal(redeem(buyer, voucher({ initiator: buyer }))).message).toContain('"n-1" has been used');
    expect(world.run(redeem(holder, voucher({ nonce: 'n-2' }))).outcome).toBe('success');
  });

  it.each([
    ['another key', voucher({}, impostor)],
    ['another initiator', voucher({ initiator: buyer })],
    ['another chain', voucher({ chainId: 'bitbadges-1' })],
    ['the old text', { nonce: 'n', signature: signer.signMessageSync(`n-${holder}-1--collection-mint-t`) }],
    ['a nonce with a colon', voucher({ nonce: 'a:b' })],
    ['numbers that are no signature', { nonce: 'n', signature: `${'00'.repeat(64)}1b` }],
  ])('is refused with %s', (_name, proof) => {
    expect(gated(challenge).refusal(redeem(holder, proof)).code).toBe(71);
  });

  it("works in a holder's approval too", () => {
    const world = new World(
      create(),
      mint(holder),
      message('SetOutgoingApproval', { creator: holder, approval: approval('gift', challenge) }),
    );
    const ethSignatureProofs = [voucher({ initiator: buyer, approver: holder, level: 'outgoing', approvalId: 'gift' })];
    world.send(
      transfer(holder, buyer, tokens(1), { by: buyer, via: named('gift', 'outgoing', holder), ethSignatureProofs }),
    );
    expect(world.holds(buyer)).toBe(1n);
  });
});
