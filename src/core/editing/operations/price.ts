import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { parseAmount } from '../../protocol/amounts.js';
import { USDC } from '../../protocol/coins.js';
import { CollectionApproval, create } from '../../protocol/schema/index.js';
import { pay } from '../../templates/parts/approvals.js';
import { party } from '../../templates/parts/params.js';
import { paidIn, paymentOf, paymentsOf, scales } from '../../templates/parts/reading.js';
import type { Design } from '../design.js';
import { defineOperation } from '../operation.js';
import { changeApproval } from './approvals.js';

export const setPrice = defineOperation({
  op: 'set_price',
  summary: 'Sets what one use of an approval costs its signer, in display units; 0 makes it free.',
  params: z.strictObject({
    approvalId: z.string(),
    amount: field.amount,
    coin: field.coin.optional().describe('Default: the present coin, or USDC.'),
    to: party.optional().describe('Default: the present payee, or the creator.'),
  }),
  example: { approvalId: 'trade', amount: '0.5', coin: 'USDC' },
  apply: (design, { approvalId, amount: typed, ...params }, path) =>
    changeApproval(design, approvalId, path, (approval) => {
      const obstacle = obstacleTo(approval, design);
      if (obstacle) throw invalidInput(`${path}.approvalId`, obstacle, 'Give its coinTransfers with update_approval.');
      const present = paymentOf(approval);
      const { coin = present ? paidIn(approval) : USDC, to = present?.to ?? design.fields.creator } = params;
      const amount = parseAmount(typed, coin, `${path}.amount`, { allowZero: true });
      const coinTransfers = amount > 0n ? [pay({ denom: coin.denom, amount }, to)] : [];
      return [
        create(CollectionApproval, { ...approval, approvalCriteria: { ...approval.approvalCriteria, coinTransfers } }),
      ];
    }),
});

/** Why one amount would not say what the price is. */
function obstacleTo(approval: CollectionApproval, { fields, base }: Design): string | undefined {
  const present = paymentOf(approval);
  if (!present && paymentsOf(approval).length > 0) return 'it makes several payments.';
  if (present?.overrideFromWithApproverAddress || present?.overrideToWithInitiator)
    return 'it pays out, and has no price.';
  const hasDecimals = [...fields.aliasPathsToAdd, ...(base?.aliasPaths ?? [])].some(
    ({ denomUnits }) => denomUnits.length > 0,
  );
  return scales(approval) && hasDecimals
    ? 'its price is for a fraction of a token, and scales with the amount.'
    : undefined;
}
