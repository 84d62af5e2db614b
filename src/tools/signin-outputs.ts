import { z } from 'zod';
import { PROVERS } from '../core/signin/requests.js';

/** Every sign-in answer says who stood behind it. */
export const provenanceOutput = { provider: z.enum(PROVERS), sandbox: z.boolean() };

export const checksOutput = z.array(z.object({ name: z.string(), passed: z.boolean(), detail: z.string() }));
