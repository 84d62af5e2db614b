import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { formatCoin } from '../../protocol/amounts.js';
import { type CoinInfo, knownCoin, parseCoin } from '../../protocol/coins.js';
import { createMessage } from '../../protocol/messages.js';
import { EXAMPLE_ADDRESS } from '../parts/examples.js';
import { warnIfShort } from '../parts/funds.js';
import { coinAmount, flag, ownerOf, party } from '../parts/params.js';
import { defineTemplate } from '../template.js';

export const send = defineTemplate({
  id: 'send',
  summary: 'Sends coins, such as USDC or BADGE, to an address.',
  params: z.strictObject({
    to: party.describe('Who gets them.'),
    amount: field.amount.describe('In display units, unless baseUnits is set.'),
    denom: z.string().describe('The coin, by symbol; with baseUnits, by denom too.'),
    baseUnits: flag('The amount counts base units, such as ubadge.'),
    from: field.address.optional().describe('Who pays and signs. Default: the configured account.'),
    creator: field.address.optional().describe('The same as from.'),
  }),
  example: { to: EXAMPLE_ADDRESS, amount: '5', denom: 'USDC' },

  async build(params, context) {
    const fromAddress = await ownerOf(params.from, params.creator, 'from', context);
    const coin = coinAmount(params.amount, unitOf(params.denom.trim(), params.baseUnits), 'amount');
    await warnIfShort(context, fromAddress, coin);
    return {
      messages: [createMessage('Send', { fromAddress, toAddress: params.to, amount: [coin] })],
      summary: `Sends ${formatCoin(coin)} from ${fromAddress} to ${params.to}.`,
    };
  },
});

/** Beside a denom, people mean base units as often as not, so there the unit must be stated. */
function unitOf(typed: string, baseUnits: boolean | undefined): CoinInfo {
  const coin = knownCoin(typed) ?? parseCoin(typed, 'params.denom');
  if (baseUnits) return { denom: coin.denom, symbol: '', decimals: 0 };
  if (typed.toLowerCase() !== coin.denom.toLowerCase()) return coin;
  throw invalidInput(
    'params.denom',
    'it is a denom, so the amount could be in either unit.',
    `Write "${coin.symbol}" for an amount in whole ${coin.symbol}, or set baseUnits.`,
  );
}
