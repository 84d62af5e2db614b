import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import * as controls from '../core/chain/sandbox/controls.js';
import type { Context } from '../core/context.js';
import { invalidInput } from '../core/errors.js';
import { parseAddress } from '../core/protocol/addresses.js';
import { displayCoin, parseAmount } from '../core/protocol/amounts.js';
import { isoTime } from '../core/protocol/time.js';
import { amountOutput } from './outputs.js';
import { defineTool } from './tool.js';

const input = z.strictObject({
  action: z.enum(['status', 'fund', 'advance', 'use_account', 'reset']),
  amount: field.amount.optional().describe('fund: in display units.'),
  coin: field.coin.optional().describe('fund: USDC, BADGE, …'),
  address: z.string().optional().describe("fund: an address or an account's name. Default: the account in use."),
  by: field.duration.optional().describe('advance: such as "1d".'),
  name: z.string().optional().describe('use_account: the account to sign as; a new name makes one.'),
});
type Input = z.output<typeof input>;
type Argument = Exclude<keyof Input, 'action'>;

const ARGUMENTS: Record<Input['action'], readonly Argument[]> = {
  status: [],
  fund: ['amount', 'coin', 'address'],
  advance: ['by'],
  use_account: ['name', 'address'],
  reset: [],
};

export const sandbox = defineTool({
  name: 'sandbox',
  title: 'Control the sandbox',
  description:
    'Controls the offline sandbox, where all money is play money: see its accounts and clock, fund an address, advance the clock, sign as another account, or erase it all (reset).',
  toolset: 'sandbox',
  effect: 'destructive',
  offline: true,
  input,
  output: z.object({
    address: z.string(),
    account: z.string(),
    time: z.string(),
    height: z.int(),
    accounts: z.array(z.object({ name: z.string(), address: z.string() })),
    funded: amountOutput.extend({ address: z.string() }).optional(),
  }),
  async run(args, context) {
    const { action, ...given } = args;
    const stray = Object.keys(given).find((name) => !ARGUMENTS[action].includes(name as Argument));
    if (stray)
      throw invalidInput(stray, `the action ${action} does not take it.`, 'Leave it out, or change the action.');

    const funded = action === 'fund' ? await fund(context, args) : undefined;
    if (action === 'advance') await controls.advanceSandbox(context, needed(args, 'by'));
    if (action === 'use_account') await controls.useSandboxAccount(context, args.address ?? needed(args, 'name'));
    if (action === 'reset') await controls.resetSandbox(context);
    const status = await controls.sandboxStatus(context);
    return { ...status, time: isoTime(status.time), accounts: [...status.accounts], funded };
  },
});

async function fund(context: Context, args: Input): Promise<z.infer<typeof amountOutput> & { address: string }> {
  const unit = needed(args, 'coin');
  const coin = { denom: unit.denom, amount: parseAmount(needed(args, 'amount'), unit, 'amount') };
  const address = await recipient(context, args.address);
  await controls.fundSandbox(context, address, coin);
  return { ...displayCoin(coin), address };
}

async function recipient(context: Context, typed: string | undefined): Promise<string> {
  if (typed === undefined) return (await controls.sandboxStatus(context)).address;
  const isName = /^(?!bb1|0x)[\w-]{1,32}$/i.test(typed.trim());
  return isName ? controls.sandboxAccountAddress(context, typed) : parseAddress(typed, 'address');
}

function needed<Name extends Argument>(args: Input, name: Name): NonNullable<Input[Name]> {
  const value = args[name];
  if (value !== undefined) return value;
  throw invalidInput(name, `the action ${args.action} needs it.`, `Give ${name}. ${input.shape[name].description}`);
}
