import { z } from 'zod';
import type { Receipt } from '../chain/chain.js';
import { BadgesmithError } from '../errors.js';
import { defineRecords, type Records } from '../store/records.js';
import { type Job, type Wait, waitFor } from './job.js';

type Ids = Pick<Receipt, 'collectionId' | 'storeId'>;

/** By a transaction's hash, the deployment that it completed. */
const claims = defineRecords({ kind: 'deployment-transactions', format: 1, schema: z.string() });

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

/** One transaction completes one deployment, even where two have the same messages. */
export async function claimTransaction(job: Job): Promise<void> {
  const { id, txHash } = job.deployment;
  if (txHash) await claimsOf(job).put(txHash, id);
}

export function claimantOf(job: Job, txHash: string): Promise<string | undefined> {
  return claimsOf(job).get(txHash);
}

function claimsOf({ context, registry }: Job): Records<string> {
  return claims(context.store, context.tenant, registry.chainScope ?? 'offline');
}
