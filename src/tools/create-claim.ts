import { z } from 'zod';
import { claimId } from '../core/indexer/claim-terms.js';
import { createClaim as create } from '../core/indexer/claims.js';
import { defineTool } from './tool.js';

export const createClaim = defineTool({
  name: 'create_claim',
  title: 'Create a claim',
  description:
    'Publishes a claim from build_claim on the hosted BitBadges service, once. It needs a session from siwbb_verify with the scope manageClaims.',
  toolset: 'indexer',
  effect: 'write',
  idempotent: true,
  input: z.strictObject({ claimId, session: z.string().trim() }),
  output: z.object({ claimId: z.string(), created: z.literal(true) }),
  async run({ claimId: id, session }, context) {
    const { accessTokenOf } = await import('../core/signin/sessions.js');
    await create(context, id, () => accessTokenOf(context, session, 'manageClaims'));
    return { claimId: id, created: true as const };
  },
});
