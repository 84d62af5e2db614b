import type { Command } from 'commander';
import { sandbox } from '../../tools/sandbox.js';
import { defineToolVerb } from '../tool-verb.js';

export function configure(command: Command): void {
  defineToolVerb(command, sandbox, {
    positional: 'action',
    example: 'sandbox fund --amount 1000 --coin USDC',
    describe: ({ account, address, time }) => `Signing as ${account} (${address}). The sandbox's time is ${time}.`,
  });
}
