import { z } from 'zod';
import { SessionRequest } from '../core/signin/requests.js';
import { provenanceOutput } from './signin-outputs.js';
import { defineTool } from './tool.js';

export const siwbbSession = defineTool({
  name: 'siwbb_session',
  title: 'Manage a sign-in session',
  description:
    'Status (default), refresh or revoke, for a session from siwbb_verify. Its tokens stay on the server. It does not check ownership again.',
  toolset: 'signin',
  effect: 'destructive',
  input: SessionRequest,
  output: z.object({
    session: z.string(),
    signedIn: z.boolean(),
    revoked: z.boolean(),
    address: z.string(),
    scopes: z.array(z.string()),
    expiresAt: z.string().optional(),
    refreshableUntil: z.string().optional(),
    ...provenanceOutput,
  }),
  run: async (request, context) => (await import('../core/signin/sessions.js')).manageSession(context, request),
});
