/** ETH signature challenges: vouchers that a named Ethereum key signs, each good for one use. */
import { quote } from '../../text/quote.js';
import { type ApprovalUse, keyOf } from '../conditions/use.js';
import type { Obstacle } from '../refusals.js';
import type { TableKeys } from '../tables.js';
import { isSignedBy } from './signatures.js';
import type { Leg } from './types.js';

const MOST_PROOFS = 100;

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

export function redeemVouchers({ tx, transfer }: Leg, use: ApprovalUse): Obstacle | undefined {
  const { initiator, approver, level, collection, approval } = use;
  const proofs = transfer.ethSignatureProofs;
  for (const { signer, challengeTrackerId } of approval.approvalCriteria?.ethSignatureChallenges ?? []) {
    const missing =
      (flaw: string, fix: string): Obstacle =>
      () => ({
        cause: `needs a voucher signed by ${quote(signer)}, but ${flaw}`,
        fix,
      });
    if (!signer) return missing('that is nobody', 'Use another approval, or have this one given a signer.');
    if (proofs.length > MOST_PROOFS)
      return missing(`the transfer has ${proofs.length}`, `Send at most ${MOST_PROOFS}.`);

    const terms = {
      chainId: tx.chainId,
      initiator,
      collectionId: collection.collectionId,
      approver,
      level,
      approvalId: approval.approvalId,
      challengeTrackerId,
    };
    const keyFor = (nonce: string): TableKeys['voucherUses'] => [...keyOf(use), challengeTrackerId, nonce];
    let spent: string | undefined;
    const fresh = proofs.find(({ nonce, signature }) => {
      if (!/^[\w-]{1,256}$/.test(nonce) || !isSignedBy(signer, voucherText({ ...terms, nonce }), signature, tx.effort))
        return false;
      if (!tx.get('voucherUses', keyFor(nonce))?.value) return true;
      spent = nonce;
      return false;
    });
    if (fresh) tx.set('voucherUses', keyFor(fresh.nonce), { value: 1n });
    else if (spent) return missing(`the nonce ${quote(spent)} has been used`, 'Get a voucher with a new nonce.');
    else {
      const fix = `Add one to ethSignatureProofs, signed for this initiator and approval on chain ${quote(tx.chainId)}.`;
      return missing(
        proofs.length > 0 ? 'no signature given is valid for this transfer' : 'the transfer has none',
        fix,
      );
    }
  }
  return undefined;
}
