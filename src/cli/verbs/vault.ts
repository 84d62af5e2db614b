import type { Command } from 'commander';
import type { z } from 'zod';
import type { DisplayAmount } from '../../core/protocol/amounts.js';
import { vaultBalance } from '../../tools/vault-balance.js';
import { vaultDeposit } from '../../tools/vault-deposit.js';
import type { moveOutput } from '../../tools/vault-move.js';
import { vaultWithdraw } from '../../tools/vault-withdraw.js';
import { defineToolVerb } from '../tool-verb.js';
import { withExample } from '../verb.js';

const shown = ({ amount, symbol }: DisplayAmount): string => `${amount} ${symbol}`;

function describeMove({ amount, to, status, txHash, repeated }: z.infer<typeof moveOutput>): string {
  return `${shown(amount)} for ${to}: ${status}${repeated ? ' earlier' : ''}${txHash ? ` (${txHash})` : ''}`;
}

export function configure(command: Command): void {
  withExample(command, 'vault balance --collection-id 1');
  const positional = 'collectionId';
  defineToolVerb(command.command('balance'), vaultBalance, {
    positional,
    example: 'vault balance --collection-id 1',
    describe: ({ balance, withdrawable, rules }) =>
      [`${shown(balance)} in the vault; ${shown(withdrawable)} can be withdrawn now.`, ...rules].join('\n'),
  });
  defineToolVerb(command.command('deposit'), vaultDeposit, {
    positional,
    example: 'vault deposit --collection-id 1 --amount 500 --idempotency-key first-deposit',
    describe: describeMove,
  });
  defineToolVerb(command.command('withdraw'), vaultWithdraw, {
    positional,
    example: 'vault withdraw --collection-id 1 --amount 60 --idempotency-key invoice-17',
    describe: describeMove,
  });
}
