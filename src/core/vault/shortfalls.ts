/** The chain reports a lack of funds late and in terms of tokens. These say it first, in the user's terms. */
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { coinBalance } from '../ledger/bank.js';
import type { StateReader } from '../ledger/tables.js';
import { protocolFee } from '../ledger/transfer/payments.js';
import { formatAmount } from '../protocol/amounts.js';
import { USDC, USDC_NOBLE } from '../protocol/coins.js';
import type { Vault } from '../templates/vault/backed.js';
import { exitsOf, type Move } from '../templates/vault/plan.js';
import { balanceIn } from '../templates/vault/standing.js';

export type Shortfall = (state: StateReader, vault: Vault, move: Move, context: Context) => BadgesmithError | undefined;

export const depositShortfall: Shortfall = (state, { coin }, { signer, amount }, context) => {
  const held = coinBalance(state, signer, coin.denom);
  if (held >= amount) return undefined;
  const twin = [USDC, USDC_NOBLE].includes(coin) ? [USDC, USDC_NOBLE].find((other) => other !== coin) : undefined;
  const heldTwin = twin ? coinBalance(state, signer, twin.denom) : 0n;
  const confusion = twin && heldTwin > 0n ? ` Its ${formatAmount(heldTwin, twin)} is a different coin.` : '';
  return lacking(
    `The deposit needs ${formatAmount(amount, coin)}, but ${signer} holds only ${formatAmount(held, coin)}.${confusion}`,
    coin.symbol,
    context,
  );
};

export const withdrawalShortfall: Shortfall = (state, vault, { signer, amount, to }, context) => {
  const { coin, collection } = vault;
  const balance = balanceIn(state, vault, signer);
  if (balance < amount) {
    const message = `${signer} has only ${formatAmount(balance, coin)} in vault ${collection.collectionId}, less than ${formatAmount(amount, coin)}.`;
    return new BadgesmithError('insufficient_funds', message, { hint: 'Deposit more, or use a smaller amount.' });
  }
  const [held, needed] = [coinBalance(state, signer, coin.denom), amount + protocolFee(amount)];
  if (to === undefined || !exitsOf(state, vault, signer).toPayee.has(to) || held >= needed) return undefined;
  return lacking(
    `A listed payee is paid from the agent's own float, which the vault repays at once. With the 0.1% fee that needs ${formatAmount(needed, coin)}, but ${signer} holds ${formatAmount(held, coin)} outside the vault.`,
    coin.symbol,
    context,
  );
};

function lacking(message: string, symbol: string, { settings }: Context): BadgesmithError {
  const source =
    settings.network === 'sandbox'
      ? `Add play money with the sandbox tool (action "fund", coin "${symbol}")`
      : `Send ${symbol} to that address`;
  return new BadgesmithError('insufficient_funds', message, { hint: `${source}, or use a smaller amount.` });
}
