import { StateCopy } from '../../chain/state-copy.js';
import type { Context } from '../../context.js';
import { coinBalance } from '../../ledger/bank.js';
import { formatCoin } from '../../protocol/amounts.js';
import type { Coin } from '../../protocol/schema/index.js';

/** For what moves coins as soon as it is deployed. */
export async function warnIfShort(context: Context, payer: string, needed: Coin): Promise<void> {
  const amount = await new StateCopy(await context.chain()).run((state) => coinBalance(state, payer, needed.denom));
  if (amount >= needed.amount) return;
  const remedy =
    context.settings.network === 'sandbox'
      ? "The sandbox tool's action fund gives play money."
      : 'Fund it before you deploy.';
  const message = `Deploying this takes ${formatCoin(needed)}, and ${payer} has ${formatCoin({ ...needed, amount })}. ${remedy}`;
  context.warn({ code: 'funds_short', message });
}
