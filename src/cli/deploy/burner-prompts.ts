/** The questions that a burner deployment puts to a person at a terminal. */
import { createInterface } from 'node:readline/promises';
import type { Context } from '../../core/context.js';
import { isOnThisNetwork } from '../../core/deploy/burners/burner.js';
import { listBurners } from '../../core/deploy/burners/shelf.js';
import { BadgesmithError } from '../../core/errors.js';

const SLOW_FUNDING = { w: 'wait', r: 'retry', p: 'pause', g: 'give up' } as const;
export type FundingChoice = (typeof SLOW_FUNDING)[keyof typeof SLOW_FUNDING];

export function hasTerminal(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

/** Offers the saved burners of this network. With none, there is nothing to ask. */
export async function pickBurner(context: Context): Promise<{ new?: true; reuse?: string }> {
  const saved = (await listBurners(context))
    .filter((burner) => isOnThisNetwork(context, burner))
    .map(({ file }) => file);
  if (saved.length === 0) return {};
  const lines = saved.map(({ address, status }, index) => `  ${index + 1}  ${address} (${status})`);
  for (;;) {
    const reply = await ask(['Which burner?', '  0  a new one', ...lines, 'Number [0]: '].join('\n'));
    if (reply === '' || reply === '0') return { new: true };
    const file = saved[Number(reply) - 1];
    if (!file) continue;
    const isUsed = file.txHash !== undefined || file.status === 'broadcast' || file.status === 'swept';
    if (!isUsed || /^y(?:es)?$/.test(await ask('It has been used already. Use it again? [y/N] ')))
      return { reuse: file.address };
  }
}

export async function askAboutSlowFunding(): Promise<FundingChoice> {
  for (;;) {
    const reply = await ask('The burner has no funds yet. [w]ait, [r]etry the faucet, [p]ause or [g]ive up? [w] ');
    const choice = Object.entries(SLOW_FUNDING).find(([letter]) => (reply || 'w').startsWith(letter));
    if (choice) return choice[1];
  }
}

async function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const reply = await terminal.question(question).catch(() => undefined);
  terminal.close();
  if (reply !== undefined) return reply.trim().toLowerCase();
  throw new BadgesmithError('cancelled', 'The question was not answered.', { hint: 'Run the same command to go on.' });
}
