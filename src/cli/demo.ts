import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { BadgesmithError } from '../core/errors.js';
import type { DisplayAmount } from '../core/protocol/amounts.js';
import { DAY, HOUR } from '../core/protocol/time.js';
import type { JsonObject } from '../core/text/json.js';
import type { Envelope } from '../tools/envelope.js';
import { VERSION } from '../version.js';

export interface DemoStep {
  readonly step: string;
  readonly result: string;
}

type Call = (tool: string, args: JsonObject) => Promise<Envelope<JsonObject>>;

/**
 * Plays the main job through a real MCP client against this executable.
 * The server gets a throwaway folder and none of the user's settings, so no key or network of theirs is in reach.
 */
export async function runDemo(executable: string, onStep: (step: DemoStep) => void): Promise<void> {
  const home = await mkdtemp(join(tmpdir(), 'badgesmith-demo-'));
  const client = new Client({ name: 'badgesmith-demo', version: VERSION });
  try {
    await client.connect(
      new StdioClientTransport({ command: process.execPath, args: [executable], env: { BADGESMITH_HOME: home } }),
    );
    await play(async (name, args) => {
      const [answer] = (await client.callTool({ name, arguments: args })).content;
      return JSON.parse(answer?.type === 'text' ? answer.text : '{}');
    }, onStep);
  } finally {
    await client.close();
    await rm(home, { recursive: true, force: true });
  }
}

async function play(call: Call, onStep: (step: DemoStep) => void): Promise<void> {
  const data = async (tool: string, args: JsonObject): Promise<JsonObject> => {
    const envelope = await call(tool, args);
    if (envelope.ok) return envelope.data;
    throw demoFailed(`${tool} failed: ${envelope.error.message}`);
  };
  const tell = (step: string, result: unknown): void => onStep({ step, result: String(result) });

  const { time } = await data('sandbox', { action: 'fund', amount: '1000', coin: 'USDC' });
  // Midnight between the two withdrawals would reset the limit, and spoil the story.
  if (BigInt(Date.parse(String(time))) % DAY > DAY - HOUR) await data('sandbox', { action: 'advance', by: '1h' });

  const params = { backingCoin: 'USDC', name: 'Agent budget', dailyWithdrawLimit: '100' };
  const { draft, summary } = await data('build', { template: 'vault', params });
  tell('Build a vault with a limit of 100 USDC a day', summary);
  tell('Check it', (await data('check', { input: draft })).verdict);
  const { status, collectionId } = await data('deploy', { input: draft });
  if (status !== 'Completed') throw demoFailed(`the deployment is ${status}.`);
  tell('Deploy it', `${status}: collection ${collectionId}`);

  const move = (amount: string, idempotencyKey: string): JsonObject => ({ collectionId, amount, idempotencyKey });
  tell('Deposit 500 USDC', (await data('vault_deposit', move('500', 'deposit'))).status);
  tell('Withdraw 60 USDC', (await data('vault_withdraw', move('60', 'first'))).status);
  const second = await call('vault_withdraw', move('60', 'second'));
  if (second.ok) throw demoFailed('the vault paid out past its limit.');
  tell('Withdraw 60 USDC more', `refused: ${second.error.message}`);
  tell('Advance a day', (await data('sandbox', { action: 'advance', by: '1d' })).time);
  tell('Withdraw 60 USDC again', (await data('vault_withdraw', move('60', 'second'))).status);

  const standing = await data('vault_balance', { collectionId });
  const [balance, withdrawable] = [standing.balance, standing.withdrawable] as [DisplayAmount, DisplayAmount];
  tell('Read the balance', `${balance.amount} USDC in the vault, ${withdrawable.amount} withdrawable today`);
}

function demoFailed(cause: string): BadgesmithError {
  return new BadgesmithError('demo_failed', `The demo stopped: ${cause}`, {
    hint: 'This is a bug in Badgesmith; please report it.',
  });
}
