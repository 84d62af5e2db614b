import { backingAddress } from '../../protocol/addresses.js';
import { BADGE, COINS, USDC, USDC_NOBLE } from '../../protocol/coins.js';
import { definePage, example, table } from '../page.js';

export const coins = definePage({
  id: 'coins',
  title: 'Coin registry',
  summary: 'The coins on BitBadges: symbols, denoms, decimals and backing addresses.',
  body: `
## Coins

${table(
  ['Symbol', 'Decimals', 'Denom', 'Backing address'],
  COINS.map(({ symbol, decimals, denom }) => [
    symbol,
    String(decimals),
    `\`${denom}\``,
    `\`${backingAddress(denom)}\``,
  ]),
)}

Templates and tools take the **symbol**, with amounts in display units. A message takes the **denom**, with amounts in base units: 1 ${USDC.symbol} is ${10 ** USDC.decimals}, and 1 ${BADGE.symbol} is ${10 ** BADGE.decimals}. The chain accepts a symbol in a denom's place when a collection is created, and then every payment fails. \`uusdc\` is not a denom here.

${example('explain', { input: 'ATOM' })}

## The two USDCs

${USDC.symbol} comes by way of Injective. ${USDC_NOBLE.symbol} comes by way of Noble and is deprecated: it can still be spent, but use it for nothing new. They are different coins, and their balances never combine.

## Gas and fees

Gas is paid in ${BADGE.symbol}, never in ${USDC.symbol}, so every signer on a real network needs a little. The chain also takes 0.1% of the coins that approvals move, from the signer. Deposits and withdrawals carry no such fee.

## Never send coins to a backing address

Coins sent there directly are lost. A deposit is a token transfer from the backing address: use \`vault_deposit\`.

## Tokens as coins

${table(
  ['Denom', 'What it is'],
  [
    ['`badgeslp:<collection>:<denom>`', 'An alias: a way to name tokens in pools and payments. No bank coin exists'],
    ['`badges:<collection>:<denom>`', 'A real bank coin, made by wrapping tokens'],
  ],
)}
`,
});
