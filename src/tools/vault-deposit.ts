import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { deposit } from '../core/vault/moves.js';
import { defineTool } from './tool.js';
import { moveInput, moveOutput } from './vault-move.js';

export const vaultDeposit = defineTool({
  name: 'vault_deposit',
  title: 'Deposit into a vault',
  description:
    "Moves the configured account's coins into a vault, exactly once. Never bank-send to a vault's backing address: that loses the money.",
  toolset: 'vault',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({
    ...moveInput,
    to: field.address.optional().describe('Whose balance grows. Default: your own.'),
  }),
  output: moveOutput,
  run: (request, context) => deposit(context, request),
});
