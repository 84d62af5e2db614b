/** The network as the review sees it: opened only if a rule reads from it, and not needed to finish. */
import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';

export interface NetworkView {
  readonly copy: StateCopy;
  /** Why a read failed, if one did. Everything then reads as absent. */
  failure(): BadgesmithError | undefined;
}

export function viewNetwork(context: Context): NetworkView {
  let failure: BadgesmithError | undefined;
  const copy = new StateCopy({
    async read(table, key) {
      try {
        return failure ? undefined : await (await context.chain()).read(table, key);
      } catch (error) {
        if (!(error instanceof BadgesmithError)) throw error;
        failure = error;
        return undefined;
      }
    },
  });
  return { copy, failure: () => failure };
}

/** Only the sandbox's clock can differ from the wall's by more than a block, so no node is asked. */
export async function chainTime(context: Context): Promise<bigint> {
  return context.settings.network === 'sandbox' ? (await context.chain()).now() : BigInt(context.now());
}
