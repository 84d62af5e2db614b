import { z } from 'zod';
import { Claim, ClaimTerms, claimId } from '../core/indexer/claim-terms.js';
import { buildClaim as build, withoutSecrets } from '../core/indexer/claims.js';
import { defineTool } from './tool.js';

export const buildClaim = defineTool({
  name: 'build_claim',
  title: 'Build a claim',
  description:
    'Builds an off-chain claim, gated by codes, a password, a whitelist, dates or plugins, and keeps it for create_claim. Its secrets stay hidden: get_claim_secrets shows them. Example: {"name": "Spring drop", "codes": 20}.',
  toolset: 'indexer',
  effect: 'write',
  offline: true,
  input: ClaimTerms.extend({ claimId: claimId.optional() }),
  output: z.object({ claimId: z.string(), claim: Claim, codeCount: z.int() }),
  async run({ claimId: id, ...terms }, context) {
    const { claim, codes } = await build(context, id, terms);
    return { claimId: claim.claimId, claim: withoutSecrets(claim), codeCount: codes.length };
  },
});
