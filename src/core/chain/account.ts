import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';

/** The address that was given for a field, or else the configured account's. */
export async function addressOrAccount(context: Context, given: string | undefined, path: string): Promise<string> {
  const address = given ?? (await context.account())?.address;
  if (address) return address;
  throw new BadgesmithError('invalid_input', `${path}: no address was given, and no account is configured.`, {
    path,
    hint: `Give ${path}, or set BITBADGES_MNEMONIC or BITBADGES_PRIVATE_KEY.`,
  });
}
