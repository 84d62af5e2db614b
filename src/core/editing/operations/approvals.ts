import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { MINT } from '../../protocol/addresses.js';
import { FULL } from '../../protocol/ranges.js';
import { CollectionApproval, create } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { suggest } from '../../text/suggest.js';
import type { Design } from '../design.js';
import { defineOperation, patched, withFields } from '../operation.js';

/** Who may do it is never assumed. Criteria are present, since older nodes fail on resending an approval with none. */
const ANY_TOKEN_ANY_TIME = create(CollectionApproval, {
  transferTimes: FULL,
  tokenIds: FULL,
  ownershipTimes: FULL,
  approvalCriteria: {},
});

const MINTING = create(CollectionApproval, {
  ...ANY_TOKEN_ANY_TIME,
  approvalCriteria: { overridesFromOutgoingApprovals: true },
});

export const addApproval = defineOperation({
  op: 'add_approval',
  summary:
    'Adds an approval, in proto JSON with amounts in base units. Ids and times that are left out mean all. One from Mint gets the outgoing override that the chain demands.',
  params: z.strictObject({ approval: field.anyObject }),
  example: { approval: { approvalId: 'trade', fromListId: '!Mint', toListId: 'All', initiatedByListId: 'All' } },
  apply(design, params, path) {
    const over = (usual: CollectionApproval): CollectionApproval =>
      patched(CollectionApproval, usual, params.approval, `${path}.approval`);
    const plain = over(ANY_TOKEN_ANY_TIME);
    const approval = plain.fromListId === MINT ? over(MINTING) : plain;
    const { collectionApprovals } = design.fields;
    if (collectionApprovals.some(({ approvalId }) => approvalId === approval.approvalId)) {
      throw invalidInput(
        `${path}.approval.approvalId`,
        `there is an approval ${quote(approval.approvalId)} already.`,
        'Use update_approval, or another id.',
      );
    }
    return withFields(design, { collectionApprovals: [...collectionApprovals, approval] });
  },
});

export const updateApproval = defineOperation({
  op: 'update_approval',
  summary:
    'Changes the named fields of an approval, at any depth, and keeps the rest and its place. Lists are replaced whole.',
  params: z.strictObject({ approvalId: z.string(), approval: field.anyObject }),
  example: { approvalId: 'trade', approval: { approvalCriteria: { requireFromEqualsInitiatedBy: true } } },
  apply: (design, { approvalId, approval }, path) =>
    changeApproval(design, approvalId, path, (present) => [
      patched(CollectionApproval, present, approval, `${path}.approval`),
    ]),
});

export const removeApproval = defineOperation({
  op: 'remove_approval',
  summary: 'Removes an approval.',
  params: z.strictObject({ approvalId: z.string() }),
  example: { approvalId: 'trade' },
  apply: (design, { approvalId }, path) => changeApproval(design, approvalId, path, () => []),
});

export function findApproval({ fields }: Design, approvalId: string, path: string): CollectionApproval {
  const approval = fields.collectionApprovals.find((candidate) => candidate.approvalId === approvalId);
  if (approval) return approval;
  const known = fields.collectionApprovals.slice(0, 50).map((candidate) => candidate.approvalId);
  throw invalidInput(`${path}.approvalId`, `there is no approval ${quote(approvalId)}.`, suggest(approvalId, known));
}

export function changeApproval(
  design: Design,
  approvalId: string,
  path: string,
  change: (approval: CollectionApproval) => CollectionApproval[],
): Design {
  const target = findApproval(design, approvalId, path);
  const collectionApprovals = design.fields.collectionApprovals.flatMap((approval) =>
    approval === target ? change(approval) : [approval],
  );
  return withFields(design, { collectionApprovals });
}
