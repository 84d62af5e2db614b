import { z } from 'zod';
import { claimId } from '../core/indexer/claim-terms.js';
import { loadClaim } from '../core/indexer/claims.js';
import { jsonOutput } from './outputs.js';
import { pageInput, pageOf, pageOutput } from './pages.js';
import { defineTool } from './tool.js';

/** A tool of its own, since clients grant permission by tool name. */
export const getClaimSecrets = defineTool({
  name: 'get_claim_secrets',
  title: "Show a claim's secrets",
  description:
    "Shows a built claim's codes, password and other private parameters. Whoever sees them can claim, so call it only when the user asks for them.",
  toolset: 'indexer',
  effect: 'read',
  offline: true,
  sizesItself: true,
  input: z.strictObject({ claimId, page: pageInput }),
  output: z.object({
    privateParams: z.array(z.object({ instanceId: z.string(), privateParams: jsonOutput })),
    codes: z.array(z.string()),
    ...pageOutput,
  }),
  async run({ claimId: id, page }, context) {
    const { claim, codes } = await loadClaim(context, id);
    const privateParams = claim.plugins.filter((plugin) => Object.keys(plugin.privateParams).length > 0);
    return pageOf({ privateParams, codes }, page, context);
  },
});
