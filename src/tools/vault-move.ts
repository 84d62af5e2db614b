/** What depositing and withdrawing have in common. */
import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { amountOutput } from './outputs.js';

export const moveInput = {
  collectionId: field.id,
  amount: field.amount.describe('In display units, such as "10.5".'),
  idempotencyKey: field.idempotencyKey.describe('New for each payment, and the same when you repeat a call.'),
  dryRun: z.boolean().optional().describe('Only tries it.'),
};

export const moveOutput = z.object({
  status: z.enum(['confirmed', 'pending', 'simulated']),
  txHash: z.string().optional(),
  amount: amountOutput,
  to: z.string(),
  repeated: z.boolean().optional(),
  gasFee: amountOutput.optional(),
});
