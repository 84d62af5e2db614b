import { z } from 'zod';
import * as field from '../core/arguments/fields.js';
import { invalidInput } from '../core/errors.js';
import { jsonOutput } from './outputs.js';
import { defineTool } from './tool.js';

export const manageBurners = defineTool({
  name: 'manage_burners',
  title: 'Manage burners',
  description:
    'Burners are the throwaway keys of deploy. list them; or, by address: show one, resume its deployment once it is funded, sweep its coins to `to`, or forget an empty one. Keys are never shown.',
  toolset: 'deploy',
  effect: 'destructive',
  input: z.strictObject({
    action: z.enum(['list', 'show', 'resume', 'sweep', 'forget']).optional(),
    address: z.string().optional(),
    to: field.address.optional(),
  }),
  output: jsonOutput,
  async run({ action = 'list', address, to }, context) {
    const [manage, { findBurner }] = await Promise.all([
      import('../core/deploy/burners/manage.js'),
      import('../core/deploy/burners/shelf.js'),
    ]);
    if (to !== undefined && action !== 'sweep')
      throw invalidInput('to', 'only a sweep takes it.', 'Set action to sweep.');
    if (action === 'list') return manage.allBurners(context);
    if (address === undefined)
      throw invalidInput('address', `${action} needs it.`, "Give the burner's address, from list.");
    const burner = await findBurner(context, address, 'address');
    if (action === 'show') return manage.showBurner(context, burner);
    if (action === 'resume') return manage.resumeBurner(context, burner);
    if (action === 'forget') return manage.forgetBurner(context, burner, false);
    if (to === undefined) throw invalidInput('to', 'a sweep needs it.', 'Give the address that gets the coins.');
    return { ...(await manage.sweepBurner(context, burner, to)) };
  },
});
