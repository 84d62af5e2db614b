import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { vaultStatus } from '../core/vault/status.js';
import { amountOutput } from './outputs.js';
import { defineTool } from './tool.js';

function tallies<Amount extends z.ZodType>(amount: Amount) {
  return z.array(
    z.object({
      limit: amount,
      used: amount,
      remaining: amount,
      resetsAt: z.string().optional(),
      approvalId: z.string(),
    }),
  );
}

export const vaultBalance = defineTool({
  name: 'vault_balance',
  title: 'Vault balance',
  description:
    "Gives an address's balance in a vault, what it can withdraw now, its limits and when they reset, and its recent sends.",
  toolset: 'vault',
  effect: 'read',
  input: z.strictObject({
    collectionId: field.id,
    address: field.address.optional().describe('Default: the configured account.'),
  }),
  output: z.object({
    address: z.string(),
    balance: amountOutput,
    withdrawable: amountOutput,
    limitedBy: z.string().optional(),
    limits: tallies(amountOutput),
    countLimits: tallies(z.string()),
    rules: z.array(z.string()),
    paused: z.boolean(),
    payees: z.array(z.string()).optional(),
    wallet: amountOutput,
    time: z.string(),
    recentSends: z.array(
      z.object({
        summary: z.string(),
        status: z.string(),
        txHash: z.string(),
        idempotencyKey: z.string(),
        time: z.string(),
      }),
    ),
  }),
  run: ({ collectionId, address }, context) => vaultStatus(context, collectionId, address),
});
