import { z } from 'zod';
import { VerifyRequest } from '../core/signin/requests.js';
import { checksOutput, provenanceOutput } from './signin-outputs.js';
import { defineTool } from './tool.js';

export const siwbbVerify = defineTool({
  name: 'siwbb_verify',
  title: 'Verify a sign-in',
  description:
    'Verifies a sign-in once, with its requirements. Give code and state, or callbackUrl, or state alone after the callback. Or, offline: message and signature (publicKey for Cosmos; domain and nonce if your app wrote it). Admit only if verified is true.',
  toolset: 'signin',
  effect: 'write',
  input: VerifyRequest,
  output: z.object({
    verified: z.boolean(),
    pending: z.boolean().optional(),
    address: z.string().optional(),
    ...provenanceOutput,
    checks: checksOutput,
    notChecked: z.array(z.string()),
    session: z.string().optional(),
    attestations: z.array(z.looseObject({ verified: z.boolean() })).optional(),
  }),
  run: async (request, context) => (await import('../core/signin/verify.js')).verifySignIn(context, request),
});
