import { z } from 'zod';
import * as fields from '../core/arguments/fields.js';
import { addressOrAccount } from '../core/chain/account.js';
import { invalidInput } from '../core/errors.js';
import { judgeOwnership, readHoldings } from '../core/signin/ownership/judge.js';
import { type Condition, readCondition } from '../core/signin/ownership/read.js';
import { checksOutput } from './signin-outputs.js';
import { defineTool } from './tool.js';

export const verifyOwnership = defineTool({
  name: 'verify_ownership',
  title: 'Verify ownership',
  description:
    'Checks on the chain what an address holds. ownership is {collectionId, tokenIds?, minAmount?, maxAmount?, match?: "any"|"all"|count}, or the BitBadges API\'s {assets, options}, or {$and|$or: [...]} of those. minAmount is in display units. For one collection, pass its fields directly.',
  toolset: 'signin',
  effect: 'read',
  input: z.strictObject({
    address: fields.address.optional(),
    ownership: fields.textOrObject.optional(),
    collectionId: z.string().optional(),
    tokenIds: z.string().optional(),
    minAmount: fields.amount.optional(),
    maxAmount: fields.amount.optional(),
  }),
  output: z.object({
    verified: z.boolean(),
    address: z.string(),
    checks: checksOutput,
    notChecked: z.array(z.string()),
  }),
  async run({ address: given, ownership, ...shortForm }, context) {
    const condition = conditionOf(ownership, shortForm);
    const address = await addressOrAccount(context, given, 'address');
    const { met, detail } = judgeOwnership(condition, await readHoldings(context, address, condition));
    const notChecked = ['that anyone controls this address: a sign-in proves that'];
    return { verified: met, address, checks: [{ name: 'ownership', passed: met, detail }], notChecked };
  },
});

function conditionOf(ownership: unknown, shortForm: object): Condition {
  const [beside] = Object.keys(shortForm);
  if (ownership === undefined) return readCondition(shortForm, '');
  if (beside) throw invalidInput(beside, 'ownership is given too.', `Move ${beside} into ownership.`);
  return readCondition(ownership, 'ownership');
}
