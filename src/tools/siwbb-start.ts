import { z } from 'zod';
import { StartRequest } from '../core/signin/requests.js';
import { provenanceOutput } from './signin-outputs.js';
import { defineTool } from './tool.js';

export const siwbbStart = defineTool({
  name: 'siwbb_start',
  title: 'Start a sign-in',
  description:
    'Starts Sign In with BitBadges: gives a url for the user and a single-use state. The requirements, all optional, are fixed now and checked by siwbb_verify: ownership (as in verify_ownership), claims (ids), allow and deny (addresses), oneUsePerToken (a ticket admits once, whoever holds it). flow: redirect (default), qr (in person), or message (a text for address to sign for domain).',
  toolset: 'signin',
  effect: 'write',
  input: StartRequest,
  output: z.object({
    url: z.string().optional(),
    state: z.string(),
    expiresAt: z.string(),
    redirectUri: z.string().optional(),
    qr: z.string().optional(),
    message: z.string().optional(),
    ...provenanceOutput,
    next: z.string(),
  }),
  run: async (request, context) => (await import('../core/signin/start.js')).startSignIn(context, request),
});
