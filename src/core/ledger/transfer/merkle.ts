/** Merkle challenges: allowlists and claim codes. */
import { sha256 } from '../../protocol/hash.js';
import type { MerkleChallenge, MerkleProof } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { CODES } from '../codes.js';
import { type ApprovalUse, keyOf } from '../conditions/use.js';
import { COSTS } from '../effort.js';
import type { TableKeys } from '../tables.js';
import { isSignedBy } from './signatures.js';
import { blocked, type CodedObstacle, type Leg } from './types.js';

const MOST_AUNTS = 20;
const CORRECT_IT = 'Use another approval, or have this one corrected.';

/** Why a proof fails, from the furthest miss to the nearest. */
const FLAWS = {
  missing: ['the transfer has no proof', 'Add the proof to merkleProofs.'],
  length: ['no proof has the expected number of aunts', "Make the proof from the approval's own tree."],
  root: ['no proof leads to its root', 'Check the leaf, and the order and sides of the aunts.'],
  signature: [
    "the proof lacks the leaf signer's signature",
    'Have "<leaf>-<initiator>" signed, and set leafSignature.',
  ],
  spent: ['that leaf has been used up', 'Use a leaf that has uses left.'],
} as const;

type Flaw = keyof typeof FLAWS;
const NEARNESS = Object.keys(FLAWS);

/** Passes every merkle challenge of an approval. It gives the index of the leaf that numbers the use, or else 0. */
export function proveLeaves(leg: Leg, use: ApprovalUse, mode: 'spend' | 'peek'): bigint | CodedObstacle {
  const { merkleChallenges: challenges = [], predeterminedBalances } = use.approval.approvalCriteria ?? {};
  const order = predeterminedBalances?.orderCalculationMethod;
  const orderId = order?.useMerkleChallengeLeafIndex ? order.challengeTrackerId : undefined;
  if (orderId && !challenges.some(({ challengeTrackerId }) => challengeTrackerId === orderId)) {
    const cause = `numbers its uses by the merkle challenge ${quote(orderId)}, which it does not have`;
    return blocked(CODES.noOrderChallenge, () => ({ cause, fix: CORRECT_IT }));
  }
  let number = 0n;
  for (const challenge of challenges) {
    const leafIndex = prove(leg, use, challenge, mode);
    if (typeof leafIndex !== 'bigint') return leafIndex;
    if (challenge.challengeTrackerId === orderId) number = leafIndex;
  }
  return number;
}

function prove(leg: Leg, use: ApprovalUse, challenge: MerkleChallenge, mode: 'spend' | 'peek'): bigint | CodedObstacle {
  const { tx, transfer } = leg;
  const { root, expectedProofLength, maxUsesPerLeaf, challengeTrackerId, useCreatorAddressAsLeaf } = challenge;
  if (!root)
    return blocked(CODES.emptyChallenge, () => ({ cause: 'has a merkle challenge with no root', fix: CORRECT_IT }));
  if (expectedProofLength > MOST_AUNTS || transfer.merkleProofs.some(({ aunts }) => aunts.length > MOST_AUNTS)) {
    const cause = `meets a merkle proof of more than ${MOST_AUNTS} aunts, the most that the chain checks`;
    return blocked(CODES.invalid, () => ({ cause, fix: 'Use a smaller tree, and leave out longer proofs.' }));
  }
  let nearest: Flaw = 'missing';
  for (const proof of transfer.merkleProofs) {
    let flaw = flawOf(leg, challenge, proof);
    if (!flaw) {
      const leafIndex = proof.aunts.reduceRight((index, { onRight }) => index * 2n + (onRight ? 0n : 1n), 0n);
      if (maxUsesPerLeaf === 0n) return leafIndex;
      const key: TableKeys['leafUses'] = [...keyOf(use), challengeTrackerId, `${leafIndex}`];
      const value = (tx.get('leafUses', key)?.value ?? 0n) + 1n;
      if (value <= maxUsesPerLeaf) {
        if (mode === 'spend') tx.set('leafUses', key, { value });
        return leafIndex;
      }
      flaw = 'spent';
    }
    if (NEARNESS.indexOf(flaw) > NEARNESS.indexOf(nearest)) nearest = flaw;
  }
  const [flaw, fix] = FLAWS[nearest];
  const wanted = useCreatorAddressAsLeaf ? `proof that ${use.initiator} is on its allowlist` : 'proof of a claim code';
  return blocked(CODES.noValidProof, () => ({ cause: `needs a merkle ${wanted}, but ${flaw}`, fix }));
}

function flawOf({ tx, initiator }: Leg, challenge: MerkleChallenge, proof: MerkleProof): Flaw | undefined {
  tx.effort.spend(1);
  if (BigInt(proof.aunts.length) !== challenge.expectedProofLength) return 'length';
  const leaf = challenge.useCreatorAddressAsLeaf ? initiator : proof.leaf;
  tx.effort.spend(COSTS.hash * (1 + proof.aunts.length));
  if (!leaf || rootOf(leaf, proof.aunts) !== challenge.root) return 'root';
  const { leafSigner } = challenge;
  return !leafSigner || isSignedBy(leafSigner, `${leaf}-${initiator}`, proof.leafSignature, tx.effort)
    ? undefined
    : 'signature';
}

function rootOf(leaf: string, aunts: MerkleProof['aunts']): string | undefined {
  let hash = sha256(leaf);
  for (const { aunt, onRight } of aunts) {
    const sibling = Buffer.from(aunt, 'hex');
    if (sibling.length * 2 !== aunt.length) return undefined;
    hash = onRight ? sha256(hash, sibling) : sha256(sibling, hash);
  }
  return hash.toString('hex');
}
