import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { withdraw } from '../core/vault/moves.js';
import { defineTool } from './tool.js';
import { moveInput, moveOutput } from './vault-move.js';

export const vaultWithdraw = defineTool({
  name: 'vault_withdraw',
  title: 'Withdraw or pay from a vault',
  description:
    'Withdraws from a vault inside its limits, exactly once; with to, pays that address in the same transaction. If the status is pending, repeat the call with the same idempotencyKey.',
  toolset: 'vault',
  effect: 'destructive',
  idempotent: true,
  input: z.strictObject({ ...moveInput, to: field.address.optional().describe('Who is paid. Default: yourself.') }),
  output: moveOutput,
  run: (request, context) => withdraw(context, request),
});
