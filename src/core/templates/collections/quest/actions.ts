import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { MINT } from '../../../protocol/addresses.js';
import type { CollectionApproval, Init, MerkleProof } from '../../../protocol/schema/index.js';
import { defineAction, notPossible } from '../../action.js';
import { mints } from '../../parts/reading.js';
import { via } from '../../parts/transfers.js';
import type { Scene } from '../../scene.js';
import { CodeBook } from './codes.js';

const aunt = z.strictObject({
  aunt: z.string().describe('A hash, in hex.'),
  onRight: z.boolean().describe('Its side.'),
});

function questOf(scene: Scene): { approval: CollectionApproval; root: string } {
  const coded = scene.collection.collectionApprovals.find(
    (each) => mints(each) && each.approvalCriteria?.merkleChallenges.length,
  );
  const approval = scene.require(coded, 'that takes claim codes');
  const root = approval.approvalCriteria?.merkleChallenges[0]?.root;
  if (root) return { approval, root };
  throw notPossible(
    `The quest in collection ${scene.id} has no merkle root, so no code can ever be claimed.`,
    'Its manager must set a root, or build a new quest.',
  );
}

async function storedProof(scene: Scene, root: string, code: string): Promise<Init<MerkleProof>> {
  const book = await CodeBook.find(scene.context, root);
  if (!book)
    throw invalidInput(
      'params.proof',
      "this quest's codes are not kept here.",
      'Give the proof that came with the code.',
    );
  const index = book.codes.indexOf(code.toLowerCase());
  if (index < 0)
    throw invalidInput('params.code', "it is not one of this quest's codes.", 'Copy the code again, whole.');
  return { leaf: book.codes[index], aunts: book.proofOf(index) };
}

const claim = defineAction({
  id: 'claim',
  aliases: ['redeem'],
  summary: 'Spends a code, for the badge and the reward.',
  params: {
    code: z.string().trim().min(1).describe('The claim code.'),
    proof: z.array(aunt).optional().describe('The proof of the code. Needed only where the quest was built elsewhere.'),
    leafSignature: z.string().optional().describe("For a quest with a leaf signer: the claim service's signature."),
  },
  synonyms: { leaf: 'code', aunts: 'proof' },
  async build({ code, proof, leafSignature }, scene) {
    const { approval, root } = questOf(scene);
    const proven = proof ? { leaf: code, aunts: proof } : await storedProof(scene, root, code);
    const message = scene.transfer({
      ...via(approval, MINT, scene.signer),
      merkleProofs: [{ ...proven, leafSignature }],
    });
    return { messages: [message], summary: `Claims the quest for ${scene.signer}.` };
  },
});

const codes = defineAction({
  id: 'codes',
  summary: 'Lists the codes and proofs of a quest that was built here, a page at a time. It makes no draft.',
  params: { page: field.count.prefault('1').describe('From 1.') },
  async build({ page }, scene) {
    const book = await CodeBook.find(scene.context, questOf(scene).root);
    if (!book)
      throw notPossible("This quest's codes are not kept here.", 'Only the installation that built it has them.');
    if (page > book.pages)
      throw invalidInput('params.page', `there are only ${book.pages} pages.`, `Ask for 1 to ${book.pages}.`);
    return {
      messages: [],
      summary: `Page ${page} of ${book.pages}. Spent codes are listed too.`,
      details: book.page(Number(page)),
    };
  },
});

export const actions = [claim, codes];
