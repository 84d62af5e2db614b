/** ETH signature challenges: vouchers that a named Ethereum key signs, each good for one use. */

import type { ETHSignatureChallenge } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { type ApprovalUse, keyOf } from '../conditions/use.js';
import type { Obstacle, Reason } from '../refusals.js';
import type { TableKeys } from '../tables.js';
import { isSignedBy } from './signatures.js';
import type { Leg } from './types.js';

const MOST_PROOFS = 100;
const LONGEST_SIGNATURE = 132;

export interface Voucher {
  readonly chainId: string;
  readonly nonce: string;
  readonly initiator: string;
  readonly collectionId: bigint;
  readonly approver: string;
  readonly level: string;
  readonly approvalId: string;
  readonly challengeTrackerId: string;
}

/** The text that a voucher's signer signs, with EIP-191. */
export function voucherText(voucher: Voucher): string {
  const { chainId, nonce, initiator, collectionId, approver, level, approvalId, challengeTrackerId } = voucher;
  const fields = [chainId, nonce, initiator, `${collectionId}`, approver, level, approvalId, challengeTrackerId];
  return `BitBadges ETH Signature Challenge v2\n${fields.map((field) => `${Buffer.byteLength(field)}:${field}`).join('')}`;
}

export function redeemVouchers(leg: Leg, use: ApprovalUse): Obstacle | undefined {
  for (const challenge of use.approval.approvalCriteria?.ethSignatureChallenges ?? []) {
    const flaw = malformed(leg) ?? redeem(leg, use, challenge);
    if (flaw)
      return () => ({
        cause: `needs a voucher signed by ${quote(challenge.signer)}, but ${flaw.cause}`,
        fix: flaw.fix,
      });
  }
  return undefined;
}

/** One malformed proof spoils them all. */
function malformed({ transfer: { ethSignatureProofs: proofs } }: Leg): Reason | undefined {
  if (proofs.length === 0) return { cause: 'the transfer has none', fix: 'Add one to ethSignatureProofs.' };
  if (proofs.length > MOST_PROOFS)
    return { cause: `the transfer has ${proofs.length}`, fix: `Send at most ${MOST_PROOFS}.` };
  if (proofs.every(({ nonce, signature }) => /^[\w-]{0,256}$/.test(nonce) && signature.length <= LONGEST_SIGNATURE))
    return undefined;
  const fix = 'Give each a nonce of up to 256 letters, digits, "-" and "_", and a signature of 65 bytes in hex.';
  return { cause: 'a proof is malformed', fix };
}

function redeem(
  { tx, transfer }: Leg,
  use: ApprovalUse,
  { signer, challengeTrackerId }: ETHSignatureChallenge,
): Reason | undefined {
  if (!signer) return { cause: 'that is nobody', fix: 'Use another approval, or have this one given a signer.' };
  const { chainId } = tx;
  const {
    initiator,
    approver,
    level,
    collection: { collectionId },
    approval: { approvalId },
  } = use;
  const terms = { chainId, initiator, collectionId, approver, level, approvalId, challengeTrackerId };
  let spent: string | undefined;
  for (const { nonce, signature } of transfer.ethSignatureProofs) {
    if (!nonce || !isSignedBy(signer, voucherText({ ...terms, nonce }), signature, tx.effort)) continue;
    const key: TableKeys['voucherUses'] = [...keyOf(use), challengeTrackerId, nonce];
    if (tx.get('voucherUses', key)?.value) spent = nonce;
    else {
      tx.set('voucherUses', key, { value: 1n });
      return undefined;
    }
  }
  if (spent) return { cause: `the nonce ${quote(spent)} has been used`, fix: 'Get a voucher with a new nonce.' };
  const fix = `Have one signed for this initiator and this approval, on chain ${quote(chainId)}.`;
  return { cause: 'no signature given is valid for this transfer', fix };
}
