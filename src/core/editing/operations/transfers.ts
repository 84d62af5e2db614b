import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { MINT } from '../../protocol/addresses.js';
import { parseCount } from '../../protocol/amounts.js';
import { balanceOf } from '../../protocol/balances.js';
import { fingerprint } from '../../protocol/hash.js';
import { type CollectionApproval, create, Transfer } from '../../protocol/schema/index.js';
import { sender } from '../../templates/actions/transfer.js';
import { through } from '../../templates/parts/transfers.js';
import type { Design } from '../design.js';
import { defineOperation, patched } from '../operation.js';
import { findApproval } from './approvals.js';

export const addTransfer = defineOperation({
  op: 'add_transfer',
  summary: 'Adds a transfer that runs in the same transaction: by default, a mint of token 1 to the creator.',
  params: z.strictObject({
    from: sender.optional(),
    to: field.addresses.optional(),
    baseAmount: z.string().optional().describe('Of each id, for each recipient, in base units.'),
    tokenIds: field.tokenIds.optional(),
    approvalId: z.string().optional().describe('The approval to use. Needed for one with a price or a fixed amount.'),
    transfer: field.anyObject.optional().describe('Any other fields of a Transfer, or all of them, in proto JSON.'),
  }),
  example: { baseAmount: '1', tokenIds: '1-10' },
  apply(design, { from = MINT, to = [design.fields.creator], baseAmount, tokenIds, approvalId, transfer = {} }, path) {
    const simple = create(Transfer, {
      from,
      toAddresses: to,
      balances: baseAmount === undefined ? [] : balanceOf(parseCount(baseAmount, `${path}.baseAmount`), tokenIds),
      ...(approvalId !== undefined && through([asStored(design, findApproval(design, approvalId, path))])),
    });
    const added = patched(Transfer, simple, transfer, `${path}.transfer`);
    if (added.balances.length === 0 && !added.precalculateBalancesFromApproval) {
      throw invalidInput(`${path}.baseAmount`, 'it is required.', 'Say how many tokens move.');
    }
    return { ...design, transfers: [...design.transfers, added] };
  },
});

export const removeTransfer = defineOperation({
  op: 'remove_transfer',
  summary: 'Removes an added transfer, by its place from 0.',
  params: z.strictObject({ index: z.int().min(0) }),
  example: { index: 0 },
  apply(design, { index }, path) {
    const { transfers } = design;
    if (index >= transfers.length) {
      throw invalidInput(`${path}.index`, `the draft has ${transfers.length} added transfers.`, 'Count from 0.');
    }
    return { ...design, transfers: transfers.toSpliced(index, 1) };
  },
});

/** The chain numbers versions itself: 0 at first, and one more at each edit. */
function asStored({ base }: Design, approval: CollectionApproval): CollectionApproval {
  const present = base?.collectionApprovals.find(({ approvalId }) => approvalId === approval.approvalId);
  if (!present) return { ...approval, version: 0n };
  return fingerprint(present) === fingerprint(approval) ? present : { ...approval, version: present.version + 1n };
}
