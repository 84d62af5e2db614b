/** Parts of answers that several tools give. */
import { z } from 'zod';

export const amountOutput = z.object({
  amount: z.string(),
  symbol: z.string(),
  baseAmount: z.string(),
  denom: z.string(),
});

/** Proto JSON, which the protocol's own schema describes. */
export const jsonOutput = z.looseObject({});

export const messageOutput = z.object({ typeUrl: z.string(), value: jsonOutput });
