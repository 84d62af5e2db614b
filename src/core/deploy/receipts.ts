import type { Receipt } from '../chain/chain.js';
import { BadgesmithError } from '../errors.js';
import { type Wait, waitFor } from './job.js';

type Ids = Pick<Receipt, 'collectionId' | 'storeId'>;

export function awaitingBlock(txHash: string): Wait {
  return waitFor(`Transaction ${txHash} is not in a block yet. That is no failure: call deploy_status again.`);
}

/** What a transaction in a block made. It throws if the transaction failed there. */
export function outcomeOf({ error, collectionId, storeId }: Ids & Pick<Receipt, 'error'>): Ids {
  if (!error) return { ...(collectionId && { collectionId }), ...(storeId && { storeId }) };
  const message = `The transaction failed in its block (${error.codespace} ${error.code}): ${error.message}`;
  throw new BadgesmithError('broadcast_failed', message, {
    hint: 'It changed nothing, but its fee is spent. Mend the cause, then deploy again.',
  });
}
